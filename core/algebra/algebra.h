// A calculus in the form that kernels need: converse, composition and classes of whole labels.
#pragma once

#include <algorithm>
#include <memory>
#include <unordered_map>
#include <vector>

#include "algebra/label.h"
#include "base/array.h"
#include "simd/row_kernels.h"

namespace helly {

// One bit a class: distributive subalgebras in the low byte, tractable classes in the high one.
using Classes = uint16_t;
constexpr int kClassCount = 16, kFirstTractable = 8;
constexpr Classes kDistributive = 0x00FF, kTractable = 0xFF00;

// Each class is closed under intersection, converse and composition. An empty list is no class.
template <class L>
struct Definition {
  int atoms = 0;
  std::vector<int> converses;
  std::vector<L> table;  // atom by atom
  L identity{};
  std::vector<std::vector<L>> classes;  // by bit position
};

template <class L>
struct AlgebraBase {
  using Label = L;

  int atoms;
  L full{}, identity;
  Classes known = 0;       // the classes that exist
  bool absorbing = true;   // * ⋄ R = R ⋄ * = * for every non-empty R
  bool reversible = true;  // the converse of R ⋄ S is converse(S) ⋄ converse(R)

  const L& compose_atoms(int left, int right) const { return table_[left * atoms + right]; }
  int converse_atom(int atom) const { return converses_[atom]; }

 protected:
  explicit AlgebraBase(const Definition<L>& definition)
      : atoms(definition.atoms),
        identity(definition.identity),
        converses_(definition.converses),
        table_(definition.table) {
    for (int atom = 0; atom < atoms; ++atom) full |= atom_label<L>(atom);
    for (size_t bit = 0; bit < definition.classes.size(); ++bit) {
      if (!definition.classes[bit].empty()) known |= static_cast<Classes>(1 << bit);
    }
    for (int a = 0; a < atoms; ++a) {
      L row{}, column{};
      for (int b = 0; b < atoms; ++b) {
        row |= compose_atoms(a, b);
        column |= compose_atoms(b, a);
        reversible = reversible && converse_by_atoms(compose_atoms(a, b)) ==
                                       compose_atoms(converses_[b], converses_[a]);
      }
      absorbing = absorbing && row == full && column == full;
    }
  }

  L converse_by_atoms(const L& label) const {
    L result{};
    for_each_atom(label, [&](int atom) { result |= atom_label<L>(converses_[atom]); });
    return result;
  }

 private:
  std::vector<int> converses_;
  std::vector<L> table_;
};

// Up to 16 atoms: everything is a table lookup.
template <class L>
class NarrowAlgebra : public AlgebraBase<L> {
 public:
  explicit NarrowAlgebra(const Definition<L>& definition)
      : AlgebraBase<L>(definition), split_(kPlanes == 1 ? 8 : (definition.atoms + 1) / 2) {
    converse_.assign(size_t{1} << this->atoms, 0);
    unite_subsets(converse_.data(), this->atoms,
                  [&](int atom) { return atom_label<L>(this->converse_atom(atom)); });
    tabulate_composition();
    tabulate_lookups();
    tabulate_classes(definition.classes);
  }

  L converse(L label) const { return converse_[label]; }

  // A function from right to left ⋄ right, for loops with one left operand.
  auto composer(L left) const {
    if constexpr (kPlanes == 1) {
      return [row = &composition_[left << 8]](L right) { return row[right]; };
    } else {
      unsigned split = split_, half = 1u << split;
      const L* low = &composition_[(left & (half - 1)) << (split + 1)];
      const L* high = &composition_[(half + (left >> split)) << (split + 1)];
      return [=](L right) {
        unsigned first = right & (half - 1), second = half + (right >> split);
        return static_cast<L>(low[first] | low[second] | high[first] | high[second]);
      };
    }
  }

  L compose(L left, L right) const { return composer(left)(right); }

  Classes classes(L label) const { return classes_[label]; }

  // The smallest member of a class that contains the label.
  L hull(int class_bit, L label) const { return hulls_[class_bit][label]; }

  Lookups lookups(L left) const {
    return {&lookups_[(left & 255) * kLookupBytes],
            &lookups_[(kPlanes == 1 ? 0 : 256 + (left >> 8)) * kLookupBytes]};
  }

