// A calculus whose objects are a few points on ordered lines: PA, IA, CRA and RA.
//
// A label is convex if it is a conjunction of inequalities, each a < or ≤ between two points. A
// network of convex labels is consistent unless its inequalities form a cycle with a < in it.
#pragma once

#include <stdexcept>

#include "algebra/algebra.h"

namespace helly::search {

template <class L>
class Points {
 public:
  using Label = L;
  using Inequalities = uint32_t;  // one bit each
  static constexpr int kMaxPoints = 4;
  static constexpr size_t kMaxInequalities = 8 * sizeof(Inequalities);

  struct Inequality {
    int from, to;   // points of an object
    bool backward;  // it leads from the target's point to the source's
    bool strict;
    L atoms;                   // where it holds
    Inequalities implied = 0;  // the others that follow from it
  };

  // no_later[a * count + b] has the atoms of x and y in which point a of x is no later than point b
  // of y, and none if those lie on different lines.
  Points(const Algebra<L>& algebra, int count, const L* no_later)
      : count(count), full_(algebra.full) {
    assert(count >= 1 && count <= kMaxPoints);
    list_inequalities(algebra, no_later);
    for (size_t number = 0; number < inequalities.size(); ++number) {
      Inequality& each = inequalities[number];
      each.implied = test_inequalities(each.atoms) & ~(Inequalities{1} << number);
      numbers_[each.from][each.to][each.backward][each.strict] = static_cast<uint8_t>(number);
    }
    for (int atom = 0; atom < algebra.atoms; ++atom) {
      of_atom_.push_back(test_inequalities(atom_label<L>(atom)));
      volumes_.push_back(atom_volume(atom));
    }
    if constexpr (kNarrow<L>) {
      for (unsigned label = 0; label <= full_; ++label) {
        of_label_.push_back(test_inequalities(static_cast<L>(label)));
        hulls_.push_back(allowed_by(of_label_.back()));
      }
    }
  }

  const int count;                       // of points per object
  std::vector<Inequality> inequalities;  // each before those that follow from it

  int number(int from, int to, bool backward, bool strict) const {
    return numbers_[from][to][backward][strict];
  }

  // The inequalities that hold in every atom of a label.
  Inequalities inequalities_of(const L& label) const {
    if constexpr (kNarrow<L>) return of_label_[label];
    return test_inequalities(label);
  }

  Inequalities inequalities_of_atom(int atom) const { return of_atom_[atom]; }

  L allowed_by(Inequalities held) const {
    L label = full_;
    for (; held; held &= held - 1) label &= inequalities[__builtin_ctz(held)].atoms;
    return label;
  }

  // The smallest convex label that contains this one.
  L hull(const L& label) const {
    if constexpr (kNarrow<L>) return hulls_[label];
    return allowed_by(test_inequalities(label));
  }

  // How much freedom a label leaves the points.
  int volume(const L& label) const {
    int sum = 0;
    for_each_atom(label, [&](int atom) { sum += volumes_[atom]; });
    return sum;
  }

 private:
  void list_inequalities(const Algebra<L>& algebra, const L* no_later) {
    for (int a = 0; a < count; ++a) {
      for (int b = 0; b < count; ++b) {
        if (!no_later[a * count + b]) continue;
        L earlier = without(full_, algebra.converse(no_later[b * count + a]));
        for (bool strict : {true, false}) {
          const L& atoms = strict ? earlier : no_later[a * count + b];
          inequalities.push_back({a, b, false, strict, atoms});
          inequalities.push_back({a, b, true, strict, algebra.converse(atoms)});
        }
      }
    }
    if (inequalities.size() > kMaxInequalities) {
      throw std::invalid_argument("too many points to compare");
    }
    std::stable_sort(inequalities.begin(), inequalities.end(), [](const auto& a, const auto& b) {
      return atom_count(a.atoms) < atom_count(b.atoms);
    });
  }

  // An atom counts for a quarter as much with each two points that it makes equal. Those satisfy
  // two inequalities ≤ and no <, where other points satisfy one of each.
  int atom_volume(int atom) const {
    constexpr int kWithoutTies = 256;
    int twice_ties = 0;
    for (const Inequality& each : inequalities) {
      if (meet(each.atoms, atom_label<L>(atom))) twice_ties += each.strict ? -1 : 1;
    }
    return kWithoutTies >> twice_ties;
  }

  Inequalities test_inequalities(const L& label) const {
    Inequalities held = 0;
    for (size_t number = 0; number < inequalities.size(); ++number) {
      held |= Inequalities{within(label, inequalities[number].atoms)} << number;
    }
    return held;
  }

  L full_;
  uint8_t numbers_[kMaxPoints][kMaxPoints][2][2] = {};
  std::vector<Inequalities> of_label_, of_atom_;
  std::vector<L> hulls_;      // by narrow label
  std::vector<int> volumes_;  // by atom
};

}  // namespace helly::search
