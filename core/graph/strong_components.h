// Orders points under constraints a <= b, by Tarjan's strongly connected components.
#pragma once

#include <algorithm>
#include <numeric>

#include "base/array.h"
#include "base/control.h"

namespace helly {

// A position for each point. Two points share one only where a cycle forces them to be equal.
inline Array<int32_t> order_points(int size, size_t count, const int32_t* lows,
                                   const int32_t* highs, Control& control) {
  constexpr const char* kStage = "ordering points";
  Array<size_t> starts(static_cast<size_t>(size) + 2, 0);
  for (size_t e = 0; e < count; ++e) ++starts[highs[e] + 2], control.tick(2, kStage);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Array<int32_t> below(count);
  for (size_t e = 0; e < count; ++e)
    below[starts[highs[e] + 1]++] = lows[e], control.tick(4, kStage);

  struct Frame {
    int32_t point, entered;
    size_t next;
  };
  // `lowest` is 0 before a visit, and out of the way once the point has its position.
  Array<int32_t> position(size), lowest(size, 0);
  std::vector<Frame> path;
  std::vector<int32_t> open;
  int32_t visits = 0, placed = 0;
  auto enter = [&](int point) {
    path.push_back({point, lowest[point] = ++visits, starts[point]});
    open.push_back(point);
  };
  for (int root = 0; root < size; ++root) {
    if (!lowest[root]) enter(root);
    while (!path.empty()) {
      control.tick(4, kStage);
      Frame& frame = path.back();
      if (frame.next < starts[frame.point + 1]) {
        int other = below[frame.next];
        if (!lowest[other]) {
          enter(other);
        } else {
          lowest[frame.point] = std::min(lowest[frame.point], lowest[other]);
          ++frame.next;
        }
        continue;
      }
      if (lowest[frame.point] == frame.entered) {
        for (int member = -1; member != frame.point; open.pop_back()) {
          member = open.back();
          position[member] = placed;
          lowest[member] = INT32_MAX;
        }
        ++placed;
      }
      path.pop_back();
    }
  }
  return position;
}

}  // namespace helly
