// The graph algorithms, against their definitions.
#include <set>

#include "graph/blocks.h"
#include "graph/strong_components.h"
#include "graph/triangulation.h"
#include "tests/fixtures.h"

namespace helly::tests {

TEST(only_cycles_tie_points) {
  Control control;
  const int32_t lows[] = {3, 1, 2, 2};
  const int32_t highs[] = {1, 2, 1, 0};
  Array<int32_t> position = order_points(4, {4, lows, highs}, control);
  CHECK(position[3] < position[1] && position[1] == position[2] && position[2] < position[0]);
}

TEST(blocks_meet_at_cut_vertices) {
  // A square, a bridge, a triangle, and apart from those a doubled edge.
  const int32_t sources[] = {0, 1, 2, 3, 3, 4, 5, 6, 8, 7};
  const int32_t targets[] = {1, 2, 3, 0, 4, 5, 6, 4, 7, 8};
  std::vector<int32_t> all(10);
  std::iota(all.begin(), all.end(), 0);
  Control control;
  auto blocks = biconnected_blocks(10, {10, sources, targets}, all, control, kPreparing);
  for (auto& block : blocks) sort_unique(block);
  CHECK(blocks == decltype(blocks){{4}, {8, 9}, {5, 6, 7}, {0, 1, 2, 3}});
}

TEST(a_triangulation_is_chordal_and_keeps_every_edge) {
  Random random(1);
  Control control;
  for (Shape shape : {Shape{2, 1}, {30, 60}, {200, 150}}) {
    EdgeList<uint8_t> list = random_network(algebra_of<uint8_t>(), shape, 1, random);
    for (int v = 0; v < shape.size; ++v) list.add(0, 1, v);  // a hub, and a loop
    const Edges<uint8_t> edges = list.view(shape.size);
    const Triangulation graph = triangulate(edges.size, edges, control);

    std::set<std::pair<int, int>> adjacent;
    for (int v = 0; v < graph.size(); ++v) {
      CHECK(graph.rank[graph.order[v]] == v);
      for (auto e = graph.starts[v]; e < graph.starts[v + 1]; ++e) {
        adjacent.emplace(v, graph.later[e]);
      }
    }
    for (size_t e = 0; e < edges.count; ++e) {
      auto [low, high] = std::minmax(graph.rank[edges.sources[e]], graph.rank[edges.targets[e]]);
      CHECK(low == high || adjacent.count({low, high}));
    }
    double triangles = 0;
    for (auto [v, i] : adjacent) {
      for (auto e = graph.edge(v, i) + 1; e < graph.starts[v + 1]; ++e) {
        CHECK(adjacent.count({i, graph.later[e]}));
        ++triangles;
      }
    }
    CHECK(triangles == graph.triangles);
  }
}

}  // namespace helly::tests
