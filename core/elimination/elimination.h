// Variable elimination (Long and Li): removing v sets R_ij &= R_iv ⋄ R_vj for its neighbours.
// When v's labels lie in one distributive subalgebra, every scenario of the rest extends to v, by
// the Helly property. The order is by minimum degree among the labels that are not universal.
#pragma once

#include <deque>
#include <numeric>

#include "elimination/dense.h"
#include "elimination/sparse_graph.h"

namespace helly {

// Hands out a variable of lowest degree. Entries are corrected when they surface, not when a
// degree rises. Variables of degree 2 or less go in rounds, which keeps a chain's climbs short.
class DegreeQueue {
 public:
  explicit DegreeQueue(int size) : states_(size, kOut) {}

  void never_offer(int v) { states_[v] = kNever; }
  void prefetch(int v) const { __builtin_prefetch(&states_[v]); }

  void offer(int v, int degree) {
    uint16_t& state = states_[v];
    int key = key_for(degree);
    if (state == kThin) state = kPostponed;
    if (state == kNever || state <= key) return;
    state = static_cast<uint16_t>(key);
    if (key == kThin) return thin_.push_back(v);
    if (buckets_.size() <= static_cast<size_t>(key)) buckets_.resize(key + 1);
    buckets_[key].push_back(v);
    lowest_ = std::min<size_t>(lowest_, key);
  }

  // The next variable, which leaves the queue until it is offered again; -1 when there is none.
  template <class Graph>
  int take(const Graph& graph) {
    for (;;) {
      int v, key = kThin;
      if (!thin_.empty()) {
        v = thin_.front();
        thin_.pop_front();
      } else {
        while (lowest_ < buckets_.size() && buckets_[lowest_].empty()) ++lowest_;
        if (lowest_ >= buckets_.size()) return -1;
        key = static_cast<int>(lowest_);
        v = buckets_[key].back();
        buckets_[key].pop_back();
        if (states_[v] != key) continue;
      }
      bool postponed = std::exchange(states_[v], kOut) == kPostponed;
      if (!postponed && key_for(graph.degree(v)) <= key) return v;
      offer(v, graph.degree(v));
    }
  }

 private:
  static constexpr uint16_t kPostponed = 1, kThin = 2, kOut = 0xFFFE, kNever = 0xFFFF;
  static int key_for(int degree) { return std::clamp<int>(degree, kThin, kOut - 1); }

  Array<uint16_t> states_;  // the key under which each variable waits, or one of the above
  std::deque<int32_t> thin_;
  std::vector<std::vector<int32_t>> buckets_;
  size_t lowest_ = 0;
};

template <class L>
class Elimination {
 public:
  Elimination(const Algebra<L>& algebra, const Edges<L>& edges, const EliminationRules& rules,
              Control& control)
      : algebra_(algebra), edges_(edges), rules_(rules), control_(control) {}

  EliminationRecord<L> run() {
    double size = edges_.size, count = static_cast<double>(edges_.count);
    control_.reserve(24 * size + 16 * count);
    status_.assign(edges_.size, kFree);
    for (size_t at = 0; at < rules_.kept_count; ++at) status_[rules_.kept[at]] = kKept;
    record_.order.reserve(edges_.size);
    record_.starts.reserve(edges_.size + 1);
    record_.neighbours.reserve(2 * edges_.count);
    record_.labels.reserve(2 * edges_.count);
    if (kNarrow<L> && count >= 12 * size && 32 * count >= size * size * sizeof(L)) {
      run_dense([&](Matrix<L>& matrix, const std::vector<int32_t>&) {
        int64_t fact = matrix.state(edges_, control_);
        if (fact >= 0) record_.clash = edges_.sources[fact];
      });
    } else {
      run_sparse();
    }
    return std::move(record_);
  }

 private:
  enum Status : uint8_t { kFree, kKept, kGone };

  void run_sparse() {
    SparseGraph<L> graph(edges_.size, algebra_.full, control_);
    state_facts(graph);
    DegreeQueue queue(edges_.size);
    for (int v = 0; v < edges_.size; ++v) {
      status_[v] == kKept ? queue.never_offer(v) : queue.offer(v, graph.degree(v));
    }
    for (int v; !record_.stopped() && (v = queue.take(graph)) >= 0;) {
      int degree = gather(graph, v);
      if (!rules_.allow(algebra_, labels_.data(), degree)) continue;
      // A row operation costs about what one table update does for each 100 cells.
      size_t remaining = edges_.size - record_.order.size();
      if (kNarrow<L> && degree >= 12 && size_t{96} * degree >= remaining)
        return move_to_dense(graph);
      eliminate(graph, queue, v, degree);
    }
    for (int v = 0; v < edges_.size && !record_.stopped(); ++v) {
      if (status_[v] == kGone) continue;
      for (int at = 0, degree = gather(graph, v); at < degree; ++at) {
        if (neighbours_[at] > v) record_.core.add(v, labels_[at], neighbours_[at]);
      }
    }
  }

