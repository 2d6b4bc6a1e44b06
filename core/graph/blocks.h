// The biconnected blocks of a graph, by one depth-first search (Hopcroft and Tarjan, CACM 1973).
//
// A vertex's subtree closes a block when no edge leads from it to above the vertex's parent.
#pragma once

#include <cassert>
#include <numeric>

#include "base/control.h"
#include "base/edges.h"

namespace helly {

// Splits the `chosen` edges, none of them a loop, into blocks. The smallest block comes first.
inline std::vector<std::vector<int32_t>> biconnected_blocks(int size, VariablePairs edges,
                                                            const std::vector<int32_t>& chosen,
                                                            Control& control, const char* stage) {
  control.reserve(32.0 * size + 16.0 * chosen.size());

  // The edges still to follow from v are incident[next[v]] to incident[end[v] - 1].
  std::vector<size_t> next(size + 1);
  for (int e : chosen) {
    assert(edges.sources[e] != edges.targets[e]);
    ++next[edges.sources[e]];
    ++next[edges.targets[e]];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  const std::vector<size_t> end = next;
  std::vector<int32_t> incident(2 * chosen.size());
  for (int e : chosen) {
    incident[--next[edges.sources[e]]] = e;
    incident[--next[edges.targets[e]]] = e;
  }

  struct Frame {
    int32_t vertex;
    int32_t low;   // the least depth that its subtree has an edge to
    size_t first;  // where its subtree's edges start among the pending
  };
  constexpr int32_t kUnvisited = -1;
  std::vector<Frame> path;
  std::vector<int32_t> depth(size, kUnvisited);
  std::vector<int32_t> pending;  // edges that are in no block yet
  std::vector<std::vector<int32_t>> blocks;
  auto enter = [&](int v) {
    depth[v] = static_cast<int32_t>(path.size());
    path.push_back({v, depth[v], pending.size()});
  };
  for (int root = 0; root < size; ++root) {
    if (depth[root] == kUnvisited) enter(root);
    while (!path.empty()) {
      control.tick(4, stage);
      const Frame frame = path.back();
      const int v = frame.vertex;
      if (next[v] < end[v]) {
        int e = incident[next[v]++];
        int other = edges.sources[e] ^ edges.targets[e] ^ v;
        if (depth[other] == kUnvisited) {
          enter(other);
        } else if (depth[other] < depth[v]) {
          pending.push_back(e);
          path.back().low = std::min(frame.low, depth[other]);
        }
        continue;
      }
      path.pop_back();
      if (path.empty()) break;
      path.back().low = std::min(path.back().low, frame.low);
      if (frame.low < depth[v] - 1) continue;
      blocks.emplace_back(pending.begin() + frame.first, pending.end());
      pending.resize(frame.first);
    }
    assert(pending.empty());
  }
  std::stable_sort(blocks.begin(), blocks.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  return blocks;
}

}  // namespace helly
