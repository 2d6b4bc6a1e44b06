// Variable elimination (Long and Li): removing v sets R_ij &= R_iv ⋄ R_vj for its neighbours.
// When v's labels lie in one distributive subalgebra, every scenario of the rest extends to v, by
// the Helly property. The order is by minimum degree among the labels that are not universal.
//
// It starts on hash tables, and moves to a matrix once the rest is dense.
#pragma once

#include "elimination/degree_queue.h"
#include "elimination/dense.h"
#include "elimination/sparse_graph.h"

namespace helly {

template <class L>
class Elimination {
 public:
  Elimination(const Algebra<L>& algebra, const Edges<L>& edges, const EliminationRules& rules,
              Control& control)
      : algebra_(algebra), edges_(edges), rules_(rules), control_(control) {}

  // Eliminates every variable that the rules allow. Call it once.
  EliminationRecord<L> run() {
    control_.reserve(24.0 * edges_.size + 16.0 * edges_.count);  // the record and the queue
    status_.assign(edges_.size, kFree);
    for (size_t at = 0; at < rules_.kept_count; ++at) status_[rules_.kept[at]] = kKept;
    record_.order.reserve(edges_.size);
    record_.starts.reserve(edges_.size + 1);
    record_.neighbours.reserve(2 * edges_.count);
    record_.labels.reserve(2 * edges_.count);
    if (starts_dense()) {
      run_dense([&](Matrix<L>& matrix, const std::vector<int32_t>&) {
        int64_t fact = matrix.add_facts(edges_, control_);
        if (fact >= 0) record_.clash = edges_.sources[fact];
      });
    } else {
      run_sparse();
    }
    return std::move(record_);
  }

 private:
  enum Status : uint8_t { kFree, kKept, kEliminated };

  // Below this degree the tables hardly overflow their first bucket, and a matrix cannot win.
  static constexpr int kDenseDegree = 12;
  // A row operation on this many cells costs about what one update of a table does.
  static constexpr size_t kCellsPerUpdate = 96;
  // With a fact for each so many bytes, filling a matrix costs less than building the tables.
  static constexpr double kMatrixBytesPerFact = 32;

  // Only narrow labels have a row kernel that makes a matrix worthwhile.
  bool starts_dense() const {
    double size = edges_.size;
    double facts = static_cast<double>(edges_.count);
    return kNarrow<L> && facts >= kDenseDegree * size &&
           kMatrixBytesPerFact * facts >= size * size * sizeof(L);
  }

  bool has_become_dense(int lowest_degree) const {
    size_t remaining = edges_.size - record_.order.size();
    return kNarrow<L> && lowest_degree >= kDenseDegree &&
           kCellsPerUpdate * lowest_degree >= remaining;
  }

  void run_sparse() {
    SparseGraph<L> graph(edges_.size, algebra_.full, control_);
    add_facts(graph);
    DegreeQueue queue(edges_.size);
    for (int v = 0; v < edges_.size; ++v) {
      if (status_[v] == kKept) {
        queue.never_offer(v);
      } else {
        queue.offer(v, graph.degree(v));
      }
    }
    while (!record_.stopped()) {
      int v = queue.take(graph);
      if (v < 0) break;
      int degree = gather(graph, v);
      // A variable that may not go is offered again when a neighbour has gone.
      if (!rules_.allow(algebra_, labels_.data(), degree)) continue;
      if (has_become_dense(degree)) {
        move_to_dense(graph);
        return;
      }
      eliminate(graph, queue, v, degree);
    }
    if (!record_.stopped()) record_core(graph);
  }

  void add_facts(SparseGraph<L>& graph) {
    constexpr size_t kPrefetchDistance = 8;
    const int32_t* sources = edges_.sources;
    const int32_t* targets = edges_.targets;
    const size_t count = edges_.count;
    const L full = algebra_.full;
    for (size_t e = 0; e < count; ++e) {
      if (e + kPrefetchDistance < count) {
        graph.prefetch(sources[e + kPrefetchDistance]);
        graph.prefetch(targets[e + kPrefetchDistance]);
      }
      int a = sources[e];
      int b = targets[e];
      L label = edges_.labels[e];
      if (label == full) continue;
      bool holds = a == b
                       ? static_cast<bool>(meet(label, algebra_.identity))
                       : graph.narrow(a, b, label) && graph.narrow(b, a, algebra_.converse(label));
      if (!holds) {
        record_.clash = a;
        return;
      }
      control_.tick(8, kPreparing);
    }
  }

