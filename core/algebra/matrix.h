// A matrix of labels, with the row operations that dense methods are made of.
#pragma once

#include <cstring>

#include "algebra/algebra.h"
#include "base/control.h"
#include "base/edges.h"

namespace helly {

// Rows are padded to a multiple of 64 cells. Narrow labels lie in byte planes for the SIMD kernels.
// The cells start unset.
template <class L>
class Matrix {
 public:
  Matrix(const Algebra<L>& algebra, size_t rows, size_t columns, const Control& control)
      : algebra_(&algebra),
        kernels_(&row_kernels(kNarrow<L> ? sizeof(L) : 1)),
        rows_(rows),
        width_((columns + 63) / 64 * 64),
        // A stride that is a large power of two would put a whole column in one cache set.
        stride_(width_ * sizeof(L) + (width_ * sizeof(L) % 1024 ? 0 : 64)) {
    control.reserve(static_cast<double>(rows) * static_cast<double>(stride_));
    cells_.resize(rows * stride_);
  }

  size_t rows() const { return rows_; }
  size_t width() const { return width_; }
  size_t stride() const { return stride_; }
  size_t words() const { return width_ / 64; }

  L get(size_t i, size_t j) const { return cells(i).get(j); }
  void set(size_t i, size_t j, const L& label) { cells(i).set(j, label); }

  void prefetch(size_t i, size_t j) const { cells(i).prefetch(j); }

  // Intersects a cell with a label, and says whether it changed.
  bool narrow(size_t i, size_t j, const L& label) {
    L old = get(i, j);
    set(i, j, meet(old, label));
    return !within(old, label);
  }

  void fill(size_t i, size_t begin, size_t length) {
    if constexpr (kNarrow<L>) {
      for (size_t plane = 0; plane < sizeof(L); ++plane) {
        std::memset(start(i) + plane * width_ + begin, algebra_->full >> 8 * plane, length);
      }
    } else {
      std::fill_n(reinterpret_cast<L*>(start(i)) + begin, length, algebra_->full);
    }
  }

  // Makes every cell universal.
  void fill(Team& team, Control& control) {
    // Two threads that touch a new huge page at once would both clear one, so shares are large.
    size_t share = std::min(rows_ / team.size(), (size_t{16} << 20) / stride_) + 1;
    team.run((rows_ + share - 1) / share, [&](size_t part, int worker) {
      for (size_t i = part * share; i < std::min(rows_, (part + 1) * share); ++i) {
        fill(i, 0, width_);
      }
      if (worker == 0) control.poll("preparing");
    });
  }

  // States the facts in both directions. Returns a fact that leaves its pair no atom, or -1.
  int64_t state(const Edges<L>& edges, Control& control) {
    for (size_t e = 0; e < edges.count; ++e) {
      if (size_t ahead = e + 8; ahead < edges.count) {
        prefetch(edges.sources[ahead], edges.targets[ahead]);
        prefetch(edges.targets[ahead], edges.sources[ahead]);
      }
      int i = edges.sources[e], j = edges.targets[e];
      L label = meet(edges.labels[e], i == j ? algebra_->identity : get(i, j));
      if (!label) return static_cast<int64_t>(e);
      if (i == j) continue;
      set(i, j, label);
      set(j, i, algebra_->converse(label));
      control.tick(1, "preparing");
    }
    return -1;
  }

  void copy_row(size_t i, const Matrix& source, size_t k) {
    std::memcpy(start(i), source.start(k), width_ * sizeof(L));
  }

  // Row i &= left ⋄ row k of source, over a run of columns given in multiples of 64.
  void revise(size_t i, const L& left, const Matrix& source, size_t k, size_t begin,
              size_t length) {
    if constexpr (kNarrow<L>) {
      kernels_->revise(row(i, begin), algebra_->lookups(left), source.row(k, begin), length);
    } else {
      for (size_t j = begin; j < begin + length; ++j) {
        narrow(i, j, algebra_->compose(left, source.get(k, j)));
      }
    }
  }

  // Terms left ⋄ row k of a matrix, to intersect a row of the same width with, all in one pass.
  class Batch {
   public:
    static constexpr size_t kCapacity = 64;

    Batch(const Matrix& source, size_t begin, size_t length)
        : source_(source), begin_(begin), length_(length) {}

    size_t size() const { return count_; }

