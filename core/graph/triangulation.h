// A chordal supergraph of a network's graph, with an elimination order that proves it chordal.
#pragma once

#include "base/control.h"
#include "base/edges.h"

namespace helly {

// Vertices are ranks in a perfect elimination order: the later neighbours of each form a clique.
struct Triangulation {
  Array<int32_t> order;   // the variable at each rank
  Array<int32_t> rank;    // the rank of each variable
  Array<int64_t> starts;  // edges starts[v] to starts[v + 1] - 1 lead from v to later ranks
  Array<int32_t> later;   // the far end of each edge, ascending for each v
  double triangles = 0;

  int size() const { return static_cast<int>(order.size()); }
  int64_t later_count(int v) const { return starts[v + 1] - starts[v]; }

  // The edge between two ranks, low < high. If they are not adjacent, the place where it would be.
  int64_t edge(int low, int high) const {
    const int32_t* first = later.data();
    return std::lower_bound(first + starts[low], first + starts[low + 1], high) - first;
  }
};

Triangulation triangulate(int size, VariablePairs edges, Control& control);

// All pairs, with each variable as its own rank. The triangles are not counted.
Triangulation complete_graph(int size);

}  // namespace helly
