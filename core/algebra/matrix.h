// A matrix of labels, with the row operations that dense methods are made of.
//
// Rows are padded to a multiple of 64 cells, so that no kernel needs a loop for the remainder.
// Narrow labels lie in byte planes for the SIMD kernels. Wide ones are taken a cell at a time.
#pragma once

#include <cstring>

#include "algebra/algebra.h"
#include "base/control.h"
#include "base/edges.h"
#include "base/team.h"

namespace helly {

template <class L>
class Matrix {
 public:
  using Label = L;

  // The cells of one row, for loops in which the compiler could not keep its address in a register.
  struct Cells {
    uint8_t* bytes;
    size_t plane_stride;

    void prefetch(size_t j) const {
      __builtin_prefetch(bytes + (kNarrow<L> ? j : j * sizeof(L)));
      if (sizeof(L) == 2) __builtin_prefetch(bytes + plane_stride + j);
    }
    L get(size_t j) const {
      assert(j < plane_stride);
      if constexpr (sizeof(L) == 2) {
        return static_cast<L>(bytes[j] | bytes[j + plane_stride] << 8);
      } else {
        return reinterpret_cast<const L*>(bytes)[j];
      }
    }
    void set(size_t j, L label) const {
      assert(j < plane_stride);
      if constexpr (sizeof(L) == 2) {
        bytes[j] = label & 255;
        bytes[j + plane_stride] = label >> 8;
      } else {
        reinterpret_cast<L*>(bytes)[j] = label;
      }
    }
  };

  class Batch;

  // The cells start unset.
  Matrix(const Algebra<L>& algebra, size_t rows, size_t columns, const Control& control)
      : algebra_(&algebra),
        kernels_(&row_kernels(kNarrow<L> ? sizeof(L) : 1)),
        rows_(rows),
        width_(round_up(columns, 64)),
        // A stride that is a large power of two would put a whole column in one cache set.
        stride_(width_ * sizeof(L) + (width_ * sizeof(L) % 1024 ? 0 : kCacheLine)) {
    control.reserve(static_cast<double>(rows) * static_cast<double>(stride_));
    cells_.resize(rows * stride_);
  }

  size_t rows() const { return rows_; }
  size_t width() const { return width_; }       // cells per row, with the padding
  size_t stride() const { return stride_; }     // bytes from one row to the next
  size_t words() const { return width_ / 64; }  // of a set with one bit per cell of a row

  Cells cells(size_t i) const { return {start(i), width_}; }
  L get(size_t i, size_t j) const { return cells(i).get(j); }
  void set(size_t i, size_t j, const L& label) { cells(i).set(j, label); }
  void prefetch(size_t i, size_t j) const { cells(i).prefetch(j); }

  // Intersects a cell with a label, and says whether it changed.
  bool narrow(size_t i, size_t j, const L& label) {
    L old = get(i, j);
    set(i, j, meet(old, label));
    return !within(old, label);
  }

  // Makes a run of cells universal.
  void fill(size_t i, size_t begin, size_t length) {
    assert(begin + length <= width_);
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
    // Two threads that touch a new huge page at once would both clear one, so tasks are large.
    constexpr size_t kBytesPerTask = 16 << 20;
    size_t rows_per_task = std::min(rows_ / team.size(), kBytesPerTask / stride_) + 1;
    team.run_ranges(rows_, rows_per_task, [&](size_t begin, size_t end, int worker) {
      for (size_t i = begin; i < end; ++i) fill(i, 0, width_);
      if (worker == 0) control.poll(kPreparing);
    });
  }

  // Adds the facts in both directions. Returns a fact that leaves its pair no atom, or -1.
  int64_t add_facts(const Edges<L>& edges, Control& control) {
    constexpr size_t kPrefetchDistance = 8;
    for (size_t e = 0; e < edges.count; ++e) {
      if (size_t ahead = e + kPrefetchDistance; ahead < edges.count) {
        prefetch(edges.sources[ahead], edges.targets[ahead]);
        prefetch(edges.targets[ahead], edges.sources[ahead]);
      }
      int i = edges.sources[e];
      int j = edges.targets[e];
      L label = meet(edges.labels[e], i == j ? algebra_->identity : get(i, j));
      if (!label) return static_cast<int64_t>(e);
      if (i == j) continue;
      set(i, j, label);
      set(j, i, algebra_->converse(label));
      control.tick(1, kPreparing);
    }
    return -1;
  }

  void copy_row(size_t i, const Matrix& source, size_t k) {
    assert(source.width_ == width_);
    std::memcpy(start(i), source.start(k), width_ * sizeof(L));
  }

