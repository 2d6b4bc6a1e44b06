// All pairs of a network with narrow labels, revised a row at a time.
#pragma once

#include "search_trail.h"
#include "triangulation.h"
#include "vectors.h"

namespace helly::search {

namespace portable {
using V = Portable;
#define HELLY_TARGET
#include "search_rows.inc"
#undef HELLY_TARGET
}  // namespace portable

#if defined(__x86_64__)
namespace avx2 {
using V = Avx2;
#define HELLY_TARGET HELLY_AVX2
#include "search_rows.inc"
#undef HELLY_TARGET
}  // namespace avx2

namespace avx512 {
using V = Avx512;
#define HELLY_TARGET HELLY_AVX512
#include "search_rows.inc"
#undef HELLY_TARGET
}  // namespace avx512
#elif defined(__aarch64__)
namespace neon {
using V = Neon;
#define HELLY_TARGET
#include "search_rows.inc"
#undef HELLY_TARGET
}  // namespace neon
#endif

// Writes target ∩ (left ⋄ source) to `results`, and lists and counts the wanted columns that
// change. A row is a run of blocks, each with one byte plane after another for 64 columns.
using Tighten = size_t (*)(const uint8_t* target, Lookups left, const uint8_t* source,
                           const uint64_t* wanted, size_t blocks, uint8_t* results,
                           int32_t* columns);

template <int Planes>
Tighten active_tighten() {
#if defined(__x86_64__)
  if (active_simd() == Simd::kAvx512) return avx512::tighten<Planes>;
  if (active_simd() == Simd::kAvx2) return avx2::tighten<Planes>;
#elif defined(__aarch64__)
  if (active_simd() == Simd::kNeon) return neon::tighten<Planes>;
#endif
  return portable::tighten<Planes>;
}

// Needs a reversible calculus: revising rows then revises columns too. Given a chordal graph, it
// leaves the pairs outside it universal, since a change costs more than a row operation does.
template <class L>
class DenseStore final : public Store<L> {
 public:
  DenseStore(Trail<L>& trail, int size, const Triangulation* graph, Control& control)
      : Store<L>(trail),
        algebra_(trail.algebra),
        blocks_((size + 63) / 64),
        stride_(64 * sizeof(L) * blocks_),
        cells_(size * stride_, 0),
        results_(stride_),
        columns_(size),
        adjacent_(size * blocks_, graph ? 0 : ~uint64_t{0}) {
    for (int v = 0; graph && v < size; ++v) {
      for (int64_t e = graph->starts[v]; e < graph->starts[v + 1]; ++e) {
        int x = graph->order[v], y = graph->order[graph->later[e]];
        adjacent_[x * blocks_ + y / 64] |= uint64_t{1} << y % 64;
        adjacent_[y * blocks_ + x / 64] |= uint64_t{1} << x % 64;
      }
    }
    trail.pairs.reserve(size * (size - size_t{1}) / 2);
    for (int y = 0; y < size; ++y) {
      write(y, y, algebra_.identity);
      for (int x = 0; x < y; ++x) mirror(trail.pairs[trail.add_pair(x, y)]);
      control.tick(4 * y, kStage);
    }
  }

  int pair(int x, int y) override {
    unsigned low = std::min(x, y), high = std::max(x, y);
    return static_cast<int>(high * (high - 1) / 2 + low);
  }

  bool revise(int pair) override {
    const Pair<L>& state = this->trail_.pairs[pair];
    return revise_row(state.source, state.label, state.target) &&
           revise_row(state.target, algebra_.converse(state.label), state.source);
  }

  void undo(int first) override {
    this->unwind(first, [&](int, const Pair<L>& state) { mirror(state); });
  }

 private:
  static size_t offset(size_t column) { return column + (sizeof(L) - 1) * (column & ~size_t{63}); }

  void write(size_t x, size_t y, L label) {
    uint8_t* cell = &cells_[x * stride_ + offset(y)];
    cell[0] = label & 255;
    if constexpr (sizeof(L) == 2) cell[64] = label >> 8;
  }

  void mirror(const Pair<L>& state) {
    int x = state.source, y = state.target;
    L label = state.label, converse = algebra_.converse(label);
    write(x, y, label);
    write(y, x, converse);
  }

  bool assign(int pair, const L& label, Cause cause, int reason) override {
    if (!this->trail_.record(pair, label, cause, reason)) return false;
    this->trail_.enqueue(pair);
    mirror(this->trail_.pairs[pair]);
    return true;
  }

  bool revise_row(int x, L left, int via) {
    size_t count = tighten_(&cells_[x * stride_], algebra_.lookups(left), &cells_[via * stride_],
                            &adjacent_[x * blocks_], blocks_, results_.data(), columns_.data());
    this->work += 2 + blocks_ + 4 * count;
    for (size_t at = 0; at < count; ++at) {
      int y = columns_[at];
      if (y == x || y == via) continue;
      const uint8_t* cell = &results_[offset(y)];
      L label = cell[0];
      if constexpr (sizeof(L) == 2) label |= cell[64] << 8;
      L converse = algebra_.converse(label);
      if (!this->trail_.record(pair(x, y), x < y ? label : converse, Cause::kPath, via)) {
        return false;
      }
      this->trail_.enqueue(pair(x, y));
      write(x, y, label);
      write(y, x, converse);
    }
    return true;
  }

  const Algebra<L>& algebra_;
  const Tighten tighten_ = active_tighten<sizeof(L)>();
  const size_t blocks_, stride_;
  Array<uint8_t> cells_, results_;
  std::vector<int32_t> columns_;
  std::vector<uint64_t> adjacent_;
};

}  // namespace helly::search
