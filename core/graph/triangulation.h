// A chordal supergraph of the facts' graph, by approximate minimum degree
// (Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 1996).
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/array.h"
#include "base/control.h"

namespace helly {

// Vertices are ranks in a perfect elimination order: the later neighbours of each form a clique.
struct Triangulation {
  Array<int32_t> order;   // the variable at each rank
  Array<int32_t> rank;    // the rank of each variable
  Array<int64_t> starts;  // edges starts[v] to starts[v + 1] - 1 lead from v to later ranks
  Array<int32_t> later;   // the far end of each edge, ascending for each v
  double triangles = 0;

  // The edge between two adjacent ranks, low < high.
  int64_t edge(int low, int high) const {
    const int32_t* first = later.data();
    return std::lower_bound(first + starts[low], first + starts[low + 1], high) - first;
  }
};

Triangulation triangulate(int size, size_t count, const int32_t* sources, const int32_t* targets,
                          Control& control);

}  // namespace helly
