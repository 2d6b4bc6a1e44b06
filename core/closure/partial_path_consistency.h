// Partial path consistency: the closure of the triangles of a chordal graph (Bliek and Sam-Haroud,
// IJCAI 1999).
//
// Every triangle lies in the clique of its first vertex v. The sweep up the elimination order
// revises the side opposite v, and the sweep down revises v's own sides. Over a distributive
// subalgebra, one of each gives every edge its strongest relation. Other networks repeat the sweeps
// over the cliques that changed.
#pragma once

#include "algebra/algebra.h"
#include "base/edges.h"
#include "graph/triangulation.h"

namespace helly {

template <class L>
class PartialPathConsistency {
 public:
  PartialPathConsistency(const Algebra<L>& algebra, const Triangulation& graph, Control& control)
      : algebra_(algebra),
        graph_(graph),
        control_(control),
        size_(graph.size()),
        changed_at_(size_, 1),
        swept_up_at_(size_, 0),
        swept_down_at_(size_, 0),
        own_edge_to_(size_, -1) {
    control.reserve(static_cast<double>(sizeof(L)) * graph.later.size());
    labels_.assign(graph.later.size(), algebra.full);
  }

  // Returns false on an empty label. With `verdict_only`, a distributive network stops half way.
  // Each fact must lie on an edge of the graph.
  bool close(const Edges<L>& edges, bool distributive, bool verdict_only) {
    if (!add_facts(edges)) return false;
    for (uint64_t before = 0; before != clock_;) {
      before = clock_;
      for (int v = 0; v < size_ && !failed_; ++v) {
        if (take_if_changed(v, swept_up_at_)) revise_clique(v);
      }
      if (distributive && verdict_only) break;
      for (int v = size_ - 1; v >= 0 && !failed_; --v) {
        if (take_if_changed(v, swept_down_at_)) revise_own_edges(v);
      }
      if (distributive || failed_) break;
    }
    return !failed_;
  }

  // The constrained edges, in elimination order and each from the variable that goes first.
  EdgeList<L> constraints() const {
    size_t count = labels_.size() - std::count(labels_.begin(), labels_.end(), algebra_.full);
    control_.reserve((2.0 * sizeof(int32_t) + sizeof(L)) * count);
    EdgeList<L> list;
    for (int v = 0; v < size_; ++v) {
      for (int64_t e = graph_.starts[v]; e < graph_.starts[v + 1]; ++e) {
        if (labels_[e] == algebra_.full) continue;
        list.add(graph_.order[v], labels_[e], graph_.order[graph_.later[e]]);
      }
      control_.tick(graph_.later_count(v), kStage);
    }
    return list;
  }

 private:
  static constexpr const char* kStage = "partial path consistency";

  bool add_facts(const Edges<L>& edges) {
    for (size_t e = 0; e < edges.count && !failed_; ++e) {
      int a = graph_.rank[edges.sources[e]];
      int b = graph_.rank[edges.targets[e]];
      const L& label = edges.labels[e];
      if (a < b) narrow(a, graph_.edge(a, b), label);
      if (b < a) narrow(b, graph_.edge(b, a), algebra_.converse(label));
      if (a == b) failed_ = !meet(label, algebra_.identity);
      control_.tick(8, kStage);
    }
    return !failed_;
  }

  // Intersects an edge of rank `low` with a label.
  void narrow(int low, int64_t edge, const L& label) {
    assert(graph_.starts[low] <= edge && edge < graph_.starts[low + 1]);
    if (within(labels_[edge], label)) return;
    labels_[edge] &= label;
    failed_ |= !labels_[edge];
    changed_at_[low] = ++clock_;
  }

  // Whether an edge of v's clique changed since v was last swept. It then counts as swept.
  bool take_if_changed(int v, std::vector<uint64_t>& swept_at) {
    uint64_t newest = changed_at_[v];
    for (int64_t e = graph_.starts[v]; e < graph_.starts[v + 1]; ++e) {
      newest = std::max(newest, changed_at_[graph_.later[e]]);
    }
    control_.tick(graph_.later_count(v) + 1, kStage);
    return newest > std::exchange(swept_at[v], clock_);
  }

