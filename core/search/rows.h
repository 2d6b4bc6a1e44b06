// A square of narrow labels, and the row operation that tells which of them must shrink.
#pragma once

#include "search/trail.h"
#include "simd/vectors.h"

namespace helly::search {

namespace portable {
using V = Portable;
#define HELLY_TARGET
#include "search/rows.inc"
#undef HELLY_TARGET
}  // namespace portable

#if defined(__x86_64__)
namespace avx2 {
using V = Avx2;
#define HELLY_TARGET HELLY_AVX2
#include "search/rows.inc"
#undef HELLY_TARGET
}  // namespace avx2

namespace avx512 {
using V = Avx512;
#define HELLY_TARGET HELLY_AVX512
#include "search/rows.inc"
#undef HELLY_TARGET
}  // namespace avx512
#elif defined(__aarch64__)
namespace neon {
using V = Neon;
#define HELLY_TARGET
#include "search/rows.inc"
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

// Needs a reversible calculus: revising rows then revises columns too. Cells that are not joined
// stay universal, which saves much, since a change costs more than a row operation does.
template <class L>
class Rows {
 public:
  Rows(const Algebra<L>& algebra, size_t size, Control& control)
      : algebra_(algebra),
        blocks_((size + 63) / 64),
        stride_(64 * sizeof(L) * blocks_),
        cells_(size * stride_),
        results_(stride_),
        columns_(size),
        joined_(size * blocks_) {
    for (size_t at = 0; at < cells_.size(); at += 64) {
      std::fill_n(&cells_[at], 64, algebra.full >> 8 * (at / 64 % sizeof(L)) & 255);
      control.tick(2, kStage);
    }
    for (size_t x = 0; x < size; ++x) write(x, x, algebra.identity);
  }

  void join(size_t x, size_t y) {
    joined_[x * blocks_ + y / 64] |= uint64_t{1} << y % 64;
    joined_[y * blocks_ + x / 64] |= uint64_t{1} << x % 64;
  }

  void set(size_t x, size_t y, L label) {
    L converse = algebra_.converse(label);
    write(x, y, label);
    write(y, x, converse);
  }

  // Calls shrink(y, label) for each joined cell of row x that `left` ⋄ row `via` narrows, in the
  // order of the columns, until it says false.
  template <class Shrink>
  bool revise(int x, L left, int via, size_t& work, Shrink shrink) {
    size_t count = tighten_(&cells_[x * stride_], algebra_.lookups(left), &cells_[via * stride_],
                            &joined_[x * blocks_], blocks_, results_.data(), columns_.data());
    work += 2 + blocks_ + 4 * count;
    for (size_t at = 0; at < count; ++at) {
      int y = columns_[at];
      const uint8_t* cell = &results_[offset(y)];
      L label = cell[0];
      if constexpr (sizeof(L) == 2) label |= cell[64] << 8;
      if (y != via && !shrink(y, label)) return false;
    }
    return true;
  }

 private:
  static size_t offset(size_t column) { return column + (sizeof(L) - 1) * (column & ~size_t{63}); }

  void write(size_t x, size_t y, L label) {
    uint8_t* cell = &cells_[x * stride_ + offset(y)];
    cell[0] = label & 255;
    if constexpr (sizeof(L) == 2) cell[64] = label >> 8;
  }

  const Algebra<L>& algebra_;
  const Tighten tighten_ = active_tighten<sizeof(L)>();
  const size_t blocks_, stride_;
  Array<uint8_t> cells_, results_;
  std::vector<int32_t> columns_;
  std::vector<uint64_t> joined_;
};

}  // namespace helly::search
