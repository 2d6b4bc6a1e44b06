// Propagation on the edges of a chordal graph, a triangle at a time. It serves every calculus.
//
// Most edges of a large triangulation stay universal, so an edge becomes a pair on first use, and
// paths are followed only through constrained ones. The last ranks of the graph are its dense core:
// their paths among themselves are followed by rows instead, where the calculus allows.
// Invariant: each constrained pair is either in the rows or linked from both its variables.
#pragma once

#include <optional>

#include "graph/triangulation.h"
#include "search/rows.h"
#include "search/store.h"

namespace helly::search {

template <class L>
class SparseStore final : public Store<L> {
 public:
  SparseStore(Trail<L>& trail, std::shared_ptr<const Triangulation> graph, Control& control)
      : Store<L>(trail),
        algebra_(trail.algebra),
        graph_(std::move(graph)),
        clique_start_(find_last_clique()),
        core_start_(choose_core()),
        pair_of_edge_(graph_->later.size(), -1),
        links_(graph_->size()),
        earlier_(graph_->size()) {
    const int size = graph_->size();
    if constexpr (kNarrow<L>) {
      if (core_start_ < size) rows_.emplace(algebra_, size - core_start_, control);
    }
    for (int v = 0; v < size; ++v) {
      for (int64_t e = graph_->starts[v]; e < graph_->starts[v + 1]; ++e) {
        int later = graph_->later[e];
        if (v < core_start_) {
          earlier_[later].push_back(v);
        } else if constexpr (kNarrow<L>) {
          rows_->join(v - core_start_, later - core_start_);
        }
        // Without absorption, even a path through a universal label says something.
        if (!algebra_.absorbing) link(pair(graph_->order[v], graph_->order[later]));
      }
      control.tick(4 * graph_->later_count(v), kSearching);
    }
  }

  int pair(int x, int y) override {
    int32_t* pair = find_edge(graph_->rank[x], graph_->rank[y]);
    assert(pair && "the variables are adjacent");
    if (*pair < 0) {
      *pair = trail_.add_pair(std::min(x, y), std::max(x, y));
      converses_.push_back(algebra_.full);
    }
    return *pair;
  }

  bool revise(int pair) override {
    int x = trail_.pairs[pair].source;
    int y = trail_.pairs[pair].target;
    return extend(x, pair, y) && extend(y, pair, x);
  }

  void undo(int first) override {
    trail_.unwind(first, [&](int pair, const Pair<L>& state) {
      converses_[pair] = algebra_.converse(state.label);
      if (copy_to_rows(state) || state.label != algebra_.full || !algebra_.absorbing) return;
      assert(links_[state.source].back().pair == pair && links_[state.target].back().pair == pair);
      links_[state.source].pop_back();
      links_[state.target].pop_back();
    });
  }

 private:
  using Store<L>::trail_;

  struct Link {
    int32_t variable, pair;
  };

  // The first of the last ranks that are all adjacent.
  int find_last_clique() const {
    const int size = graph_->size();
    int start = size;
    while (start && graph_->later_count(start - 1) == size - start) --start;
    return start;
  }

  // The first rank that gets a row. The ranks just before the last clique are nearly as dense.
  int choose_core() const {
    constexpr int kSmallClique = 16;  // its rows would be mostly padding
    constexpr int kRowsPerMember = 3;
    constexpr int kMaxRows = 8192;  // 64 MB for each byte of a label
    const int size = graph_->size();
    const int clique = size - clique_start_;
    bool has_rows = kNarrow<L> && algebra_.converse_law && algebra_.absorbing;
    if (!has_rows || clique <= kSmallClique) return size;
    return size - std::min({size, kRowsPerMember * clique, kMaxRows});
  }

  // Where the pair of two ranks is kept, or null if they are not adjacent.
  int32_t* find_edge(int a, int b) {
    assert(a != b);
    int low = std::min(a, b);
    int high = std::max(a, b);
    if (low >= clique_start_) return &pair_of_edge_[graph_->starts[low] + high - low - 1];
    int64_t edge = graph_->edge(low, high);
    bool adjacent = edge < graph_->starts[low + 1] && graph_->later[edge] == high;
    return adjacent ? &pair_of_edge_[edge] : nullptr;
  }

  // The label of a pair from x to y.
  const L& label(int x, int pair, int y) const {
    return x < y ? trail_.pairs[pair].label : converses_[pair];
  }

