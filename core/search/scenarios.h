// Each consistent choice of atoms for some pairs, once.
//
// A depth-first walk over the asked pairs, with the atoms on the path as assumptions. It needs no
// clause to block the scenarios that it has seen, so its memory does not grow.
// Invariant: every scenario not yet given differs from the path first in an untried atom.
#pragma once

#include <optional>

#include "search/questions.h"

namespace helly::search {

template <class L>
class Scenarios : Questions<L> {
 public:
  using Label = L;
  using Questions<L>::Questions;

  // An atom for each asked pair, or nothing when all scenarios have been given.
  std::optional<Array<L>> next(Control& control) {
    if (!started_) {
      started_ = true;
      if (solver.solve(control)) return complete_path(control);
    }
    while (!path_.empty()) {
      assert(path_.size() == untried_.size());
      control.tick(4, kSearching);
      // Levels that the solver opened by itself may exclude atoms that are possible.
      solver.backtrack(std::min(static_cast<int>(path_.size()) - 1, assumed_levels_));
      Literal<L>& last = path_.back();
      L& untried = untried_.back();
      untried = meet(without(untried, last.atoms), solver.label(last.pair));
      if (!untried) {
        path_.pop_back();
        untried_.pop_back();
        continue;
      }
      for_each_atom(untried, [&](int atom) { last.atoms = atom_label<L>(atom); });  // the highest
      bool consistent = solver.solve(control, path_);
      assumed_levels_ = std::min(solver.level(), static_cast<int>(path_.size()));
      if (consistent) return complete_path(control);
    }
    return std::nullopt;
  }

 private:
  using Questions<L>::pairs;
  using Questions<L>::solver;

  // Extends the path to all pairs, in a solved network.
  Array<L> complete_path(Control& control) {
    while (path_.size() < pairs.size()) {
      int pair = pairs[path_.size()];
      solver.fix(pair, control);
      assert(is_atom(solver.label(pair)));
      path_.push_back({pair, solver.label(pair)});
      untried_.push_back(solver.root_label(pair));
    }
    std::vector<L> atoms;
    for (const Literal<L>& step : path_) atoms.push_back(step.atoms);
    return this->answers(atoms);
  }

  bool started_ = false;
  int assumed_levels_ = 0;  // the solver's levels up to here are the first steps of the path
  std::vector<Literal<L>> path_;
  std::vector<L> untried_;  // by step of the path
};

}  // namespace helly::search
