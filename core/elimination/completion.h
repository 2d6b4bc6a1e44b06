// The strongest relations from every variable to chosen ones, by the paper's completion rule.
// As in solving with a Cholesky factor, there is one pass up the elimination order and one down,
// with a row operation for each entry. Strips of columns are independent, and fit the cache.
#pragma once

#include "algebra/matrix.h"
#include "elimination/factor.h"

namespace helly {

constexpr size_t kStripBytes = 1024;

// Row v of the result is variable v, and column c is variable columns[c].
template <class L>
Matrix<L> complete(const Factor<L>& factor, const int32_t* columns, size_t count,
                   Control& control) {
  const Algebra<L>& algebra = factor.algebra;
  int size = factor.size();
  Matrix<L> matrix(algebra, size, count, control);
  Array<int32_t> row_of(size, 0);
  for (int variable = 0; variable < size; ++variable) row_of[factor.rank(variable)] = variable;

  size_t width = kNarrow<L> ? kStripBytes / sizeof(L) : 64;
  size_t strips = (matrix.width() + width - 1) / width;
  // Starting a thread costs more than a small completion.
  Team team(factor.count() * matrix.width() * sizeof(L) < 1 << 24 ? 1 : control.threads);
  std::atomic<bool> stopped{false};
  auto complete_strip = [&](size_t strip, int worker) {
    size_t begin = strip * width, length = std::min(width, matrix.width() - begin);
    auto proceed = [&](size_t operations) {
      if (worker == 0) {
        control.tick(8 * (operations + 1), "completing", static_cast<double>(strip) / strips);
      }
      return !stopped.load(std::memory_order_relaxed);
    };
    std::vector<uint8_t> constrained(size);
    for (int v = 0; v < size && proceed(0); ++v) matrix.fill(v, begin, length);
    for (size_t c = begin; c < std::min(count, begin + length); ++c) {
      matrix.set(columns[c], c, algebra.identity);
      constrained[factor.rank(columns[c])] = true;
    }
    for (int v = 0; v < size; ++v) {
      if (!constrained[v]) continue;
      auto entries = factor.entries(v);
      if (!proceed(entries.count)) return;
      for (size_t e = 0; e < entries.count; ++e) {
        int k = entries.later[e];
        L left = algebra.converse(entries.labels[e]);
        matrix.revise(row_of[k], left, matrix, row_of[v], begin, length);
        constrained[k] = true;
      }
    }
    typename Matrix<L>::Batch batch(matrix, begin, length);
    uint64_t changed[kStripBytes / 64];
    for (int v = size - 1; v >= 0; --v) {
      auto entries = factor.entries(v);
      if (!proceed(entries.count)) return;
      for (size_t e = 0; e < entries.count; ++e) {
        int k = entries.later[e];
        if (!constrained[k]) continue;
        if (batch.size() == Matrix<L>::Batch::kCapacity) batch.apply(matrix, row_of[v], changed);
        batch.add(entries.labels[e], row_of[k]);
      }
      if (!batch.size()) continue;
      batch.apply(matrix, row_of[v], changed);
      constrained[v] = true;
    }
  };
  team.run(strips, [&](size_t strip, int worker) {
    try {
      complete_strip(strip, worker);
    } catch (...) {
      stopped = true;
      throw;
    }
  });
  return matrix;
}

}  // namespace helly
