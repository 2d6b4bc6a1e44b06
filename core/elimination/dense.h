// Variable elimination on a core that has become dense: one row operation for each neighbour.
//
// Invariant: the diagonal and the columns of eliminated variables are universal. So a degree is the
// number of constrained cells in a row, and a row operation needs no mask.
#pragma once

#include "algebra/matrix.h"
#include "elimination/record.h"

namespace helly {

template <class L>
class DenseElimination {
 public:
  // Row i stands for variables[i]. Those marked in `kept` stay.
  DenseElimination(const Algebra<L>& algebra, Matrix<L> matrix, std::vector<int32_t> variables,
                   std::vector<uint8_t> kept, const EliminationRules& rules,
                   EliminationRecord<L>& record, Control& control)
      : algebra_(algebra),
        matrix_(std::move(matrix)),
        variables_(std::move(variables)),
        kept_(std::move(kept)),
        rules_(rules),
        record_(record),
        control_(control),
        team_(control.threads),
        // The spare words keep two threads' bits out of one cache line.
        bits_(team_.size(), Array<uint64_t>(matrix_.words() + kCacheLine / 8)),
        remaining_(static_cast<int>(variables_.size())),
        neighbour_rows_(remaining_),
        neighbours_(remaining_),
        labels_(remaining_) {
    for (int i = 0; i < remaining_; ++i) keys_.push_back(key_of(i, 0));
  }

  void run() {
    while (remaining_ && !record_.stopped()) {
      // Two passes, because each of them is simple enough to be fast.
      int lowest = kEliminated;
      for (int key : keys_) lowest = std::min(lowest, key);
      if (lowest >= kBlocked) {
        record_core();
        return;
      }
      int v = static_cast<int>(std::find(keys_.begin(), keys_.end(), lowest) - keys_.begin());
      int degree = gather(v);
      if (record_.stopped()) return;
      if (rules_.allow(algebra_, labels_.data(), degree)) {
        eliminate(v, degree);
      } else {
        keys_[v] = kBlocked;
      }
      control_.poll(kEliminating);
    }
  }

 private:
  // A row's key is its degree, or one of these.
  static constexpr int kBlocked = 1 << 30;  // it is kept, or may not go until its row changes
  static constexpr int kEliminated = kBlocked + 1;

  // Enough cells to outweigh handing a task to another thread.
  static constexpr size_t kCellsPerTask = 1 << 17;
  // In the budget, a row operation counts as one composition per 64 cells, and this many besides.
  static constexpr size_t kRowSetupCost = 4;

  int key_of(int i, int worker) {
    return kept_[i] ? kBlocked : static_cast<int>(matrix_.constrained(i, bits_[worker].data()));
  }

  // Lists the constrained cells of row v, notes an empty one as the clash, and returns the degree.
  int gather(int v) {
    int degree = 0;
    matrix_.constrained(v, bits_[0].data());
    for_each_bit(bits_[0].data(), matrix_.words(), [&](int i) {
      assert(i != v && keys_[i] != kEliminated);
      L label = matrix_.get(v, i);
      neighbour_rows_[degree] = i;
      neighbours_[degree] = variables_[i];
      labels_[degree++] = label;
      if (!label) record_.clash = variables_[v];
    });
    return degree;
  }

  // Removes the row that was gathered last.
  void eliminate(int v, int degree) {
    assert(!kept_[v]);
    record_.add(variables_[v], neighbours_.data(), labels_.data(), degree);
    keys_[v] = kEliminated;
    --remaining_;
    size_t rows_per_task = std::max<size_t>(1, kCellsPerTask / matrix_.width());
    team_.run_ranges(degree, rows_per_task, [&](size_t begin, size_t end, int worker) {
      for (size_t at = begin; at < end; ++at) {
        int i = neighbour_rows_[at];
        matrix_.revise(i, algebra_.converse(labels_[at]), matrix_, v, 0, matrix_.width());
        matrix_.set(i, i, algebra_.full);
        matrix_.set(i, v, algebra_.full);
        // A row that was related to all still is, and needs no count.
        keys_[i] = keys_[i] == remaining_ ? remaining_ - 1 : key_of(i, worker);
      }
    });
    row_operations_ += degree;
    record_.spend(static_cast<double>(degree) * (matrix_.words() + kRowSetupCost), rules_);
    if (worth_compacting()) compact();
  }

  // Copying a row cell by cell costs about 64 row operations. So the matrix is compacted only after
  // that many per row, and when a third of it has been eliminated.
  bool worth_compacting() const {
    size_t rows = keys_.size();
    return row_operations_ > 64 * rows && 3 * static_cast<size_t>(remaining_) < 2 * rows;
  }

  // Drops the rows and columns of the eliminated variables.
  void compact() {
    std::vector<int32_t> rows;
    for (size_t i = 0; i < keys_.size(); ++i) {
      if (keys_[i] != kEliminated) rows.push_back(static_cast<int>(i));
    }
    assert(rows.size() == static_cast<size_t>(remaining_));
    Matrix<L> smaller(algebra_, rows.size(), rows.size(), control_);
    for (size_t i = 0; i < rows.size(); ++i) {
      smaller.fill(i, 0, smaller.width());
      for (size_t j = 0; j < rows.size(); ++j) smaller.set(i, j, matrix_.get(rows[i], rows[j]));
      variables_[i] = variables_[rows[i]];
      kept_[i] = kept_[rows[i]];
      keys_[i] = keys_[rows[i]];
      control_.tick(rows.size(), kEliminating);
    }
    keys_.resize(rows.size());
    matrix_ = std::move(smaller);
    row_operations_ = 0;
  }

  void record_core() {
    for (size_t v = 0; v < keys_.size() && !record_.stopped(); ++v) {
      if (keys_[v] == kEliminated) continue;
      int degree = gather(static_cast<int>(v));
      for (int at = 0; at < degree; ++at) {
        if (neighbours_[at] > variables_[v]) {
          record_.core.add(variables_[v], labels_[at], neighbours_[at]);
        }
      }
      control_.tick(keys_.size(), kEliminating);
    }
  }

  const Algebra<L>& algebra_;
  Matrix<L> matrix_;
  std::vector<int32_t> variables_;  // by row
  std::vector<uint8_t> kept_;       // by row
  const EliminationRules& rules_;
  EliminationRecord<L>& record_;
  Control& control_;
  Team team_;
  std::vector<Array<uint64_t>> bits_;  // by worker
  int remaining_;
  size_t row_operations_ = 0;                         // since the matrix was last compacted
  std::vector<int32_t> keys_;                         // by row
  std::vector<int32_t> neighbour_rows_, neighbours_;  // of the row that was gathered last
  std::vector<L> labels_;
};

}  // namespace helly
