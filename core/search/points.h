// A calculus whose objects are a few points on ordered lines: PA, IA, CRA and RA.
#pragma once

#include <stdexcept>
#include <vector>

#include "search/trail.h"

namespace helly::search {

// A label is convex if it is a conjunction of claims, each a < or ≤ between two points. A network
// of convex labels is consistent unless its claims form a cycle with a < in it.
template <class L>
class Points {
 public:
  using Label = L;
  using Claims = uint32_t;
  static constexpr int kMostPoints = 4, kMostClaims = 32;

  struct Claim {
    int from, to;   // points of an object
    bool backward;  // it leads from the target's point to the source's
    bool strict;
    L atoms;             // where it holds
    Claims implied = 0;  // the others that follow from it
  };

  // table[a * count + b] has the atoms of x and y in which point a of x is no later than point b
  // of y, and none if those lie on different lines.
  Points(const Algebra<L>& algebra, int count, const L* table) : count(count), full_(algebra.full) {
    for (int a = 0; a < count; ++a) {
      for (int b = 0; b < count; ++b) {
        if (!table[a * count + b]) continue;
        L strictly = without(full_, algebra.converse(table[b * count + a]));
        for (bool strict : {true, false}) {
          const L& atoms = strict ? strictly : table[a * count + b];
          claims.push_back({a, b, false, strict, atoms});
          claims.push_back({a, b, true, strict, algebra.converse(atoms)});
        }
      }
    }
    std::stable_sort(claims.begin(), claims.end(), [](const Claim& a, const Claim& b) {
      return atom_count(a.atoms) < atom_count(b.atoms);
    });
    if (claims.size() > kMostClaims) throw std::invalid_argument("too many points to compare");
    for (size_t at = 0; at < claims.size(); ++at) {
      Claim& claim = claims[at];
      claim.implied = find_claims(claim.atoms) & ~(Claims{1} << at);
      numbers_[claim.from][claim.to][claim.backward][claim.strict] = static_cast<uint8_t>(at);
    }
    for (int atom = 0; atom < algebra.atoms; ++atom) {
      int twice_ties = 0;
      for (const Claim& claim : claims) {
        if (meet(claim.atoms, atom_label<L>(atom))) twice_ties += claim.strict ? -1 : 1;
      }
      held_by_atom_.push_back(find_claims(atom_label<L>(atom)));
      rooms_.push_back(256 >> twice_ties);
    }
    if constexpr (kNarrow<L>) {
      for (unsigned label = 0; label <= full_; ++label) {
        held_.push_back(find_claims(static_cast<L>(label)));
        hulls_.push_back(allowed_by(held_.back()));
      }
    }
  }

  const int count;
  std::vector<Claim> claims;  // each before those that follow from it

  int number(int from, int to, bool backward, bool strict) const {
    return numbers_[from][to][backward][strict];
  }

  // The claims that hold in every atom of a label.
  Claims claims_of(const L& label) const {
    if constexpr (kNarrow<L>) return held_[label];
    return find_claims(label);
  }

  Claims claims_of_atom(int atom) const { return held_by_atom_[atom]; }

  L allowed_by(Claims held) const {
    L label = full_;
    for (; held; held &= held - 1) label &= claims[__builtin_ctz(held)].atoms;
    return label;
  }

  // The smallest convex label that contains this one.
  L hull(const L& label) const {
    if constexpr (kNarrow<L>) return hulls_[label];
    return allowed_by(find_claims(label));
  }

  // How much room a label leaves. An atom counts for less with each two points that it ties.
  int room(const L& label) const {
    int sum = 0;
    for_each_atom(label, [&](int atom) { sum += rooms_[atom]; });
    return sum;
  }

 private:
  Claims find_claims(const L& label) const {
    Claims found = 0;
    for (size_t at = 0; at < claims.size(); ++at) {
      found |= Claims{within(label, claims[at].atoms)} << at;
    }
    return found;
  }

  L full_;
  uint8_t numbers_[kMostPoints][kMostPoints][2][2] = {};
  std::vector<Claims> held_, held_by_atom_;
  std::vector<L> hulls_;
  std::vector<int> rooms_;
};

}  // namespace helly::search
