// Exactly the atoms that some pairs can have.
//
// Invariant: a pair's answer contains its confirmed atoms, and lies within its root label. The
// atoms in between are doubtful, and each is assumed in turn. A search is expensive, so each solved
// network is then made to confirm all the other atoms that it can.
#pragma once

#include <optional>

#include "search/questions.h"

namespace helly::search {

template <class L>
class Strongest : Questions<L> {
 public:
  Strongest(const Calculus<L>& calculus, const Edges<L>& edges, VariablePairs asked,
            Control& control)
      : Questions<L>(with_points_if_useful(calculus, edges, asked), edges, asked, control),
        control_(control),
        distributive_bit_(best_class(algebra, edges, kDistributive)),
        confirmed_(pairs.size()),
        open_(pairs.size()) {
    std::iota(open_.begin(), open_.end(), 0);
  }

  // A label for each asked pair, or nothing if the network is inconsistent.
  std::optional<Array<L>> find() {
    if (!solver.solve(control_)) return std::nullopt;
    confirm_from_solved();
    for (size_t at = 0; at < pairs.size(); ++at) {
      while (L atoms = without(solver.root_label(pairs[at]), confirmed_[at])) {
        control_.poll(kSearching, 1 - static_cast<double>(open_.size()) / pairs.size());
        test({pairs[at], random_atom(atoms)});
      }
      assert(confirmed_[at] == solver.root_label(pairs[at]));
    }
    return this->answers(confirmed_);
  }

 private:
  using Questions<L>::algebra;
  using Questions<L>::pairs;
  using Questions<L>::solver;

  // A refinement that did not pay is put off for at most this many times its cost, because the
  // next may do better.
  static constexpr double kMaxBackOff = 16;
  // Atoms picked at random from more than this share of the open pairs would often repeat a pair.
  static constexpr size_t kOpenPairsPerExtra = 4;

  // The order of points searches faster, but rows confirm the atoms of many pairs faster.
  static Calculus<L> with_points_if_useful(const Calculus<L>& calculus, const Edges<L>& edges,
                                           VariablePairs asked) {
    bool few = asked.count <= static_cast<size_t>(edges.size);
    return {calculus.algebra, few || !kNarrow<L> ? calculus.points : nullptr};
  }

  // The atoms of a pair that the current network has, and that are not yet confirmed.
  L doubtful(int at) const { return without(solver.label(pairs[at]), confirmed_[at]); }

  L random_atom(const L& atoms) {
    assert(atoms);
    int chosen = 0;
    int seen = 0;
    for_each_atom(atoms, [&](int atom) {
      ++seen;
      if (random_.below(seen) == 0) chosen = atom;
    });
    return atom_label<L>(chosen);
  }

  // Searches for a doubtful atom. Where a solved network leaves nothing to test singly, it asks for
  // others at the same time: one more after each success, and half as many after each failure.
  void test(const Literal<L>& atom) {
    solver.backtrack(0);
    std::vector<Literal<L>> wanted{atom};
    if (extra_atoms_ && solver.attempt(atom, control_)) {
      size_t tries = std::min(extra_atoms_, open_.size() / kOpenPairsPerExtra);
      for (; tries; --tries) {
        int at = open_[random_.below(open_.size())];
        if (!doubtful(at)) continue;
        Literal<L> other{pairs[at], random_atom(doubtful(at))};
        if (solver.attempt(other, control_)) wanted.push_back(other);
      }
    }
    if (solver.solve(control_, wanted)) {
      if (solver.is_minimal_when_solved()) extra_atoms_ = std::min(extra_atoms_ + 1, open_.size());
      confirm_from_solved();
    } else if (wanted.size() == 1) {
      solver.exclude(atom.pair, atom.atoms, control_);
    } else {
      extra_atoms_ /= 2;
    }
  }

  // Confirms each doubtful atom that closure accepts in the solved network. After such a test it
  // also refines the network to confirm many atoms at once, for as long as that is the cheaper way.
  void confirm_from_solved() {
    const int level = solver.level();
    confirm(solver.is_minimal_when_solved());
    const std::vector<int32_t> places = open_;
    size_t credit = 0;  // the work that single tests may do before the next refinement
    for (int at : places) {
      for (L untested = doubtful(at); untested; untested &= doubtful(at)) {
        L atom = random_atom(untested);
        untested = without(untested, atom);
        size_t before = solver.work();
        if (!solver.attempt({pairs[at], atom}, control_)) {
          if (level == 0) solver.exclude(pairs[at], atom, control_);
          continue;
        }
        confirmed_[at] |= atom;
        size_t spent = solver.work() - before;
        single_tests_ += 1;
        single_test_work_ += spent;
        credit -= std::min(credit, spent);
        if (!credit && distributive_bit_ != kNoClass) credit = confirm_by_refining(before);
        solver.backtrack(level);
      }
    }
  }

  // Returns how much work to leave to single tests: none if they would have cost more than this.
  size_t confirm_by_refining(size_t work_before) {
    refine_to_distributive();
    double cost = static_cast<double>(solver.work() - work_before + open_.size());
    size_t gains = confirm(true) + 1;
    double saved = gains * single_test_work_ / single_tests_;
    return saved < cost ? static_cast<size_t>(cost * std::min(cost / saved, kMaxBackOff)) : 0;
  }

  // Narrows the solved network until the hulls in a distributive class satisfy the facts. Those
  // hulls are then minimal (Long and Li), so every atom in them is possible. The choices are
  // random, so that each refinement confirms other atoms.
  void refine_to_distributive() {
    const std::vector<Literal<L>>& facts = solver.stated();
    const size_t first = random_.below(facts.size());
    for (size_t step = 0; step < facts.size(); ++step) {
      const Literal<L>& fact = facts[(first + step) % facts.size()];
      auto fits = [&](const L& part) {
        return within(algebra.hull(distributive_bit_, part), fact.atoms);
      };
      const L label = solver.label(fact.pair);
      if (fits(label)) continue;
      L part = random_atom(label);
      for (int atom : solver.atoms_loosest_first()) {
        L added = atom_label<L>(atom);
        if (!meet(added, without(label, part))) continue;
        L grown = algebra.hull(solver.class_bit(), static_cast<L>(part | added));
        if (fits(grown)) part = grown;
      }
      if (!solver.attempt({fact.pair, part}, control_)) solver.fix(fact.pair, control_);
    }
  }

  // Takes the single atoms of a solved network, or all the atoms of a minimal one. Counts the pairs
  // that gain.
  size_t confirm(bool minimal) {
    size_t gains = 0;
    size_t kept = 0;
    control_.tick(open_.size(), kSearching);
    for (int at : open_) {
      const L& label = solver.label(pairs[at]);
      if (doubtful(at) && (minimal || is_atom(label))) {
        confirmed_[at] |= label;
        ++gains;
      }
      if (!within(solver.root_label(pairs[at]), confirmed_[at])) open_[kept++] = at;
    }
    open_.resize(kept);
    return gains;
  }

  Control& control_;
  const int distributive_bit_;
  Random random_{0};
  std::vector<L> confirmed_;   // by place among `pairs`
  std::vector<int32_t> open_;  // the places that may have doubtful atoms
  size_t extra_atoms_ = 0;     // to assume beside the one being tested
  double single_tests_ = 0;
  double single_test_work_ = 0;
};

}  // namespace helly::search