    void add(const L& left, size_t k) {
      if constexpr (kNarrow<L>) {
        Lookups lookups = source_.algebra_->lookups(left);
        if constexpr (sizeof(L) == 2) {
          uint8_t united[128];
          for (int at = 0; at < 128; ++at) united[at] = lookups.low[at] | lookups.high[at];
          lookups.low = static_cast<uint8_t*>(std::memcpy(lefts_[count_], united, 128));
        }
        terms_[count_++] = {lookups.low, source_.start(k) + begin_};
      } else {
        std::memcpy(lefts_[count_], &left, sizeof(L));
        terms_[count_++].source = source_.start(k) + begin_ * sizeof(L);
      }
    }

    // Revises row i of the target, marks the cells that change, and empties the batch.
    void apply(Matrix& target, size_t i, uint64_t* changed) {
      size_t count = std::exchange(count_, 0);
      if constexpr (kNarrow<L>) {
        source_.kernels_->revise_all(target.row(i, begin_), terms_, count, length_, changed);
      } else {
        mark(length_, changed, [&](size_t j) {
          L bound = source_.algebra_->full, left;
          for (size_t t = 0; t < count; ++t) {
            std::memcpy(&left, lefts_[t], sizeof(L));
            bound &=
                source_.algebra_->compose(left, reinterpret_cast<const L*>(terms_[t].source)[j]);
          }
          return target.narrow(i, begin_ + j, bound);
        });
      }
    }

   private:
    const Matrix& source_;
    size_t begin_, length_, count_ = 0;
    Revision terms_[kCapacity];
    alignas(64) uint8_t lefts_[kCapacity][128];
  };

  // The cells of one row, for loops in which the compiler could not keep its address in a register.
  struct Cells {
    uint8_t* bytes;
    size_t gap;

    void prefetch(size_t j) const {
      __builtin_prefetch(bytes + (kNarrow<L> ? j : j * sizeof(L)));
      if (sizeof(L) == 2) __builtin_prefetch(bytes + gap + j);
    }
    L get(size_t j) const {
      if constexpr (sizeof(L) == 2) {
        return static_cast<L>(bytes[j] | bytes[j + gap] << 8);
      } else {
        return reinterpret_cast<const L*>(bytes)[j];
      }
    }
    void set(size_t j, L label) const {
      if constexpr (sizeof(L) == 2) {
        bytes[j] = label & 255;
        bytes[j + gap] = label >> 8;
      } else {
        reinterpret_cast<L*>(bytes)[j] = label;
      }
    }
  };
  Cells cells(size_t i) const { return {start(i), width_}; }

  // Row i = left ⋄ row k of source, over the first columns. Marks and counts the constrained.
  size_t compose(size_t i, const L& left, const Matrix& source, size_t k, size_t length,
                 uint64_t* bits) {
    if constexpr (kNarrow<L>) {
      return kernels_->compose(row(i), algebra_->lookups(left), source.row(k), length,
                               algebra_->full, bits);
    } else {
      return mark(length, bits, [&](size_t j) {
        set(i, j, algebra_->compose(left, source.get(k, j)));
        return get(i, j) != algebra_->full;
      });
    }
  }

  // Marks and counts the cells of a row that are not universal.
  size_t constrained(size_t i, uint64_t* bits) const {
    if constexpr (kNarrow<L>) {
      return kernels_->constrained(row(i), width_, algebra_->full, bits);
    } else {
      return mark(width_, bits, [&](size_t j) { return get(i, j) != algebra_->full; });
    }
  }

  // Calls visit(i, j) for each constrained pair i < j of a square matrix.
  template <class Visit>
  void for_each_pair(Visit visit) const {
    std::vector<uint64_t> bits(words());
    for (size_t i = 0; i < rows_; ++i) {
      constrained(i, bits.data());
      for_each_bit(bits.data() + i / 64, words() - i / 64, [&](size_t offset) {
        size_t j = i / 64 * 64 + offset;
        if (j > i && j < rows_) visit(i, j);
      });
    }
  }

 private:
  uint8_t* start(size_t i) const { return const_cast<uint8_t*>(cells_.data()) + i * stride_; }
  Row row(size_t i, size_t begin = 0) const { return {start(i) + begin, width_}; }

  template <class Test>
  static size_t mark(size_t length, uint64_t* bits, Test test) {
    size_t count = 0;
    std::fill_n(bits, length / 64, 0);
    for (size_t j = 0; j < length; ++j) {
      if (test(j)) bits[j / 64] |= uint64_t{1} << j % 64, ++count;
    }
    return count;
  }

  const Algebra<L>* algebra_;
  const RowKernels* kernels_;
  size_t rows_, width_, stride_;
  Array<uint8_t> cells_;
};

}  // namespace helly
