// The factor of a consistent distributive network, with the arrays that it points into.
#pragma once

#include <numeric>

#include "elimination/completion.h"
#include "elimination/elimination.h"
#include "tests/fixtures.h"

namespace helly::tests {

template <class L>
class Eliminated {
 public:
  Eliminated(const Edges<L>& edges, Control& control)
      : record_(Elimination<L>(algebra_of<L>(), edges, {}, control).run()), rank_(edges.size) {
    CHECK(!record_.stopped() && record_.order.size() == rank_.size());
    for (int v = 0; v < edges.size; ++v) rank_[record_.order[v]] = v;
    for (int32_t& neighbour : record_.neighbours) neighbour = rank_[neighbour];
  }

  Factor<L> factor(int spare = 0) const {
    return {algebra_of<L>(),
            {static_cast<int>(rank_.size()), record_.labels.size(), rank_.data(),
             record_.starts.data(), record_.neighbours.data(), record_.labels.data()},
            spare};
  }

  Matrix<L> closure(Control& control) const {
    Array<int32_t> all(rank_.size());
    std::iota(all.begin(), all.end(), 0);
    return Completion<L>(factor(), all.data(), all.size(), control).run();
  }

 private:
  EliminationRecord<L> record_;
  Array<int32_t> rank_;
};

}  // namespace helly::tests