  // Copies v's table to neighbours_ and labels_, and returns its degree.
  int gather(SparseGraph<L>& graph, int v) {
    size_t degree = graph.degree(v);
    if (neighbours_.size() <= degree) {
      neighbours_.resize(degree + 1);
      labels_.resize(degree + 1);
      ends_.resize(degree + 1);
      bounds_.resize(degree + 1);
    }
    graph.gather(v, neighbours_.data(), labels_.data());
    control_.tick(graph.bucket_count(v) + degree, kEliminating);
    return static_cast<int>(degree);
  }

  // Removes the variable that was gathered last.
  void eliminate(SparseGraph<L>& graph, DegreeQueue& queue, int v, int degree) {
    assert(status_[v] == kFree);
    const int32_t* neighbours = neighbours_.data();
    const L* labels = labels_.data();
    for (int a = 0; a < degree; ++a) {
      graph.prefetch(neighbours[a]);
      queue.prefetch(neighbours[a]);
    }
    record_.add(v, neighbours, labels, degree);
    status_[v] = kEliminated;
    graph.release(v);
    const L full = algebra_.full;
    int32_t* ends = ends_.data();
    L* bounds = bounds_.data();
    double progress = static_cast<double>(record_.order.size()) / edges_.size;
    for (int a = 0; a < degree; ++a) {
      int i = neighbours[a];
      assert(status_[i] != kEliminated);
      // Every bound is written, and only the useful ones are counted, so there is no branch.
      auto compose_with = algebra_.composer(algebra_.converse(labels[a]));
      int count = 0;
      for (int b = 0; b < degree; ++b) {
        L bound = compose_with(labels[b]);
        ends[count] = neighbours[b];
        bounds[count] = bound;
        count += (b != a) & (bound != full);
      }
      if (!graph.replace(i, v, ends, bounds, count)) record_.clash = i;
      queue.offer(i, graph.degree(i));
      control_.tick(degree * sizeof(L), kEliminating, progress);
    }
    record_.spend(static_cast<double>(degree) * degree, rules_);
  }

  void record_core(SparseGraph<L>& graph) {
    for (int v = 0; v < edges_.size; ++v) {
      if (status_[v] == kEliminated) continue;
      int degree = gather(graph, v);
      for (int at = 0; at < degree; ++at) {
        if (neighbours_[at] > v) record_.core.add(v, labels_[at], neighbours_[at]);
      }
    }
  }

  void move_to_dense(SparseGraph<L>& graph) {
    run_dense([&](Matrix<L>& matrix, const std::vector<int32_t>& variables) {
      Array<int32_t> row_of(edges_.size);
      for (size_t i = 0; i < variables.size(); ++i) row_of[variables[i]] = static_cast<int>(i);
      for (size_t i = 0; i < variables.size(); ++i) {
        int degree = gather(graph, variables[i]);
        for (int at = 0; at < degree; ++at) matrix.set(i, row_of[neighbours_[at]], labels_[at]);
      }
    });
  }

  // load(matrix, variables) writes the labels of the remaining variables, one row for each.
  template <class Load>
  void run_dense(Load load) {
    if constexpr (kNarrow<L>) {
      std::vector<int32_t> variables;
      std::vector<uint8_t> kept;
      for (int v = 0; v < edges_.size; ++v) {
        if (status_[v] == kEliminated) continue;
        variables.push_back(v);
        kept.push_back(status_[v] == kKept);
      }
      Matrix<L> matrix(algebra_, variables.size(), variables.size(), control_);
      Team alone(1);
      matrix.fill(alone, control_);
      load(matrix, variables);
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
  std::vector<int32_t> neighbours_;  // of the variable that was gathered last
  std::vector<L> labels_;
  std::vector<int32_t> ends_;  // of the paths from one neighbour through that variable
  std::vector<L> bounds_;
};

}  // namespace helly
