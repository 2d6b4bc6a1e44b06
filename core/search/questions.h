// A solver that is kept for many questions about some pairs.
#pragma once

#include "search/solver.h"

namespace helly::search {

template <class L>
class Questions {
 public:
  Questions(const Rules<L>& rules, const Edges<L>& edges, const Asked& asked, Control& control)
      : algebra(rules.algebra),
        solver(rules, edges, asked, choose_layout(rules, edges, asked, control), {}, control) {
    std::vector<int32_t> place_of;
    for (size_t at = 0; at < asked.count; ++at) {
      int x = asked.sources[at], y = asked.targets[at], place = -1;
      if (x != y) {
        size_t pair = solver.pair(x, y);
        if (place_of.size() <= pair) place_of.resize(2 * pair + 1, -1);
        if (place_of[pair] < 0) {
          place_of[pair] = static_cast<int32_t>(pairs.size());
          pairs.push_back(static_cast<int32_t>(pair));
        }
        place = place_of[pair];
      }
      slots_.push_back({place, x > y});
      control.tick(4, kStage);
    }
  }

  const Algebra<L>& algebra;
  Solver<L> solver;
  std::vector<int32_t> pairs;  // each different one that was asked

  // Turns a label for each of `pairs` into one for each question, in its direction.
  Array<L> answers(const std::vector<L>& labels) const {
    Array<L> result;
    result.reserve(slots_.size());
    for (Slot slot : slots_) {
      const L& label = slot.place < 0 ? algebra.identity : labels[slot.place];
      result.push_back(slot.reversed ? algebra.converse(label) : label);
    }
    return result;
  }

 private:
  struct Slot {
    int32_t place;  // -1 for a loop
    bool reversed;
  };
  std::vector<Slot> slots_;
};

}  // namespace helly::search
