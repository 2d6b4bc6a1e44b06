// How little a label says, from 0 to kUniversal. Tight labels are revised and split first.
//
// An atom weighs as much as its compositions hold (van Beek and Manchak, JAIR 1996). A narrow label
// weighs the sum of its atoms. For a wide one that sum is too expensive, so its atoms are counted.
#pragma once

#include "algebra/algebra.h"

namespace helly::search {

template <class L>
class Weights {
 public:
  static constexpr int kUniversal = 1 << 14;

  explicit Weights(const Algebra<L>& algebra) : of_atom_(algebra.atoms) {
    // About a dozen columns serve for a large table.
    const int step = algebra.atoms / 24 * 2 + 1;
    int total = 0;
    for (int a = 0; a < algebra.atoms; ++a) {
      int size = 1;
      for (int b = 0; b < algebra.atoms; b += step) size += atom_count(algebra.compose_atoms(a, b));
      of_atom_[a] = size;
      total += size;
    }
    for (int& weight : of_atom_) weight = static_cast<int>(int64_t{weight} * kUniversal / total);
    if constexpr (kNarrow<L>) {
      for (int atom = 0; atom < algebra.atoms; ++atom) {
        uint16_t* sums = of_byte_[atom / 8];
        const int bit = 1 << atom % 8;
        for (int s = 0; s < bit; ++s) sums[s | bit] = sums[s] + of_atom_[atom];
      }
    }
    assert((*this)(algebra.full) <= kUniversal);
  }

  int of_atom(int atom) const { return of_atom_[atom]; }

  int operator()(const L& label) const {
    if constexpr (kNarrow<L>) {
      return of_byte_[0][label & 255] + of_byte_[1][label >> 8];
    } else {
      return atom_count(label) * kUniversal / static_cast<int>(of_atom_.size());
    }
  }

 private:
  std::vector<int> of_atom_;
  uint16_t of_byte_[2][256] = {};
};

}  // namespace helly::search