 private:
  static constexpr int kPlanes = sizeof(L);
  static constexpr size_t kLookupBytes = 32 * kPlanes * kPlanes;

  // Sets entry s, for each subset s of `bits` positions, to the union of value(position).
  template <class Value>
  static void unite_subsets(L* entries, int bits, Value value) {
    entries[0] = 0;
    for (int bit = 0; bit < bits; ++bit) {
      L added = value(bit);
      for (size_t s = 0; s < size_t{1} << bit; ++s) entries[s | 1 << bit] = entries[s] | added;
    }
  }

  // Rows and columns run over the subsets of each part of a label, so the table fits the cache.
  void tabulate_composition() {
    size_t half = size_t{1} << split_, side = kPlanes * half;
    composition_.assign(side * side, 0);
    for (int atom = 0; atom < this->atoms; ++atom) {
      size_t bit = size_t{1} << atom % split_;
      L* part = &composition_[atom / split_ * half * side];
      L* row = part + bit * side;
      for (int plane = 0; plane < kPlanes; ++plane) {
        unite_subsets(row + plane * half, split_, [&](int position) {
          int right = plane * split_ + position;
          return right < this->atoms ? this->compose_atoms(atom, right) : L{};
        });
      }
      for (size_t s = 1; s < bit; ++s) {
        for (size_t at = 0; at < side; ++at) row[s * side + at] = part[s * side + at] | row[at];
      }
    }
  }

  void tabulate_lookups() {
    lookups_.assign(kPlanes * 256 * kLookupBytes, 0);
    for (unsigned entry = 0; entry < kPlanes * 256; ++entry) {
      unsigned left = entry % 256 << entry / 256 * 8;
      if (left > this->full) continue;
      for (unsigned at = 0; at < 32 * kPlanes; ++at) {
        L result = compose(static_cast<L>(left), (at % 16 << at / 16 * 4) & this->full);
        for (int plane = 0; plane < kPlanes; ++plane) {
          lookups_[entry * kLookupBytes + 32 * kPlanes * plane + at] = result >> 8 * plane & 255;
        }
      }
    }
  }

  void tabulate_classes(const std::vector<std::vector<L>>& members) {
    size_t labels = converse_.size();
    classes_.assign(labels, 0);
    for (size_t bit = 0; bit < members.size(); ++bit) {
      if (members[bit].empty()) continue;
      std::vector<L>& hull = hulls_[bit];
      hull.assign(labels, this->full);
      hull[0] = 0;
      for (L member : members[bit]) hull[member] = member;
      for (size_t atom = 1; atom < labels; atom *= 2) {
        for (size_t start = 0; start < labels; start += 2 * atom) {
          for (size_t label = start; label < start + atom; ++label) {
            hull[label] &= hull[label + atom];
          }
        }
      }
      for (size_t label = 0; label < labels; ++label) {
        classes_[label] |= static_cast<Classes>((hull[label] == label) << bit);
      }
    }
  }

  int split_;  // atoms in the low part of a label
  std::vector<L> converse_, composition_, hulls_[kClassCount];
  std::vector<Classes> classes_;
  Array<uint8_t> lookups_;
};

// More than 16 atoms. A product of two narrow calculi, such as RA, works through its factors:
// atom x * (atoms of the second) + y, and class c is the product of the factors' classes c.
template <class L>
class WideAlgebra : public AlgebraBase<L> {
 public:
  using Factor = std::shared_ptr<const NarrowAlgebra<uint16_t>>;

  explicit WideAlgebra(const Definition<L>& definition, Factor first = {}, Factor second = {})
      : AlgebraBase<L>(definition), first_(first), second_(second), members_(definition.classes) {
    if (first_) this->known = first_->known & second_->known;
    for (size_t bit = 0; bit < members_.size(); ++bit) {
      for (const L& member : members_[bit]) classes_[member] |= static_cast<Classes>(1 << bit);
    }
  }

  // Out of line: inlined, these would double the compile time and gain nothing.
  [[gnu::noinline]] L converse(const L& label) const {
    return label == this->full ? label : this->converse_by_atoms(label);
  }