  // A path that starts with a universal label says nothing, in an absorbing calculus.
  void list_useful_edges(int v) {
    useful_.clear();
    for (int64_t e = graph_.starts[v]; e < graph_.starts[v + 1]; ++e) {
      if (labels_[e] != algebra_.full || !algebra_.absorbing) useful_.push_back(e);
    }
  }

  // What a path of two edges allows. Read backwards it says more only without the converse law.
  L path_bound(const L& left, const L& right) const {
    L bound = algebra_.compose(left, right);
    if (algebra_.converse_law) return bound;
    L back = algebra_.compose(algebra_.converse(right), algebra_.converse(left));
    return meet(bound, algebra_.converse(back));
  }

  // The edge of i that leads to j, searching on from `edge`. In a full clique it is the next one.
  int64_t advance(int i, int64_t edge, int j) const {
    const int32_t* later = graph_.later.data();
    if (later[edge] == j) return edge;
    edge = std::lower_bound(later + edge, later + graph_.starts[i + 1], j) - later;
    assert(edge < graph_.starts[i + 1] && later[edge] == j && "the graph is chordal");
    return edge;
  }

  // R_ij &= R_iv ⋄ R_vj, for the later neighbours i < j of v.
  void revise_clique(int v) {
    list_useful_edges(v);
    for (size_t a = 0; a < useful_.size(); ++a) {
      int i = graph_.later[useful_[a]];
      L left = algebra_.converse(labels_[useful_[a]]);
      int64_t edge = graph_.starts[i];
      for (size_t b = a + 1; b < useful_.size(); ++b) {
        L bound = path_bound(left, labels_[useful_[b]]);
        if (bound == algebra_.full) continue;
        edge = advance(i, edge, graph_.later[useful_[b]]);
        narrow(i, edge, bound);
        ++edge;
      }
      control_.tick(useful_.size() * sizeof(L), kStage);
    }
  }

  // R_vj &= R_vi ⋄ R_ij, for the later neighbours i and j of v: first where j < i, then i < j.
  void revise_own_edges(int v) {
    list_useful_edges(v);
    const int64_t first = graph_.starts[v];
    const int64_t end = graph_.starts[v + 1];
    for (int64_t own = first; own < end; ++own) {
      int j = graph_.later[own];
      own_edge_to_[j] = own;
      int64_t edge = graph_.starts[j];
      auto above = std::upper_bound(useful_.begin(), useful_.end(), own);
      for (auto via = above; via != useful_.end(); ++via) {
        edge = advance(j, edge, graph_.later[*via]);
        narrow(v, own, path_bound(labels_[*via], algebra_.converse(labels_[edge])));
        ++edge;
      }
      control_.tick(useful_.size() * sizeof(L), kStage);
    }
    for (int64_t via : useful_) {
      int i = graph_.later[via];
      for (int64_t edge = graph_.starts[i]; edge < graph_.starts[i + 1]; ++edge) {
        int64_t own = own_edge_to_[graph_.later[edge]];
        if (own >= first && own < end) narrow(v, own, path_bound(labels_[via], labels_[edge]));
      }
      control_.tick(graph_.later_count(i) * sizeof(L), kStage);
    }
  }

  const Algebra<L>& algebra_;
  const Triangulation& graph_;
  Control& control_;
  int size_;
  bool failed_ = false;
  Array<L> labels_;     // one per edge, read from the lower rank
  uint64_t clock_ = 1;  // advances with each change
  std::vector<uint64_t> changed_at_, swept_up_at_, swept_down_at_;  // by rank
  std::vector<int64_t> own_edge_to_;  // by rank; entries that are not v's edges are stale
  std::vector<int64_t> useful_;
};

}  // namespace helly
