// The edges of a chordal graph, revised a triangle at a time. It serves every calculus.
#pragma once

#include <numeric>
#include <optional>

#include "graph/triangulation.h"
#include "search/rows.h"

namespace helly::search {

inline Triangulation complete_graph(int size) {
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

// Most edges of a large triangulation stay universal, so an edge becomes a pair on first use, and
// paths are followed only through constrained ones. The last ranks of the graph are its dense core:
// their paths among themselves are followed by rows instead, where the calculus allows.
template <class L>
class SparseStore final : public Store<L> {
 public:
  SparseStore(Trail<L>& trail, std::shared_ptr<const Triangulation> graph, Control& control)
      : Store<L>(trail),
        algebra_(trail.algebra),
        graph_(std::move(graph)),
        pair_of_edge_(graph_->later.size(), -1),
        constrained_(graph_->order.size()),
        earlier_(graph_->order.size()) {
    const int size = clique_ = core_ = static_cast<int>(graph_->order.size());
    while (clique_ && graph_->starts[clique_] - graph_->starts[clique_ - 1] == size - clique_)
      --clique_;
    if (kNarrow<L> && algebra_.reversible && algebra_.absorbing && size - clique_ > 16) {
      core_ = size - std::min({size, 3 * (size - clique_), kMostRows});
      if constexpr (kNarrow<L>) rows_.emplace(algebra_, size - core_, control);
    }
    for (int v = 0; v < size; ++v) {
      for (int64_t e = graph_->starts[v]; e < graph_->starts[v + 1]; ++e) {
        if (v < core_) {
          earlier_[graph_->later[e]].push_back(v);
        } else if constexpr (kNarrow<L>) {
          rows_->join(v - core_, graph_->later[e] - core_);
        }
        if (!algebra_.absorbing) link(pair(graph_->order[v], graph_->order[graph_->later[e]]));
      }
      control.tick(4 * (graph_->starts[v + 1] - graph_->starts[v]), kStage);
    }
  }

  int pair(int x, int y) override {
    int32_t& pair = *find(graph_->rank[x], graph_->rank[y]);
    if (pair < 0) {
      pair = this->trail_.add_pair(std::min(x, y), std::max(x, y));
      converses_.push_back(algebra_.full);
    }
    return pair;
  }

  bool revise(int pair) override {
    int x = this->trail_.pairs[pair].source, y = this->trail_.pairs[pair].target;
    return extend(x, pair, y) && extend(y, pair, x);
  }

  void undo(int first) override {
    this->unwind(first, [&](int pair, const Pair<L>& state) {
      converses_[pair] = algebra_.converse(state.label);
      if (set_in_core(state) || state.label != algebra_.full || !algebra_.absorbing) return;
      constrained_[state.source].pop_back();
      constrained_[state.target].pop_back();
    });
  }

 private:
  static constexpr int kMostRows = 8192;

  struct Link {
    int32_t variable, pair;
  };

  // Where the pair of two ranks is kept, or null if they are not adjacent.
  int32_t* find(int a, int b) {
    int low = std::min(a, b), high = std::max(a, b);
    if (low >= clique_) return &pair_of_edge_[graph_->starts[low] + high - low - 1];
    int64_t edge = graph_->edge(low, high);
    bool found = edge < graph_->starts[low + 1] && graph_->later[edge] == high;
    return found ? &pair_of_edge_[edge] : nullptr;
  }

  // The label of a pair from x to y.
  const L& label(int x, int pair, int y) const {
    return x < y ? this->trail_.pairs[pair].label : converses_[pair];
  }

  // Copies a label into the rows, if its pair lies in the core.
  bool set_in_core(const Pair<L>& state) {
    int x = graph_->rank[state.source] - core_, y = graph_->rank[state.target] - core_;
    if (x < 0 || y < 0) return false;
    if constexpr (kNarrow<L>) rows_->set(x, y, state.label);
    return true;
  }

  void link(int pair) {
    const Pair<L>& state = this->trail_.pairs[pair];
    constrained_[state.source].push_back({state.target, pair});
    constrained_[state.target].push_back({state.source, pair});
  }

  bool assign(int pair, const L& label, Cause cause, int reason) override {
    bool fresh = algebra_.absorbing && this->trail_.pairs[pair].label == algebra_.full;
    if (!this->trail_.record(pair, label, cause, reason)) return false;
    converses_[pair] = algebra_.converse(label);
    this->trail_.enqueue(pair);
    if (!set_in_core(this->trail_.pairs[pair]) && fresh) link(pair);
    return true;
  }

  // Follows each path x, via, y, from whichever of x and via has fewer neighbours to try.
  bool extend(int x, int first, int via) {
    const int rank = graph_->rank[x], middle = graph_->rank[via];
    const bool inside = rank >= core_ && middle >= core_;
    if constexpr (kNarrow<L>) {
      auto shrink = [&](int column, L label) {
        int y = graph_->order[core_ + column];
        return assign(pair(x, y), x < y ? label : algebra_.converse(label), Cause::kPath, via);
      };
      if (inside &&
          !rows_->revise(rank - core_, label(x, first, via), middle - core_, this->work, shrink)) {
        return false;
      }
    }
    const int32_t* later = graph_->later.data() + graph_->starts[rank];
    size_t earlier = earlier_[rank].size();
    size_t degree = earlier + (inside ? 0 : graph_->starts[rank + 1] - graph_->starts[rank]);
    // The lists of a variable in the core leave out the rest of the core.
    bool by_links = inside || (rank < core_ && middle < core_)
                        ? constrained_[via].size() <= 2 * degree
                        : middle < core_;
    this->work += 4 * sizeof(L) * (by_links ? constrained_[via].size() : degree);
    if (by_links) {
      for (Link link : constrained_[via]) {
        if (link.variable != x && !follow(x, first, via, link.pair, link.variable)) return false;
      }
      return true;
    }
    for (size_t at = 0; at < degree; ++at) {
      int other = at < earlier ? earlier_[rank][at] : later[at - earlier];
      const int32_t* second = other == middle ? nullptr : find(middle, other);
      if (second && *second >= 0 && !follow(x, first, via, *second, graph_->order[other])) {
        return false;
      }
    }
    return true;
  }

  bool follow(int x, int first, int via, int second, int y) {
    if (!algebra_.reversible && !bound(y, second, via, first, x)) return false;
    return bound(x, first, via, second, y);
  }

  bool bound(int x, int first, int via, int second, int y) {
    L allowed = algebra_.compose(label(x, first, via), label(via, second, y));
    if (allowed == algebra_.full) return true;
    const int32_t* kept = find(graph_->rank[x], graph_->rank[y]);
    if (!kept) return true;
    int third = *kept < 0 ? pair(x, y) : *kept;
    if (within(label(x, third, y), allowed)) return true;
    allowed &= label(x, third, y);
    return x < y ? assign(third, allowed, Cause::kPath, via)
                 : assign(third, algebra_.converse(allowed), Cause::kPathBack, via);
  }

  const Algebra<L>& algebra_;
  const std::shared_ptr<const Triangulation> graph_;
  int clique_, core_;  // the first rank of each
  std::optional<Rows<L>> rows_;
  Array<int32_t> pair_of_edge_;
  std::vector<L> converses_;
  std::vector<std::vector<Link>> constrained_;  // by variable, in the order of the trail
  std::vector<std::vector<int32_t>> earlier_;   // by rank
};

}  // namespace helly::search
