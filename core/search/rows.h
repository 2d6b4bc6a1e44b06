// A square of narrow labels, and the row operation that tells which of them must shrink.
//
// It needs the converse law: revising rows then revises columns too. Cells that are not joined stay
// universal, which saves much, since a change costs more than a row operation does.
#pragma once

#include "search/trail.h"

namespace helly::search {

// A row is a run of blocks, each with one byte plane after another for 64 columns.
template <class L>
class Rows {
 public:
  Rows(const Algebra<L>& algebra, size_t size, Control& control)
      : algebra_(algebra),
        blocks_(divide_up(size, 64)),
        stride_(64 * sizeof(L) * blocks_),
        cells_(size * stride_),
        results_(stride_),
        columns_(size),
        joined_(size * blocks_) {
    assert(algebra.converse_law);
    for (size_t at = 0; at < cells_.size(); at += 64) {
      size_t plane = at / 64 % sizeof(L);
      std::fill_n(&cells_[at], 64, algebra.full >> 8 * plane & 255);
      control.tick(2, kSearching);
    }
    for (size_t x = 0; x < size; ++x) write(x, x, algebra.identity);
  }

  // Lets revisions narrow a pair.
  void join(size_t x, size_t y) {
    assert(x != y);
    joined_[x * blocks_ + y / 64] |= bit_of(y);
    joined_[y * blocks_ + x / 64] |= bit_of(x);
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
    assert(left == read(&cells_[x * stride_], via));
    size_t count =
        list_revisions_(&cells_[x * stride_], algebra_.lookups(left), &cells_[via * stride_],
                        &joined_[x * blocks_], blocks_, results_.data(), columns_.data());
    work += 2 + blocks_ + 4 * count;
    for (size_t at = 0; at < count; ++at) {
      int y = columns_[at];
      L label = read(results_.data(), y);
      if (y != via && !shrink(y, label)) return false;
    }
    return true;
  }

 private:
  static size_t offset(size_t column) { return column + (sizeof(L) - 1) * (column & ~size_t{63}); }

  static L read(const uint8_t* row, size_t y) {
    const uint8_t* cell = row + offset(y);
    L label = cell[0];
    if constexpr (sizeof(L) == 2) label |= cell[64] << 8;
    return label;
  }

  void write(size_t x, size_t y, L label) {
    uint8_t* cell = &cells_[x * stride_ + offset(y)];
    cell[0] = label & 255;
    if constexpr (sizeof(L) == 2) cell[64] = label >> 8;
  }

  const Algebra<L>& algebra_;
  const decltype(RowKernels::list_revisions) list_revisions_ =
      row_kernels(sizeof(L)).list_revisions;
  const size_t blocks_, stride_;
  Array<uint8_t> cells_, results_;
  std::vector<int32_t> columns_;
  std::vector<uint64_t> joined_;  // [row][block]
};

}  // namespace helly::search
