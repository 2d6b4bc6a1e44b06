// A solver that is kept for many questions about some pairs, so that its clauses serve them all.
//
// A pair may be asked twice, in either direction, or be a loop. The solver sees each one once.
#pragma once

#include "search/solver.h"

namespace helly::search {

template <class L>
class Questions {
 public:
  Questions(const Calculus<L>& calculus, const Edges<L>& edges, VariablePairs asked,
            Control& control)
      : algebra(calculus.algebra),
        solver(calculus, edges, asked, choose_layout(calculus, edges, asked, control), {},
               control) {
    std::vector<int32_t> place_of;
    for (size_t at = 0; at < asked.count; ++at) {
      int x = asked.sources[at];
      int y = asked.targets[at];
      int place = kLoop;
      if (x != y) {
        size_t pair = solver.pair(x, y);
        if (place_of.size() <= pair) place_of.resize(2 * pair + 1, -1);
        if (place_of[pair] < 0) {
          place_of[pair] = static_cast<int32_t>(pairs.size());
          pairs.push_back(static_cast<int32_t>(pair));
        }
        place = place_of[pair];
      }
      questions_.push_back({place, x > y});
      control.tick(4, kSearching);
    }
  }

  const Algebra<L>& algebra;
  Solver<L> solver;
  std::vector<int32_t> pairs;  // each different one that was asked

  // Turns a label for each of `pairs` into one for each question, in its direction.
  Array<L> answers(const std::vector<L>& labels) const {
    assert(labels.size() == pairs.size());
    Array<L> result;
    result.reserve(questions_.size());
    for (Question question : questions_) {
      const L& label = question.place == kLoop ? algebra.identity : labels[question.place];
      result.push_back(algebra.converse_if(question.reversed, label));
    }
    return result;
  }

 private:
  static constexpr int kLoop = -1;

  struct Question {
    int32_t place;  // among `pairs`
    bool reversed;
  };
  std::vector<Question> questions_;
};

}  // namespace helly::search