  // Copies a label into the rows. False if its pair does not lie in the core.
  bool copy_to_rows(const Pair<L>& state) {
    int x = graph_->rank[state.source] - core_start_;
    int y = graph_->rank[state.target] - core_start_;
    if (x < 0 || y < 0) return false;
    if constexpr (kNarrow<L>) rows_->set(x, y, state.label);
    return true;
  }

  void link(int pair) {
    const Pair<L>& state = trail_.pairs[pair];
    links_[state.source].push_back({state.target, pair});
    links_[state.target].push_back({state.source, pair});
  }

  bool assign(int pair, const L& label, Cause cause, int reason) override {
    bool unlinked = algebra_.absorbing && trail_.pairs[pair].label == algebra_.full;
    if (!trail_.record(pair, label, cause, reason)) return false;
    converses_[pair] = algebra_.converse(label);
    trail_.enqueue(pair);
    bool in_core = copy_to_rows(trail_.pairs[pair]);
    if (unlinked && !in_core) link(pair);
    return true;
  }

  // Follows each path x, via, y that starts with the pair `first`. It takes y from the links of via
  // or from the neighbours of x, whichever are fewer to try.
  bool extend(int x, int first, int via) {
    const int rank = graph_->rank[x];
    const int via_rank = graph_->rank[via];
    const bool in_core = rank >= core_start_ && via_rank >= core_start_;
    if (in_core && !extend_by_rows(x, first, via)) return false;

    const int32_t* later = graph_->later.data() + graph_->starts[rank];
    const size_t earlier = earlier_[rank].size();
    const size_t degree = earlier + (in_core ? 0 : graph_->later_count(rank));
    // The lists of a variable in the core leave out the rest of the core, so a pair with one end
    // there must use the other end's. A neighbour costs two searches for an edge, and a link one.
    const bool free_choice = in_core || (rank < core_start_ && via_rank < core_start_);
    const bool by_links = free_choice ? links_[via].size() <= 2 * degree : via_rank < core_start_;
    this->work += 4 * sizeof(L) * (by_links ? links_[via].size() : degree);
    if (by_links) {
      for (Link link : links_[via]) {
        if (link.variable != x && !follow(x, first, via, link.pair, link.variable)) return false;
      }
      return true;
    }
    for (size_t at = 0; at < degree; ++at) {
      int other = at < earlier ? earlier_[rank][at] : later[at - earlier];
      const int32_t* second = other == via_rank ? nullptr : find_edge(via_rank, other);
      if (second && *second >= 0 && !follow(x, first, via, *second, graph_->order[other])) {
        return false;
      }
    }
    return true;
  }

  // The same for each y in the core, where x and via lie too.
  bool extend_by_rows([[maybe_unused]] int x, [[maybe_unused]] int first,
                      [[maybe_unused]] int via) {
    if constexpr (kNarrow<L>) {
      auto shrink = [&](int column, L narrower) {
        int y = graph_->order[core_start_ + column];
        return assign(pair(x, y), algebra_.converse_if(x > y, narrower), Cause::kPath, via);
      };
      return rows_->revise(graph_->rank[x] - core_start_, label(x, first, via),
                           graph_->rank[via] - core_start_, this->work, shrink);
    }
    return true;
  }

  // Without the converse law, a path must be read in both directions.
  bool follow(int x, int first, int via, int second, int y) {
    if (!algebra_.converse_law && !revise_triangle(y, second, via, first, x)) return false;
    return revise_triangle(x, first, via, second, y);
  }

  // R_xy &= R_x,via ⋄ R_via,y, if x and y are adjacent. False on a conflict.
  bool revise_triangle(int x, int first, int via, int second, int y) {
    L allowed = algebra_.compose(label(x, first, via), label(via, second, y));
    if (allowed == algebra_.full) return true;
    const int32_t* edge = find_edge(graph_->rank[x], graph_->rank[y]);
    if (!edge) return true;
    int third = *edge < 0 ? pair(x, y) : *edge;
    if (within(label(x, third, y), allowed)) return true;
    allowed &= label(x, third, y);
    return x < y ? assign(third, allowed, Cause::kPath, via)
                 : assign(third, algebra_.converse(allowed), Cause::kPathBack, via);
  }

  const Algebra<L>& algebra_;
  const std::shared_ptr<const Triangulation> graph_;
  const int clique_start_, core_start_;  // ranks
  std::optional<Rows<L>> rows_;
  Array<int32_t> pair_of_edge_;                // -1 until its first use
  std::vector<L> converses_;                   // by pair
  std::vector<std::vector<Link>> links_;       // by variable, in the order of the trail
  std::vector<std::vector<int32_t>> earlier_;  // by rank: its earlier neighbours outside the core
};

}  // namespace helly::search
