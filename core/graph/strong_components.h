// Orders points under constraints a ≤ b, by Tarjan's strongly connected components.
//
// The search follows each constraint downwards, so a component is finished only after all those
// below it. Numbering components as they finish therefore satisfies every constraint.
#pragma once

#include <cassert>
#include <numeric>

#include "base/control.h"
#include "base/edges.h"

namespace helly {

// A position for each point, where each source is no later than its target. Two points share a
// position only where a cycle forces them to be equal.
inline Array<int32_t> order_points(int size, VariablePairs constraints, Control& control) {
  constexpr const char* kStage = "ordering points";
  const auto [count, lows, highs] = constraints;

  // The points below p are below[starts[p]] to below[starts[p + 1] - 1].
  Array<size_t> starts(static_cast<size_t>(size) + 2, 0);
  for (size_t e = 0; e < count; ++e) {
    ++starts[highs[e] + 2];
    control.tick(2, kStage);
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Array<int32_t> below(count);
  for (size_t e = 0; e < count; ++e) {
    below[starts[highs[e] + 1]++] = lows[e];
    control.tick(4, kStage);
  }

  struct Frame {
    int32_t point;
    int32_t visit;  // its number in the order of the search
    size_t next;    // the next place in `below` to follow
  };
  constexpr int32_t kUnvisited = 0;
  constexpr int32_t kPlaced = INT32_MAX;  // lowers no other point's low link
  Array<int32_t> position(size);
  Array<int32_t> low_link(size, kUnvisited);
  std::vector<Frame> path;
  std::vector<int32_t> unplaced;
  int32_t visits = 0;
  int32_t components = 0;
  auto enter = [&](int point) {
    low_link[point] = ++visits;
    path.push_back({point, visits, starts[point]});
    unplaced.push_back(point);
  };
  for (int root = 0; root < size; ++root) {
    if (low_link[root] == kUnvisited) enter(root);
    while (!path.empty()) {
      control.tick(4, kStage);
      Frame& frame = path.back();
      if (frame.next < starts[frame.point + 1]) {
        int other = below[frame.next];
        if (low_link[other] == kUnvisited) {
          enter(other);
        } else {
          low_link[frame.point] = std::min(low_link[frame.point], low_link[other]);
          ++frame.next;
        }
        continue;
      }
      if (low_link[frame.point] == frame.visit) {
        for (int member = -1; member != frame.point; unplaced.pop_back()) {
          member = unplaced.back();
          position[member] = components;
          low_link[member] = kPlaced;
        }
        ++components;
      }
      path.pop_back();
    }
    assert(unplaced.empty());
  }
  return position;
}

}  // namespace helly
