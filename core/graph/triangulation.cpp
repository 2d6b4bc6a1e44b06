// Triangulates a graph: orders its vertices by minimum degree, then adds the fill of that order.
#include "graph/triangulation.h"

#include <numeric>

#include "graph/minimum_degree.h"

namespace helly {
namespace {

// The neighbours of each vertex, each once and without the vertex itself.
VertexLists list_neighbours(int size, VariablePairs edges, Control& control) {
  VertexLists neighbours(size);
  for (size_t e = 0; e < edges.count; ++e) {
    if (edges.sources[e] == edges.targets[e]) continue;
    neighbours[edges.sources[e]].push_back(edges.targets[e]);
    neighbours[edges.targets[e]].push_back(edges.sources[e]);
    control.tick(8, kTriangulating);
  }
  std::vector<int32_t> seen_from(size, -1);
  for (int v = 0; v < size; ++v) {
    keep_if(neighbours[v], [&](int w) { return std::exchange(seen_from[w], v) != v; });
    control.tick(neighbours[v].size(), kTriangulating);
  }
  return neighbours;
}

// The later neighbours of v are its own and those of its children in the elimination tree, where
// the parent of a vertex is its first later neighbour.
void add_fill(const VertexLists& neighbours, Triangulation& graph, Control& control) {
  const int size = graph.size();
  std::vector<int32_t> first_child(size, -1);
  std::vector<int32_t> sibling(size);
  std::vector<int32_t> seen_from(size, -1);
  std::vector<int32_t> row;
  graph.starts.assign(1, 0);
  for (int v = 0; v < size; ++v) {
    row.clear();
    auto add = [&](int w) {
      if (w <= v || seen_from[w] == v) return;
      seen_from[w] = v;
      row.push_back(w);
    };
    for (int child = first_child[v]; child >= 0; child = sibling[child]) {
      assert(graph.later[graph.starts[child]] == v);
      for (int64_t e = graph.starts[child]; e < graph.starts[child + 1]; ++e) add(graph.later[e]);
    }
    for (int w : neighbours[graph.order[v]]) add(graph.rank[w]);
    if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());

    if (graph.later.size() + row.size() > graph.later.capacity()) {
      control.reserve(2.0 * sizeof(int32_t) * (graph.later.size() + row.size()));
    }
    graph.later.insert(graph.later.end(), row.begin(), row.end());
    graph.starts.push_back(static_cast<int64_t>(graph.later.size()));
    graph.triangles += 0.5 * row.size() * (row.size() - 1.0);
    if (!row.empty()) {
      sibling[v] = first_child[row[0]];
      first_child[row[0]] = v;
    }
    control.tick(4 * row.size() + 4, kTriangulating, static_cast<double>(v) / size);
  }
}

}  // namespace

Triangulation triangulate(int size, VariablePairs edges, Control& control) {
  // Five lists per vertex with their heap blocks, and each edge at both ends in two of them.
  constexpr double kBytesPerVertex = 250;
  constexpr double kBytesPerEdge = 24;
  control.reserve(kBytesPerVertex * size + kBytesPerEdge * edges.count);
  const VertexLists neighbours = list_neighbours(size, edges, control);
  Triangulation graph;
  graph.order = MinimumDegree(neighbours).order(control);
  graph.rank.resize(size);
  for (int v = 0; v < size; ++v) graph.rank[graph.order[v]] = v;
  add_fill(neighbours, graph, control);
  return graph;
}

Triangulation complete_graph(int size) {
  Triangulation graph;
  graph.order.resize(size);
  std::iota(graph.order.begin(), graph.order.end(), 0);
  graph.rank = graph.order;
  graph.starts.assign(1, 0);
  for (int v = 0; v < size; ++v) {
    graph.later.insert(graph.later.end(), graph.order.begin() + v + 1, graph.order.end());
    graph.starts.push_back(static_cast<int64_t>(graph.later.size()));
  }
  return graph;
}

}  // namespace helly
