// The strongest relations from every variable to chosen ones, by the paper's completion rule.
//
// As in solving with a Cholesky factor, there is one pass up the elimination order and one down,
// with a row operation for each entry. Strips of columns are independent, and fit the cache.
#pragma once

#include "algebra/matrix.h"
#include "elimination/factor.h"

namespace helly {

template <class L>
class Completion {
 public:
  Completion(const Factor<L>& factor, const int32_t* columns, size_t count, Control& control)
      : algebra_(factor.algebra),
        factor_(factor),
        columns_(columns),
        count_(count),
        control_(control),
        matrix_(algebra_, factor.size(), count, control),
        strips_(divide_up(matrix_.width(), kStripWidth)),
        row_of_(factor.size(), 0) {
    assert(factor.spare() == 0);
    for (int variable = 0; variable < factor.size(); ++variable) {
      row_of_[factor.rank(variable)] = variable;
    }
  }

  // Row v of the result is variable v, and column c is variable columns[c]. Call it once.
  Matrix<L> run() {
    bool small = factor_.count() * matrix_.width() * sizeof(L) < kParallelBytes;
    Team(small ? 1 : control_.threads).run(strips_, [&](size_t number, int worker) {
      try {
        complete_strip(number, worker);
      } catch (...) {
        stopped_ = true;
        throw;
      }
    });
    return std::move(matrix_);
  }

 private:
  // A kilobyte of a row outweighs the setup of a row operation. Wide labels need no such length.
  static constexpr size_t kStripWidth = kNarrow<L> ? 1024 / sizeof(L) : 64;
  // Starting a thread costs more than revising fewer bytes than this.
  static constexpr size_t kParallelBytes = 1 << 24;

  struct Strip {
    size_t begin, length;
    int worker;
    double progress;
    std::vector<uint8_t> constrained;  // by rank: its part of the row may not be universal
  };

  void complete_strip(size_t number, int worker) {
    const size_t begin = number * kStripWidth;
    Strip strip{begin, std::min(kStripWidth, matrix_.width() - begin), worker,
                static_cast<double>(number) / strips_, std::vector<uint8_t>(factor_.size())};
    for (int v = 0; v < factor_.size(); ++v) {
      if (!proceed(strip, 0)) return;
      matrix_.fill(v, begin, strip.length);
    }
    for (size_t c = begin; c < std::min(count_, begin + strip.length); ++c) {
      matrix_.set(columns_[c], c, algebra_.identity);
      strip.constrained[factor_.rank(columns_[c])] = true;
    }
    pass_up(strip);
    pass_down(strip);
  }

  // Counts row operations, and says whether to go on. Only worker 0 may poll.
  bool proceed(const Strip& strip, size_t operations) {
    if (strip.worker == 0) control_.tick(8 * (operations + 1), "completing", strip.progress);
    return !stopped_.load(std::memory_order_relaxed);
  }

  // Row k &= R_kv ⋄ row v, for each entry from v to k. This takes in the walks that descend.
  void pass_up(Strip& strip) {
    const int size = factor_.size();
    for (int v = 0; v < size; ++v) {
      if (!strip.constrained[v]) continue;
      const auto entries = factor_.entries(v);
      if (!proceed(strip, entries.count)) return;
      for (size_t e = 0; e < entries.count; ++e) {
        int k = entries.later[e];
        L left = algebra_.converse(entries.labels[e]);
        matrix_.revise(row_of_[k], left, matrix_, row_of_[v], strip.begin, strip.length);
        strip.constrained[k] = true;
      }
    }
  }

  // Row v &= R_vk ⋄ row k, where row k is final. This takes in the walks that climb first.
  void pass_down(Strip& strip) {
    using Batch = typename Matrix<L>::Batch;
    Batch batch(matrix_, strip.begin, strip.length);
    uint64_t changed[kStripWidth / 64];
    for (int v = factor_.size() - 1; v >= 0; --v) {
      const auto entries = factor_.entries(v);
      if (!proceed(strip, entries.count)) return;
      for (size_t e = 0; e < entries.count; ++e) {
        int k = entries.later[e];
        if (!strip.constrained[k]) continue;
        if (batch.size() == Batch::kCapacity) batch.apply(matrix_, row_of_[v], changed);
        batch.add(entries.labels[e], row_of_[k]);
      }
      if (!batch.size()) continue;
      batch.apply(matrix_, row_of_[v], changed);
      strip.constrained[v] = true;
    }
  }

  const Algebra<L>& algebra_;
  const Factor<L>& factor_;
  const int32_t* columns_;
  size_t count_;
  Control& control_;
  Matrix<L> matrix_;
  size_t strips_;
  Array<int32_t> row_of_;  // by rank
  std::atomic<bool> stopped_{false};
};

}  // namespace helly
