// Variable elimination on a core that has become dense: one row operation for each neighbour.
// Invariant: the diagonal and the columns of eliminated variables are universal.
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
        bits_(team_.size(), Array<uint64_t>(matrix_.words() + 8)),
        alive_(static_cast<int>(variables_.size())),
        neighbours_(alive_),
        names_(alive_),
        labels_(alive_) {
    for (int i = 0; i < alive_; ++i) keys_.push_back(key_of(i, 0));
  }

  void run() {
    while (alive_ && !record_.stopped()) {
      int lowest = kGone;
      for (int key : keys_) lowest = std::min(lowest, key);
      if (lowest >= kWaiting) return keep_core();
      int v = static_cast<int>(std::find(keys_.begin(), keys_.end(), lowest) - keys_.begin());
      int degree = gather(v);
      if (record_.stopped()) return;
      if (rules_.allow(algebra_, labels_.data(), degree)) {
        eliminate(v, degree);
      } else {
        keys_[v] = kWaiting;
      }
      control_.poll(kEliminating);
    }
  }

 private:
  // A key is the degree, or one of these.
  static constexpr int kWaiting = 1 << 30, kGone = kWaiting + 1;

  int key_of(int i, int worker) {
    return kept_[i] ? kWaiting : static_cast<int>(matrix_.constrained(i, bits_[worker].data()));
  }

  int gather(int v) {
    int degree = 0;
    matrix_.constrained(v, bits_[0].data());
    for_each_bit(bits_[0].data(), matrix_.words(), [&](int i) {
      neighbours_[degree] = i;
      names_[degree] = variables_[i];
      if (!(labels_[degree++] = matrix_.get(v, i))) record_.clash = variables_[v];
    });
    return degree;
  }

  void eliminate(int v, int degree) {
    record_.add(variables_[v], names_.data(), labels_.data(), degree);
    keys_[v] = kGone;
    --alive_;
    int share = std::max<int>(1, (1 << 17) / static_cast<int>(matrix_.width()));
    team_.run((degree + share - 1) / share, [&](int part, int worker) {
      for (int at = part * share; at < std::min(degree, (part + 1) * share); ++at) {
        int i = neighbours_[at];
        matrix_.revise(i, algebra_.converse(labels_[at]), matrix_, v, 0, matrix_.width());
        matrix_.set(i, i, algebra_.full);
        matrix_.set(i, v, algebra_.full);
        // A row that was related to all still is, and needs no count.
        keys_[i] = keys_[i] == alive_ ? alive_ - 1 : key_of(i, worker);
      }
    });
    row_operations_ += degree;
    record_.work += static_cast<double>(degree) * (matrix_.words() + 4);
    record_.gave_up = record_.work > rules_.budget;
    if (row_operations_ > 64 * keys_.size() && 3 * static_cast<size_t>(alive_) < 2 * keys_.size()) {
      shrink();
    }
  }

  void shrink() {
    std::vector<int32_t> rows;
    for (size_t i = 0; i < keys_.size(); ++i) {
      if (keys_[i] != kGone) rows.push_back(static_cast<int>(i));
    }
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

  void keep_core() {
    for (size_t v = 0; v < keys_.size() && !record_.stopped(); ++v) {
      if (keys_[v] == kGone) continue;
      for (int at = 0, degree = gather(static_cast<int>(v)); at < degree; ++at) {
        if (names_[at] > variables_[v]) record_.core.add(variables_[v], labels_[at], names_[at]);
      }
      control_.tick(keys_.size(), kEliminating);
    }
  }

  const Algebra<L>& algebra_;
  Matrix<L> matrix_;
  std::vector<int32_t> variables_;
  std::vector<uint8_t> kept_;
  const EliminationRules& rules_;
  EliminationRecord<L>& record_;
  Control& control_;
  Team team_;
  std::vector<Array<uint64_t>> bits_;
  int alive_;
  size_t row_operations_ = 0;
  std::vector<int32_t> keys_, neighbours_, names_;
  std::vector<L> labels_;
};

}  // namespace helly
