// A label is a set of atoms, one bit each: uint8_t, uint16_t, or several 64-bit words.
// Every kernel is a template on the label type L, so that small calculi get small labels.
#pragma once

#include <type_traits>

#include "base/bits.h"

namespace helly {

template <int Words>
struct Wide {
  uint64_t word[Words];

  Wide& operator&=(const Wide& other) {
    for (int w = 0; w < Words; ++w) word[w] &= other.word[w];
    return *this;
  }
  Wide& operator|=(const Wide& other) {
    for (int w = 0; w < Words; ++w) word[w] |= other.word[w];
    return *this;
  }
  explicit operator bool() const {
    uint64_t any = 0;
    for (uint64_t bits : word) any |= bits;
    return any != 0;
  }
  friend Wide operator~(Wide label) {
    for (uint64_t& bits : label.word) bits = ~bits;
    return label;
  }
  friend Wide operator&(Wide a, const Wide& b) { return a &= b; }
  friend Wide operator|(Wide a, const Wide& b) { return a |= b; }
  friend bool operator==(const Wide& a, const Wide& b) {
    uint64_t difference = 0;
    for (int w = 0; w < Words; ++w) difference |= a.word[w] ^ b.word[w];
    return difference == 0;
  }
  friend bool operator!=(const Wide& a, const Wide& b) { return !(a == b); }
};

// Narrow labels, of up to 16 atoms, have lookup tables and SIMD kernels.
template <class L>
constexpr bool kNarrow = std::is_integral_v<L>;

// Intersection, difference and inclusion. The operators would promote a narrow label to int.
// Without `inline`, GCC leaves these as calls for wide labels.
template <class L>
inline L meet(const L& a, const L& b) {
  return static_cast<L>(a & b);
}

template <class L>
inline L without(const L& a, const L& b) {
  return static_cast<L>(a & ~b);
}

template <class L>
inline bool within(const L& inner, const L& outer) {
  return !without(inner, outer);
}

template <class L>
L atom_label(int atom) {
  L label{};
  if constexpr (kNarrow<L>) {
    label = static_cast<L>(1u << atom);
  } else {
    label.word[atom / 64] = bit_of(atom);
  }
  return label;
}

// Whether a label has at most one atom.
template <class L>
bool is_atom(const L& label) {
  if constexpr (kNarrow<L>) {
    return !(label & (label - 1));
  } else {
    int count = 0;  // exact up to 2 per word
    for (uint64_t bits : label.word) count += (bits != 0) + ((bits & (bits - 1)) != 0);
    return count < 2;
  }
}

template <class L>
int atom_count(const L& label) {
  if constexpr (kNarrow<L>) {
    return __builtin_popcount(label);
  } else {
    int count = 0;
    for (uint64_t bits : label.word) count += __builtin_popcountll(bits);
    return count;
  }
}

// Calls visit(atom) for each atom of a label, lowest first.
template <class L, class Visit>
void for_each_atom(const L& label, Visit visit) {
  if constexpr (kNarrow<L>) {
    uint64_t bits = label;
    for_each_bit(&bits, 1, visit);
  } else {
    for_each_bit(label.word, sizeof(L) / 8, visit);
  }
}

struct LabelHash {
  template <class L>
  size_t operator()(const L& label) const {
    uint64_t hash = 0;
    if constexpr (kNarrow<L>) {
      hash = label * kGoldenRatio;
    } else {
      for (uint64_t bits : label.word) hash = ((hash ^ hash >> 29) + bits) * kGoldenRatio;
    }
    return hash ^ hash >> 32;
  }
};

}  // namespace helly
