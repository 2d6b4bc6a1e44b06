// The graphs that a search works on: the biconnected blocks, and the pairs to keep in each.
#pragma once

#include "base/edges.h"
#include "search/points.h"
#include "search/sparse_store.h"

namespace helly::search {

// The facts of each biconnected block, smallest block first (Hopcroft and Tarjan, CACM 1973).
// `facts` must hold no loop.
template <class L>
std::vector<std::vector<int32_t>> blocks(const Edges<L>& edges, const std::vector<int32_t>& facts,
                                         Control& control) {
  control.reserve(32.0 * edges.size + 16.0 * facts.size());
  std::vector<size_t> next(edges.size + 1);
  for (int e : facts) ++next[edges.sources[e]], ++next[edges.targets[e]];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<size_t> end = next;
  std::vector<int32_t> incident(2 * facts.size());
  for (int e : facts) incident[--next[edges.sources[e]]] = incident[--next[edges.targets[e]]] = e;

  struct Step {
    int32_t variable, low;
    size_t first;  // where its facts start among the pending
  };
  std::vector<Step> path;
  std::vector<int32_t> depth(edges.size, -1), pending;
  std::vector<std::vector<int32_t>> found;
  for (int root = 0; root < edges.size; ++root) {
    if (depth[root] < 0) path.push_back({root, depth[root] = 0, 0});
    while (!path.empty()) {
      control.tick(4, kStage);
      Step step = path.back();
      int v = step.variable;
      if (next[v] < end[v]) {
        int e = incident[next[v]++], w = edges.sources[e] ^ edges.targets[e] ^ v;
        if (depth[w] < 0) {
          path.push_back({w, depth[w] = depth[v] + 1, pending.size()});
        } else if (depth[w] < depth[v]) {
          pending.push_back(e);
          path.back().low = std::min(step.low, depth[w]);
        }
        continue;
      }
      path.pop_back();
      if (path.empty()) break;
      path.back().low = std::min(path.back().low, step.low);
      if (step.low < depth[v] - 1) continue;
      found.emplace_back(pending.begin() + step.first, pending.end());
      pending.resize(step.first);
    }
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  return found;
}

// Pairs of variables to report on.
struct Asked {
  size_t count = 0;
  const int32_t* sources = nullptr;
  const int32_t* targets = nullptr;
};

// A calculus, with its points if it has any.
template <class L>
struct Rules {
  const Algebra<L>& algebra;
  const Points<L>* points = nullptr;
};

struct Layout {
  enum { kOrder, kDense, kSparse } store;
  std::shared_ptr<const Triangulation> graph = nullptr;  // null for all pairs
  double bytes = 0;                                      // of one solver, at the start
};

template <class L>
std::shared_ptr<const Triangulation> chordal_graph(const Algebra<L>& algebra, const Edges<L>& edges,
                                                   const Asked& asked, Control& control) {
  std::vector<int32_t> sources(asked.sources, asked.sources + asked.count);
  std::vector<int32_t> targets(asked.targets, asked.targets + asked.count);
  for (size_t e = 0; e < edges.count; ++e) {
    if (edges.labels[e] == algebra.full) continue;
    sources.push_back(edges.sources[e]);
    targets.push_back(edges.targets[e]);
  }
  return std::make_shared<Triangulation>(
      triangulate(edges.size, sources.size(), sources.data(), targets.data(), control));
}

// The store that should be quickest. Only a distributive class licenses fewer than all pairs.
template <class L>
Layout choose_layout(const Rules<L>& rules, const Edges<L>& edges, const Asked& asked,
                     Control& control) {
  constexpr double kMostPairs = 1e9, kMostPoints = 4096, kPairBytes = 64 + 12 * sizeof(L);
  const Algebra<L>& algebra = rules.algebra;
  const double size = edges.size, pairs = size * size / 2;
  const bool rows = kNarrow<L> && algebra.reversible;

  // Closure decides a tractable network with no search at all.
  Classes shared = algebra.known;
  for (size_t e = 0; e < edges.count && shared; ++e) shared &= algebra.classes(edges.labels[e]);
  const double points = rules.points ? rules.points->count * size : 0;
  // Past a few hundred variables, only easy networks are solved, and rows solve those sooner.
  if (rules.points && (rows ? !shared && size <= 300 : points <= kMostPoints)) {
    return {Layout::kOrder, nullptr, 2 * points * points};
  }

  Layout layout{rows ? Layout::kDense : Layout::kSparse, nullptr, pairs * kPairBytes};
  if (algebra.known & kDistributive && size > (rows ? 32 : 4) && asked.count < pairs / 2) {
    layout.graph = chordal_graph(algebra, edges, asked, control);
    const double kept = static_cast<double>(layout.graph->later.size());
    if (!rows || pairs > kMostPairs || (size > 300 && kept < pairs / 8)) {
      return {Layout::kSparse, layout.graph, 12 * kept + 2 * kPairBytes * edges.count};
    }
  }
  if (!rows || pairs > kMostPairs) control.reserve(layout.bytes);
  if (pairs > kMostPairs) throw std::bad_alloc();
  if (!rows) layout.graph = std::make_shared<Triangulation>(complete_graph(edges.size));
  return layout;
}

}  // namespace helly::search