  void state_facts(SparseGraph<L>& graph) {
    constexpr size_t kAhead = 8;
    const int32_t *sources = edges_.sources, *targets = edges_.targets;
    for (size_t e = 0; e < edges_.count; ++e) {
      if (e + kAhead < edges_.count) {
        graph.prefetch(sources[e + kAhead]);
        graph.prefetch(targets[e + kAhead]);
      }
      int a = sources[e], b = targets[e];
      L label = edges_.labels[e];
      if (label == algebra_.full) continue;
      bool holds = a == b
                       ? static_cast<bool>(meet(label, algebra_.identity))
                       : graph.narrow(a, b, label) && graph.narrow(b, a, algebra_.converse(label));
      if (!holds) {
        record_.clash = a;
        return;
      }
      control_.tick(8, "preparing");
    }
  }

  int gather(SparseGraph<L>& graph, int v) {
    size_t degree = graph.degree(v);
    if (neighbours_.size() <= degree) {
      neighbours_.resize(degree + 1), labels_.resize(degree + 1);
      ends_.resize(degree + 1), bounds_.resize(degree + 1);
    }
    graph.gather(v, neighbours_.data(), labels_.data());
    return static_cast<int>(degree);
  }

  void eliminate(SparseGraph<L>& graph, DegreeQueue& queue, int v, int degree) {
    const int32_t* neighbours = neighbours_.data();
    const L* labels = labels_.data();
    for (int a = 0; a < degree; ++a) graph.prefetch(neighbours[a]), queue.prefetch(neighbours[a]);
    record_.add(v, neighbours, labels, degree);
    status_[v] = kGone;
    graph.release(v);
    const L full = algebra_.full;
    int32_t* ends = ends_.data();
    L* bounds = bounds_.data();
    double done = static_cast<double>(record_.order.size()) / edges_.size;
    for (int a = 0; a < degree; ++a) {
      int i = neighbours[a], count = 0;
      auto left = algebra_.composer(algebra_.converse(labels[a]));
      for (int b = 0; b < degree; ++b) {
        L bound = left(labels[b]);
        ends[count] = neighbours[b];
        bounds[count] = bound;
        count += (b != a) & (bound != full);
      }
      if (!graph.replace(i, v, ends, bounds, count)) record_.clash = i;
      queue.offer(i, graph.degree(i));
      control_.tick(degree * sizeof(L), kEliminating, done);
    }
    record_.work += static_cast<double>(degree) * degree;
    record_.gave_up = record_.work > rules_.budget;
  }

  void move_to_dense(SparseGraph<L>& graph) {
    run_dense([&](Matrix<L>& matrix, const std::vector<int32_t>& variables) {
      Array<int32_t> row_of(edges_.size);
      for (size_t i = 0; i < variables.size(); ++i) row_of[variables[i]] = static_cast<int>(i);
      for (size_t i = 0; i < variables.size(); ++i) {
        for (int at = 0, degree = gather(graph, variables[i]); at < degree; ++at) {
          matrix.set(i, row_of[neighbours_[at]], labels_[at]);
        }
      }
    });
  }

  template <class State>
  void run_dense(State state) {
    if constexpr (kNarrow<L>) {
      std::vector<int32_t> variables;
      std::vector<uint8_t> kept;
      for (int v = 0; v < edges_.size; ++v) {
        if (status_[v] != kGone) variables.push_back(v), kept.push_back(status_[v] == kKept);
      }
      Matrix<L> matrix(algebra_, variables.size(), variables.size(), control_);
      Team alone(1);
      matrix.fill(alone, control_);
      state(matrix, variables);
      DenseElimination<L>(algebra_, std::move(matrix), std::move(variables), std::move(kept),
                          rules_, record_, control_)
          .run();
    }
  }

  const Algebra<L>& algebra_;
  const Edges<L>& edges_;
  const EliminationRules& rules_;
  Control& control_;
  EliminationRecord<L> record_;
  Array<Status> status_;
  std::vector<int32_t> neighbours_, ends_;
  std::vector<L> labels_, bounds_;
};

}  // namespace helly
