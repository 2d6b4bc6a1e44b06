// The algebra of more than 16 atoms, whose labels are too many to tabulate.
//
// A product of two narrow calculi, such as RA, works through its factors' tables. Its atom (x, y)
// is number x * (atoms of the second) + y, and its class c is the product of the factors' classes
// c. Any other calculus works atom by atom.
#pragma once

#include <memory>
#include <unordered_map>

#include "algebra/narrow.h"

namespace helly {

// The operations are those of NarrowAlgebra. They stay out of line: inlined, they would double the
// compile time and gain nothing.
template <class L>
class WideAlgebra : public AtomTables<L> {
 public:
  using FactorAlgebra = std::shared_ptr<const NarrowAlgebra<uint16_t>>;

  explicit WideAlgebra(const Definition<L>& definition, FactorAlgebra first = {},
                       FactorAlgebra second = {})
      : AtomTables<L>(definition), first_(first), second_(second), members_(definition.classes) {
    assert(!is_product() || first_->atoms * second_->atoms == this->atoms);
    if (is_product()) this->known = first_->known & second_->known;
    for (size_t bit = 0; bit < members_.size(); ++bit) {
      for (const L& member : members_[bit]) classes_[member] |= static_cast<Classes>(1 << bit);
    }
  }

  [[gnu::noinline]] L converse(const L& label) const {
    return label == this->full ? label : this->converse_by_atoms(label);
  }

  [[gnu::noinline]] L compose(const L& left, const L& right) const {
    if (!left || !right) return L{};
    if (this->absorbing && (left == this->full || right == this->full)) return this->full;
    return is_product() ? compose_by_factors(left, right) : compose_by_atoms(left, right);
  }

  auto composer(const L& left) const {
    return [this, left](const L& right) { return compose(left, right); };
  }

  [[gnu::noinline]] Classes classes(const L& label) const {
    if (!label || label == this->full) return this->known;
    if (is_product()) {
      Products products = split(label);
      if (products.count > 1) return 0;
      return first_->classes(products.xs[0]) & second_->classes(products.ys[0]);
    }
    auto member = classes_.find(label);
    return member == classes_.end() ? 0 : member->second;
  }

  [[gnu::noinline]] L hull(int class_bit, const L& label) const {
    assert(this->known >> class_bit & 1);
    if (!label) return label;
    if (is_product()) return hull_by_factors(class_bit, label);
    L result = this->full;
    for (const L& member : members_[class_bit]) {
      if (within(label, member)) result &= member;
    }
    return result;
  }

 private:
  static constexpr int kWords = sizeof(L) / 8;
  static constexpr int kMaxFactorAtoms = 16;

  // A label as a union of products xs[p] ⊗ ys[p], in which the ys differ.
  struct Products {
    int count = 0;
    uint16_t xs[kMaxFactorAtoms], ys[kMaxFactorAtoms];
  };

  bool is_product() const { return first_ != nullptr; }

  Products split(const L& label) const {
    Products products;
    for (int x = 0; x < first_->atoms; ++x) {
      int at = x * second_->atoms;
      uint64_t bits = label.word[at / 64] >> at % 64;
      if (at % 64 && at / 64 + 1 < kWords) bits |= label.word[at / 64 + 1] << (64 - at % 64);
      auto ys = static_cast<uint16_t>(bits & second_->full);
      if (!ys) continue;
      int p = 0;
      while (p < products.count && products.ys[p] != ys) ++p;
      if (p == products.count) {
        products.xs[p] = 0;
        products.ys[p] = ys;
        ++products.count;
      }
      products.xs[p] |= static_cast<uint16_t>(1 << x);
    }
    return products;
  }

  // The label with the atoms (x, y) for each y in ys_of[x].
  L join(const uint16_t* ys_of) const {
    L label{};
    for (int x = 0; x < first_->atoms; ++x) {
      int at = x * second_->atoms;
      uint64_t bits = ys_of[x];
      label.word[at / 64] |= bits << at % 64;
      if (at % 64 && at / 64 + 1 < kWords) label.word[at / 64 + 1] |= bits >> (64 - at % 64);
    }
    return label;
  }

  L hull_by_factors(int class_bit, const L& label) const {
    Products products = split(label);
    uint16_t xs = 0;
    uint16_t ys = 0;
    for (int p = 0; p < products.count; ++p) {
      xs |= products.xs[p];
      ys |= products.ys[p];
    }
    uint16_t ys_of[kMaxFactorAtoms] = {};
    for_each_atom(first_->hull(class_bit, xs),
                  [&](int x) { ys_of[x] = second_->hull(class_bit, ys); });
    return join(ys_of);
  }

  L compose_by_factors(const L& left, const L& right) const {
    Products a = split(left);
    Products b = split(right);
    uint16_t ys_of[kMaxFactorAtoms] = {};
    for (int i = 0; i < a.count; ++i) {
      for (int j = 0; j < b.count; ++j) {
        uint16_t ys = second_->compose(a.ys[i], b.ys[j]);
        for_each_atom(first_->compose(a.xs[i], b.xs[j]), [&](int x) { ys_of[x] |= ys; });
      }
    }
    return join(ys_of);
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

  FactorAlgebra first_, second_;
  std::vector<std::vector<L>> members_;  // by class bit
  std::unordered_map<L, Classes, LabelHash> classes_;
};

}  // namespace helly