  [[gnu::noinline]] L compose(const L& left, const L& right) const {
    if (!left || !right) return L{};
    if (this->absorbing && (left == this->full || right == this->full)) return this->full;
    return first_ ? compose_by_factors(left, right) : compose_by_atoms(left, right);
  }

  auto composer(const L& left) const {
    return [this, left](const L& right) { return compose(left, right); };
  }

  [[gnu::noinline]] Classes classes(const L& label) const {
    if (!label || label == this->full) return this->known;
    if (first_) {
      Blocks blocks = split(label);
      return blocks.count > 1 ? 0 : first_->classes(blocks.xs[0]) & second_->classes(blocks.ys[0]);
    }
    auto found = classes_.find(label);
    return found == classes_.end() ? 0 : found->second;
  }

  [[gnu::noinline]] L hull(int class_bit, const L& label) const {
    if (!label) return label;
    if (first_) {
      Blocks blocks = split(label);
      uint16_t xs = 0, ys = 0, rows[16] = {};
      for (int b = 0; b < blocks.count; ++b) xs |= blocks.xs[b], ys |= blocks.ys[b];
      for_each_atom(first_->hull(class_bit, xs),
                    [&](int x) { rows[x] = second_->hull(class_bit, ys); });
      return join(rows);
    }
    L result = this->full;
    for (const L& member : members_[class_bit]) {
      if (within(label, member)) result &= member;
    }
    return result;
  }

 private:
  static constexpr int kWords = sizeof(L) / 8;

  // A label as a union of products xs[b] ⊗ ys[b].
  struct Blocks {
    int count = 0;
    uint16_t xs[16], ys[16];
  };

  Blocks split(const L& label) const {
    Blocks blocks;
    for (int x = 0, at = 0; x < first_->atoms; ++x, at += second_->atoms) {
      uint64_t bits = label.word[at / 64] >> at % 64;
      if (at % 64 && at / 64 + 1 < kWords) bits |= label.word[at / 64 + 1] << (64 - at % 64);
      auto ys = static_cast<uint16_t>(bits & second_->full);
      if (!ys) continue;
      int b = 0;
      while (b < blocks.count && blocks.ys[b] != ys) ++b;
      if (b == blocks.count) blocks.xs[b] = 0, blocks.ys[b] = ys, ++blocks.count;
      blocks.xs[b] |= static_cast<uint16_t>(1 << x);
    }
    return blocks;
  }

  L join(const uint16_t* rows) const {
    L label{};
    for (int x = 0, at = 0; x < first_->atoms; ++x, at += second_->atoms) {
      uint64_t bits = rows[x];
      label.word[at / 64] |= bits << at % 64;
      if (at % 64 && at / 64 + 1 < kWords) label.word[at / 64 + 1] |= bits >> (64 - at % 64);
    }
    return label;
  }

  L compose_by_factors(const L& left, const L& right) const {
    Blocks a = split(left), b = split(right);
    uint16_t rows[16] = {};
    for (int i = 0; i < a.count; ++i) {
      for (int j = 0; j < b.count; ++j) {
        uint16_t ys = second_->compose(a.ys[i], b.ys[j]);
        for_each_atom(first_->compose(a.xs[i], b.xs[j]), [&](int x) { rows[x] |= ys; });
      }
    }
    return join(rows);
  }

  L compose_by_atoms(const L& left, const L& right) const {
    uint16_t columns[64 * kWords];
    int count = 0;
    for_each_atom(right, [&](int atom) { columns[count++] = static_cast<uint16_t>(atom); });
    L result{};
    for (int w = 0; w < kWords; ++w) {
      for (uint64_t bits = left.word[w]; bits; bits &= bits - 1) {
        const L* row = &this->compose_atoms(64 * w + __builtin_ctzll(bits), 0);
        for (int c = 0; c < count; ++c) result |= row[columns[c]];
        if (result == this->full) return result;
      }
    }
    return result;
  }

  Factor first_, second_;
  std::vector<std::vector<L>> members_;
  std::unordered_map<L, Classes, LabelHash> classes_;
};

template <class L>
struct Algebra : std::conditional_t<kNarrow<L>, NarrowAlgebra<L>, WideAlgebra<L>> {
  using Base = std::conditional_t<kNarrow<L>, NarrowAlgebra<L>, WideAlgebra<L>>;
  using Base::Base;
};

}  // namespace helly
