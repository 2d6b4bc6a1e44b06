// Exactly the atoms that some pairs can have.
#pragma once

#include <optional>

#include "search/questions.h"

namespace helly::search {

// Each doubtful atom is assumed in turn. A search is dear, so each solved network is then made to
// confirm all the other atoms that it can.
template <class L>
class Strongest : Questions<L> {
 public:
  Strongest(const Rules<L>& rules, const Edges<L>& edges, const Asked& asked, Control& control)
      : Questions<L>(suited(rules, edges, asked), edges, asked, control),
        control_(control),
        distributive_(best_class(algebra, edges, kDistributive)),
        confirmed_(pairs.size()),
        open_(pairs.size()) {
    std::iota(open_.begin(), open_.end(), 0);
  }

  std::optional<Array<L>> find() {
    if (!solver.solve(control_)) return std::nullopt;
    harvest();
    for (size_t at = 0; at < pairs.size(); ++at) {
      while (L atoms = without(solver.root_label(pairs[at]), confirmed_[at])) {
        control_.poll(kStage, 1 - static_cast<double>(open_.size()) / pairs.size());
        test({pairs[at], any_atom(atoms)});
      }
    }
    return this->answers(confirmed_);
  }

 private:
  using Questions<L>::algebra;
  using Questions<L>::pairs;
  using Questions<L>::solver;

  // The order of points searches faster, but rows confirm the atoms of many pairs faster.
  static Rules<L> suited(const Rules<L>& rules, const Edges<L>& edges, const Asked& asked) {
    bool few = asked.count <= static_cast<size_t>(edges.size);
    return {rules.algebra, few || !kNarrow<L> ? rules.points : nullptr};
  }

  L doubtful(int at) const { return without(solver.label(pairs[at]), confirmed_[at]); }

  L any_atom(const L& atoms) {
    int chosen = 0, seen = 0;
    for_each_atom(atoms, [&](int atom) { chosen = random_.below(++seen) ? chosen : atom; });
    return atom_label<L>(chosen);
  }

  // Searches for a doubtful atom. Where a solved network leaves nothing to test singly, it asks for
  // others at the same time, as many as have lately succeeded together.
  void test(const Literal<L>& atom) {
    solver.backtrack(0);
    std::vector<Literal<L>> wanted{atom};
    if (company_ && solver.attempt(atom, control_)) {
      for (size_t tries = std::min(company_, open_.size() / 4); tries; --tries) {
        int at = open_[random_.below(open_.size())];
        if (!doubtful(at)) continue;
        Literal<L> other{pairs[at], any_atom(doubtful(at))};
        if (solver.attempt(other, control_)) wanted.push_back(other);
      }
    }
    if (solver.solve(control_, wanted)) {
      if (solver.ends_minimal()) company_ = std::min(company_ + 1, open_.size());
      harvest();
    } else if (wanted.size() == 1) {
      solver.exclude(atom.pair, atom.atoms, control_);
    } else {
      company_ /= 2;
    }
  }

  // Confirms atoms of the solved network: wholesale for as long as that is the cheaper way.
  void harvest() {
    const int level = solver.level();
    confirm(solver.ends_minimal());
    std::vector<int32_t> waiting = open_;
    size_t credit = 0;  // the work that single tests may do before the next descent
    for (int at : waiting) {
      for (L untested = doubtful(at); (untested &= doubtful(at));) {
        L atom = any_atom(untested);
        untested = without(untested, atom);
        size_t before = solver.work();
        if (!solver.attempt({pairs[at], atom}, control_)) {
          if (level == 0) solver.exclude(pairs[at], atom, control_);
          continue;
        }
        confirmed_[at] |= atom;
        size_t spent = solver.work() - before;
        tests_ += 1, test_work_ += spent;
        credit -= std::min(credit, spent);
        if (!credit && distributive_ != kNoClass) {
          descend();
          double cost = static_cast<double>(solver.work() - before + open_.size());
          double worth = (confirm(true) + 1) * test_work_ / tests_;
          if (worth < cost) credit = static_cast<size_t>(cost * std::min(cost / worth, 16.0));
        }
        solver.backtrack(level);
      }
    }
  }

  // Narrows the solved network until the hulls in a distributive class satisfy the facts. Those
  // hulls are then minimal (Long and Li), so every atom in them is possible.
  void descend() {
    const std::vector<Literal<L>>& facts = solver.stated();
    for (size_t step = 0, first = random_.below(facts.size()); step < facts.size(); ++step) {
      const Literal<L>& fact = facts[(first + step) % facts.size()];
      auto fits = [&](const L& part) {
        return within(algebra.hull(distributive_, part), fact.atoms);
      };
      const L label = solver.label(fact.pair);
      if (fits(label)) continue;
      L part = any_atom(label);
      for (int atom : solver.atoms_loosest_first()) {
        L grown = atom_label<L>(atom);
        if (!meet(grown, without(label, part))) continue;
        grown = algebra.hull(solver.class_bit(), grown |= part);
        if (fits(grown)) part = grown;
      }
      if (!solver.attempt({fact.pair, part}, control_)) solver.fix(fact.pair, control_);
    }
  }

  // Takes the single atoms of a solved network, or all its atoms. Counts the pairs that gain.
  size_t confirm(bool minimal) {
    size_t gains = 0, kept = 0;
    control_.tick(open_.size(), kStage);
    for (int at : open_) {
      const L& label = solver.label(pairs[at]);
      if (doubtful(at) && (minimal || is_atom(label))) confirmed_[at] |= label, ++gains;
      if (!within(solver.root_label(pairs[at]), confirmed_[at])) open_[kept++] = at;
    }
    open_.resize(kept);
    return gains;
  }

  Control& control_;
  const int distributive_;
  Random random_{0};
  std::vector<L> confirmed_;
  std::vector<int32_t> open_;  // the places among `pairs` that may have doubtful atoms
  size_t company_ = 0;
  double tests_ = 0, test_work_ = 0;
};

}  // namespace helly::search
