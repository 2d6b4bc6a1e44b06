// Partial path consistency: the closure of the triangles of a chordal graph (Bliek and Sam-Haroud,
// IJCAI 1999). Over a distributive subalgebra, one sweep up the elimination order and one down
// give each edge its strongest relation. Other networks repeat the sweeps where labels changed.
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
        size_(static_cast<int>(graph.order.size())),
        changed_(size_, 1),
        raised_(size_, 0),
        lowered_(size_, 0),
        place_(size_, -1) {
    control.reserve(static_cast<double>(sizeof(L)) * graph.later.size());
    labels_.assign(graph.later.size(), algebra.full);
  }

  // Returns false on an empty label. With `verdict_only`, a distributive network stops half way.
  bool close(const Edges<L>& edges, bool distributive, bool verdict_only) {
    if (!state(edges)) return false;
    for (uint64_t before = 0; before != clock_;) {
      before = clock_;
      for (int v = 0; v < size_ && !failed_; ++v) {
        if (due(v, raised_)) revise_clique(v);
      }
      if (distributive && verdict_only) break;
      for (int v = size_ - 1; v >= 0 && !failed_; --v) {
        if (due(v, lowered_)) revise_own_edges(v);
      }
      if (distributive || failed_) break;
    }
    return !failed_;
  }

  // The constrained edges, in elimination order and each from the variable that goes first.
  EdgeList<L> constraints() const {
    size_t count = labels_.size() - std::count(labels_.begin(), labels_.end(), algebra_.full);
    control_.reserve((8.0 + sizeof(L)) * count);
    EdgeList<L> list;
    for (int v = 0; v < size_; ++v) {
      for (int64_t e = graph_.starts[v]; e < graph_.starts[v + 1]; ++e) {
        if (labels_[e] == algebra_.full) continue;
        list.add(graph_.order[v], labels_[e], graph_.order[graph_.later[e]]);
      }
      control_.tick(graph_.starts[v + 1] - graph_.starts[v], kStage);
    }
    return list;
  }

 private:
  static constexpr const char* kStage = "partial path consistency";

  bool state(const Edges<L>& edges) {
    for (size_t e = 0; e < edges.count && !failed_; ++e) {
      int a = graph_.rank[edges.sources[e]], b = graph_.rank[edges.targets[e]];
      const L& label = edges.labels[e];
      if (a < b) narrow(a, graph_.edge(a, b), label);
      if (b < a) narrow(b, graph_.edge(b, a), algebra_.converse(label));
      if (a == b) failed_ = !meet(label, algebra_.identity);
      control_.tick(8, kStage);
    }
    return !failed_;
  }

  void narrow(int low, int64_t edge, const L& label) {
    if (within(labels_[edge], label)) return;
    failed_ |= !(labels_[edge] &= label);
    changed_[low] = ++clock_;
  }

  // Whether an edge of v's clique changed since `last`, which then becomes now.
  bool due(int v, std::vector<uint64_t>& last) {
    uint64_t newest = changed_[v];
    for (int64_t e = graph_.starts[v]; e < graph_.starts[v + 1]; ++e) {
      newest = std::max(newest, changed_[graph_.later[e]]);
    }
    control_.tick(graph_.starts[v + 1] - graph_.starts[v] + 1, kStage);
    return newest > std::exchange(last[v], clock_);
  }

  void find_useful_edges(int v) {
    useful_.clear();
    for (int64_t e = graph_.starts[v]; e < graph_.starts[v + 1]; ++e) {
      if (labels_[e] != algebra_.full || !algebra_.absorbing) useful_.push_back(e);
    }
  }

  // The two bounds differ only in a calculus that breaks the converse law.
  L through(const L& left, const L& right) const {
    L bound = algebra_.compose(left, right);
    if (algebra_.reversible) return bound;
    L back = algebra_.compose(algebra_.converse(right), algebra_.converse(left));
    return meet(bound, algebra_.converse(back));
  }

  // The edge of i that leads to j, searching on from `edge`. In a full clique it is the next one.
  int64_t advance(int i, int64_t edge, int j) const {
    const int32_t* later = graph_.later.data();
    if (later[edge] == j) return edge;
    return std::lower_bound(later + edge, later + graph_.starts[i + 1], j) - later;
  }

  // R_ij &= R_iv ⋄ R_vj
  void revise_clique(int v) {
    find_useful_edges(v);
    for (size_t a = 0; a < useful_.size(); ++a) {
      int i = graph_.later[useful_[a]];
      L left = algebra_.converse(labels_[useful_[a]]);
      int64_t edge = graph_.starts[i];
      for (size_t b = a + 1; b < useful_.size(); ++b) {
        L bound = through(left, labels_[useful_[b]]);
        if (bound == algebra_.full) continue;
        edge = advance(i, edge, graph_.later[useful_[b]]);
        narrow(i, edge++, bound);
      }
      control_.tick(useful_.size() * sizeof(L), kStage);
    }
  }

  // R_vj &= R_vi ⋄ R_ij
  void revise_own_edges(int v) {
    find_useful_edges(v);
    int64_t first = graph_.starts[v], end = graph_.starts[v + 1];
    for (int64_t own = first; own < end; ++own) {
      int j = graph_.later[own];
      place_[j] = own;
      int64_t edge = graph_.starts[j];
      auto above = std::upper_bound(useful_.begin(), useful_.end(), own);
      for (auto via = above; via != useful_.end(); ++via) {
        edge = advance(j, edge, graph_.later[*via]);
        narrow(v, own, through(labels_[*via], algebra_.converse(labels_[edge++])));
      }
      control_.tick(useful_.size() * sizeof(L), kStage);
    }
    for (int64_t via : useful_) {
      int i = graph_.later[via];
      for (int64_t edge = graph_.starts[i]; edge < graph_.starts[i + 1]; ++edge) {
        int64_t own = place_[graph_.later[edge]];
        if (own >= first && own < end) narrow(v, own, through(labels_[via], labels_[edge]));
      }
      control_.tick((graph_.starts[i + 1] - graph_.starts[i]) * sizeof(L), kStage);
    }
  }

  const Algebra<L>& algebra_;
  const Triangulation& graph_;
  Control& control_;
  int size_;
  bool failed_ = false;
  Array<L> labels_;  // one an edge, read from the lower rank
  uint64_t clock_ = 1;
  std::vector<uint64_t> changed_, raised_, lowered_;  // times, for each rank
  std::vector<int64_t> place_, useful_;
};

}  // namespace helly
