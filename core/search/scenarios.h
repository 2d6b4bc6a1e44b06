// Each consistent choice of atoms for some pairs, once.
#pragma once

#include <optional>

#include "search/questions.h"

namespace helly::search {

// A depth-first walk over the asked pairs, with the atoms above the current one as assumptions.
// It needs no clause to block the scenarios that it has seen, so its memory does not grow.
template <class L>
class Scenarios : Questions<L> {
 public:
  using Label = L;
  using Questions<L>::Questions;

  std::optional<Array<L>> next(Control& control) {
    if (!std::exchange(started_, true)) {
      if (solver.solve(control)) return complete(control);
    }
    while (!path_.empty()) {
      control.tick(4, kStage);
      solver.backtrack(static_cast<int>(path_.size()) - 1);
      Literal<L>& last = path_.back();
      L& untried = untried_.back();
      untried = without(untried, last.atoms);
      // Only assumptions stand below this level, unless the walk has not been here before.
      if (aligned_ < solver.level()) solver.backtrack(aligned_);
      untried &= solver.label(last.pair);
      if (!untried) {
        path_.pop_back();
        untried_.pop_back();
        continue;
      }
      for_each_atom(untried, [&](int atom) { last.atoms = atom_label<L>(atom); });
      bool found = solver.solve(control, path_);
      aligned_ = std::min(solver.level(), static_cast<int>(path_.size()));
      if (found) return complete(control);
    }
    return std::nullopt;
  }

 private:
  using Questions<L>::pairs;
  using Questions<L>::solver;

  Array<L> complete(Control& control) {
    while (path_.size() < pairs.size()) {
      int pair = pairs[path_.size()];
      solver.fix(pair, control);
      path_.push_back({pair, solver.label(pair)});
      untried_.push_back(solver.root_label(pair));
    }
    std::vector<L> atoms;
    for (const Literal<L>& step : path_) atoms.push_back(step.atoms);
    return this->answers(atoms);
  }

  bool started_ = false;
  int aligned_ = 0;  // the solver's levels up to here are the first steps of the path
  std::vector<Literal<L>> path_;
  std::vector<L> untried_;
};

}  // namespace helly::search