  // Row i &= left ⋄ row k of source, over a run of columns given in multiples of 64.
  void revise(size_t i, const L& left, const Matrix& source, size_t k, size_t begin,
              size_t length) {
    assert(begin + length <= std::min(width_, source.width_));
    if constexpr (kNarrow<L>) {
      kernels_->revise(row(i, begin), algebra_->lookups(left), source.row(k, begin), length);
    } else {
      for (size_t j = begin; j < begin + length; ++j) {
        narrow(i, j, algebra_->compose(left, source.get(k, j)));
      }
    }
  }

  // Row i = left ⋄ row k of source, over the first columns. Marks and counts the constrained.
  size_t compose(size_t i, const L& left, const Matrix& source, size_t k, size_t length,
                 uint64_t* bits) {
    assert(length <= std::min(width_, source.width_));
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

  // The number of constrained pairs i < j of a square matrix that equals its converse.
  size_t count_pairs() const {
    std::vector<uint64_t> bits(words());
    size_t count = 0;
    for (size_t i = 0; i < rows_; ++i) {
      count += constrained(i, bits.data());
      count -= bits[i / 64] >> i % 64 & 1;                                       // the diagonal
      if (rows_ % 64) count -= __builtin_popcountll(bits.back() >> rows_ % 64);  // the padding
    }
    return count / 2;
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
  uint8_t* start(size_t i) const {
    assert(i < rows_);
    return const_cast<uint8_t*>(cells_.data()) + i * stride_;
  }
  Row row(size_t i, size_t begin = 0) const { return {start(i) + begin, width_}; }

  // Marks and counts the columns that pass a test.
  template <class Test>
  static size_t mark(size_t length, uint64_t* bits, Test test) {
    size_t count = 0;
    std::fill_n(bits, length / 64, 0);
    for (size_t j = 0; j < length; ++j) {
      if (!test(j)) continue;
      bits[j / 64] |= bit_of(j);
      ++count;
    }
    return count;
  }

  const Algebra<L>* algebra_;
  const RowKernels* kernels_;
  size_t rows_, width_, stride_;
  Array<uint8_t> cells_;
};

// Terms left ⋄ row k of a matrix, to intersect a row of the same width with. Taking them all in one
// pass reads and writes the target once, instead of once per term.
template <class L>
class Matrix<L>::Batch {
 public:
  static constexpr size_t kCapacity = 64;

  Batch(const Matrix& source, size_t begin, size_t length)
      : source_(source), begin_(begin), length_(length) {
    assert(begin + length <= source.width());
  }

  size_t size() const { return count_; }

  void add(const L& left, size_t k) {
    assert(count_ < kCapacity);
    if constexpr (kNarrow<L>) {
      Lookups lookups = source_.algebra_->lookups(left);
      if constexpr (sizeof(L) == 2) {
        uint8_t united[kLeftBytes];  // a local cannot alias the lookups, so the loop is vectorised
        for (size_t at = 0; at < kLeftBytes; ++at) united[at] = lookups.low[at] | lookups.high[at];
        std::memcpy(lefts_[count_], united, kLeftBytes);
        lookups.low = lefts_[count_];
      }
      terms_[count_++] = {lookups.low, source_.start(k) + begin_};
    } else {
      std::memcpy(lefts_[count_], &left, sizeof(L));
      terms_[count_++].source = source_.start(k) + begin_ * sizeof(L);
    }
  }

  // Revises row i of the target, marks the cells that change, and empties the batch.
  void apply(Matrix& target, size_t i, uint64_t* changed) {
    assert(target.width() == source_.width());
    size_t count = std::exchange(count_, 0);
    if constexpr (kNarrow<L>) {
      source_.kernels_->revise_all(target.row(i, begin_), terms_, count, length_, changed);
    } else {
      mark(length_, changed, [&](size_t j) {
        L bound = source_.algebra_->full;
        for (size_t t = 0; t < count; ++t) {
          L left;
          std::memcpy(&left, lefts_[t], sizeof(L));
          bound &= source_.algebra_->compose(left, reinterpret_cast<const L*>(terms_[t].source)[j]);
        }
        return target.narrow(i, begin_ + j, bound);
      });
    }
  }

 private:
  // Room for a left operand: its united lookups, or a wide label itself.
  static constexpr size_t kLeftBytes = lookup_bytes(2);
  static_assert(sizeof(L) <= kLeftBytes);

  const Matrix& source_;
  size_t begin_, length_;
  size_t count_ = 0;
  Revision terms_[kCapacity];
  alignas(kCacheLine) uint8_t lefts_[kCapacity][kLeftBytes];
};

}  // namespace helly
