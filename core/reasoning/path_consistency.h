// Path consistency on a matrix: Floyd–Warshall sweeps of row_i &= R_ik ⋄ row_k.
//
// Invariant: a triangle through pivot k can be unrevised only if a cell of row k in it is dirty,
// or will be once column k is mirrored into row k. Pivots go in blocks of 64, so a row takes all
// of a block's revisions while it is in the cache, and no two threads write one row.
#pragma once

#include <atomic>

#include "matrix.h"

namespace helly {

template <class L>
class PathConsistency {
 public:
  // The matrix must be square, with each cell the converse of its mirror.
  PathConsistency(const Algebra<L>& algebra, Matrix<L>& matrix, Team& team, Control& control)
      : algebra_(algebra),
        matrix_(matrix),
        team_(team),
        control_(control),
        size_(matrix.rows()),
        words_(matrix.words()),
        pivots_(algebra, std::min<size_t>(64, size_), size_, control),
        packed_(algebra, pivots_.rows(), size_ / kPackedShare + 1, control),
        columns_(pivots_.rows() * packed_.width()),
        todo_(64 * words_) {
    for (int worker = 0; worker < team.size(); ++worker) {
      scratch_.push_back({Matrix<L>(algebra, 2, size_, control), Array<uint64_t>(words_ + 8)});
    }
  }

  // Closes the matrix, or returns false on an empty label. Over a distributive subalgebra one
  // sweep reaches the fixed point.
  bool close(bool distributive) {
    tracking_ = !distributive;
    if (tracking_) {
      control_.reserve(16.0 * size_ * words_);
      dirty_.assign(size_ * words_, 0);
      unmirrored_.assign(size_ * words_, 0);
    }
    for (first_sweep_ = true;; first_sweep_ = false) {
      bool worked = false;
      for (block_ = 0; block_ < words_; ++block_) {
        size_t revisions = prepare_block();
        if (revisions) revise_rows(revisions);
        if (failed_) return false;
        worked |= revisions > 0;
        poll();
      }
      if (!tracking_ || !worked) return true;
    }
  }

  // Cells that went through the row kernel.
  double cells() const {
    double total = 0;
    for (const Scratch& scratch : scratch_) total += scratch.cells;
    return total;
  }

 private:
  // A pivot with at most 1 / kPackedShare of its cells constrained also keeps those side by side.
  // Results are scattered from there when at most 1 / kScatterShare of a row is constrained.
  static constexpr size_t kPackedShare = kNarrow<L> ? 4 : 1;
  static constexpr size_t kScatterShare = kNarrow<L> ? 64 / sizeof(L) : 1;
  static constexpr size_t kBefore = 0, kComposed = 1;

  struct alignas(64) Scratch {
    Matrix<L> rows;
    Array<uint64_t> bits;
    size_t cells = 0;
  };

  void poll() {
    control_.poll("path consistency", first_sweep_ ? static_cast<double>(block_) / words_ : -1);
  }

  uint64_t real_columns(size_t word) const {
    return size_ >= 64 * (word + 1) ? ~uint64_t{0} : (uint64_t{1} << size_ % 64) - 1;
  }

  // Brings each row of the block up to date and takes it as a pivot. Counts the revisions due.
  size_t prepare_block() {
    if (tracking_) mirror_block();
    size_t revisions = 0;
    std::fill(todo_.begin(), todo_.end(), 0);
    for (size_t p = 0; p < 64 && 64 * block_ + p < size_; ++p) {
      uint64_t earlier = 0;
      for (size_t q = 0; q < p; ++q) earlier |= (todo_[q * words_ + block_] >> p & 1) << q;
      revise_row(64 * block_ + p, earlier, 0);
      revisions += take_pivot(p);
    }
    return revisions;
  }

  void mirror_block() {
    uint64_t* changed = &unmirrored_[block_ * size_];
    for (size_t i = 0; i < size_; ++i) {
      for_each_bit(changed + i, 1, [&](int p) {
        size_t k = 64 * block_ + p;
        uint64_t narrowed = matrix_.narrow(k, i, algebra_.converse(matrix_.get(i, k)));
        dirty_[k * words_ + i / 64] |= narrowed << i % 64;
      });
      changed[i] = 0;
    }
  }

