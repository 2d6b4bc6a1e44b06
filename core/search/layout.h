// Which store a search propagates with, and which pairs it keeps.
//
// The choice affects only the speed, with one exception: closing a chordal graph instead of all
// pairs is sound only if the calculus has a distributive class.
#pragma once

#include "graph/triangulation.h"
#include "search/points.h"

namespace helly::search {

// An algebra, with its points if it has any.
template <class L>
struct Calculus {
  const Algebra<L>& algebra;
  const Points<L>* points = nullptr;
};

struct Layout {
  enum { kOrder, kDense, kSparse } store;
  std::shared_ptr<const Triangulation> graph = nullptr;  // null for all pairs
  double bytes = 0;                                      // of one solver, at the start
};

// A chordal graph with an edge for each asked pair, and for each fact that says something.
template <class L>
std::shared_ptr<const Triangulation> chordal_graph(const Algebra<L>& algebra, const Edges<L>& edges,
                                                   VariablePairs asked, Control& control) {
  std::vector<int32_t> sources(asked.sources, asked.sources + asked.count);
  std::vector<int32_t> targets(asked.targets, asked.targets + asked.count);
  for (size_t e = 0; e < edges.count; ++e) {
    if (edges.labels[e] == algebra.full) continue;
    sources.push_back(edges.sources[e]);
    targets.push_back(edges.targets[e]);
  }
  return std::make_shared<Triangulation>(
      triangulate(edges.size, {sources.size(), sources.data(), targets.data()}, control));
}

// The layout that should be quickest, for a solver that must report on the `asked` pairs.
template <class L>
Layout choose_layout(const Calculus<L>& calculus, const Edges<L>& edges, VariablePairs asked,
                     Control& control) {
  // Past this many variables only easy networks are solved, and the cost of closing them decides.
  constexpr double kLargeSize = 300;
  // The order's matrices, and the time to close them over one arc, grow as the square of this.
  constexpr double kMaxPoints = 4096;
  // A pair's number must fit 32 bits.
  constexpr double kMaxPairs = 1e9;
  // A pair, with a few changes on the trail.
  constexpr double kBytesPerPair = 64 + 12 * sizeof(L);
  // Rows beat triangles until they hold this many cells per edge.
  constexpr double kCellsPerEdge = 8;

  const Algebra<L>& algebra = calculus.algebra;
  const double size = edges.size;
  const double pairs = size * size / 2;
  const bool has_rows = kNarrow<L> && algebra.converse_law;

  if (calculus.points) {
    const double points = calculus.points->count * size;
    // Closure decides a tractable network with no search at all, and rows close it sooner.
    const bool tractable = algebra.shared_classes(edges.labels, edges.count, algebra.known);
    if (has_rows ? !tractable && size <= kLargeSize : points <= kMaxPoints) {
      return {Layout::kOrder, nullptr, 2 * points * points};
    }
  }

  // Up to this size, triangulating costs more than it can save.
  const double small_size = has_rows ? 32 : 4;
  Layout layout{has_rows ? Layout::kDense : Layout::kSparse, nullptr, pairs * kBytesPerPair};
  if (algebra.known & kDistributive && size > small_size && asked.count < pairs / 2) {
    layout.graph = chordal_graph(algebra, edges, asked, control);
    const double kept = static_cast<double>(layout.graph->later.size());
    if (!has_rows || pairs > kMaxPairs || (size > kLargeSize && kept < pairs / kCellsPerEdge)) {
      // Three numbers per edge, and about two pairs per fact.
      const double bytes = 3 * sizeof(int32_t) * kept + 2 * kBytesPerPair * edges.count;
      return {Layout::kSparse, layout.graph, bytes};
    }
  }
  if (!has_rows || pairs > kMaxPairs) control.reserve(layout.bytes);
  if (pairs > kMaxPairs) throw std::bad_alloc();
  if (!has_rows) layout.graph = std::make_shared<Triangulation>(complete_graph(edges.size));
  return layout;
}

}  // namespace helly::search