  size_t take_pivot(size_t p) {
    size_t k = 64 * block_ + p;
    uint64_t* todo = &todo_[p * words_];
    bool any = first_sweep_;
    if (tracking_) {
      uint64_t* dirty = &dirty_[k * words_];
      dirty[block_] &= ~(uint64_t{1} << p);
      for (size_t w = 0; w < words_; ++w) any |= (todo[w] = std::exchange(dirty[w], 0)) != 0;
    }
    if (!any) return 0;

    pivots_.copy_row(p, matrix_, k);
    pivots_.set(p, k, algebra_.absorbing ? algebra_.full : algebra_.identity);
    uint64_t* constrained = scratch_[0].bits.data();
    size_t degree = size_;
    if (algebra_.absorbing) {
      degree = pivots_.constrained(p, constrained);
    } else {
      for (size_t w = 0; w < words_; ++w) constrained[w] = real_columns(w);
      constrained[block_] &= ~(uint64_t{1} << p);
    }
    // Revising only the rows of dirty cells leaves the mirror image to the converse law.
    if (first_sweep_ || !algebra_.reversible) std::copy_n(constrained, words_, todo);

    packed_length_[p] = 0;
    if (algebra_.absorbing && degree * kPackedShare <= size_) pack(p, constrained);
    size_t revisions = 0;
    for (size_t w = 0; w < words_; ++w) revisions += todo[w] ? __builtin_popcountll(todo[w]) : 0;
    return revisions;
  }

  void pack(size_t p, const uint64_t* constrained) {
    size_t count = 0;
    int32_t* columns = &columns_[p * packed_.width()];
    for_each_bit(constrained, words_, [&](int j) {
      packed_.set(p, count, pivots_.get(p, j));
      columns[count++] = j;
    });
    packed_length_[p] = (count + 63) / 64 * 64;
    packed_.fill(p, count, packed_length_[p] - count);
  }

  void revise_rows(size_t revisions) {
    auto revise_group = [&](size_t group, int worker) {
      uint64_t pivots_of[64] = {};
      for (size_t p = 0; p < 64; ++p) {
        for_each_bit(&todo_[p * words_ + group], 1, [&](int row) {
          if (group != block_ || static_cast<size_t>(row) < p) pivots_of[row] |= uint64_t{1} << p;
        });
      }
      for (size_t row = 0; row < 64 && !failed_; ++row) {
        revise_row(64 * group + row, pivots_of[row], worker);
      }
    };
    if (revisions * words_ * sizeof(L) < 1 << 14) {
      for (size_t group = 0; group < words_; ++group) revise_group(group, 0);
    } else {
      team_.run(words_, revise_group);
    }
  }

  void revise_row(size_t i, uint64_t pivots, int worker) {
    if (!pivots) return;
    Scratch& scratch = scratch_[worker];
    uint64_t* bits = scratch.bits.data();
    // A first sweep keeps the matrix symmetric, and will take later rows whole anyway.
    bool mirror = tracking_ && !(first_sweep_ && algebra_.reversible);
    bool track = mirror || (tracking_ && i < 64 * (block_ + 1)), saved = false;
    auto mark = [&](size_t word, uint64_t changed) {
      dirty_[i * words_ + word] |= changed;
      if (mirror) unmirrored_[word * size_ + i] |= changed;
    };

    for_each_bit(&pivots, 1, [&](size_t p) {
      L left = algebra_.converse(pivots_.get(p, i));
      if (!left) return failed_.store(true);
      if (size_t length = packed_length_[p]) {
        scratch.cells += length;
        size_t count = scratch.rows.compose(kComposed, left, packed_, p, length, bits);
        if (count * kScatterShare <= size_) {
          const int32_t* columns = &columns_[p * packed_.width()];
          for_each_bit(bits, length / 64, [&](int at) {
            size_t j = columns[at];
            uint64_t narrowed = matrix_.narrow(i, j, scratch.rows.get(kComposed, at));
            if (track && narrowed) mark(j / 64, narrowed << j % 64);
          });
          return;
        }
      }
      if (track && !std::exchange(saved, true)) scratch.rows.copy_row(kBefore, matrix_, i);
      matrix_.revise(i, left, pivots_, p, 0, matrix_.width());
      scratch.cells += matrix_.width();
    });

    if (saved && matrix_.differences(i, scratch.rows, kBefore, bits)) {
      bits[words_ - 1] &= real_columns(words_ - 1);
      for (size_t w = 0; w < words_; ++w) mark(w, bits[w]);
    }
    if (worker == 0 && (!kNarrow<L> || i % 64 == 0)) poll();
  }

  const Algebra<L>& algebra_;
  Matrix<L>& matrix_;
  Team& team_;
  Control& control_;
  size_t size_, words_, block_ = 0;
  bool tracking_ = false, first_sweep_ = true;
  std::atomic<bool> failed_{false};

  Matrix<L> pivots_, packed_;  // the block's rows as they were when taken
  Array<int32_t> columns_;     // where each packed cell came from
  size_t packed_length_[64] = {};
  Array<uint64_t> todo_;        // [pivot][word]: the rows that it revises
  Array<uint64_t> dirty_;       // [row][word]: cells changed since the row was a pivot
  Array<uint64_t> unmirrored_;  // [word][row]: cells changed since their column was mirrored
  std::vector<Scratch> scratch_;
};

}  // namespace helly
