// Path consistency on a matrix: Floyd–Warshall sweeps of row_i &= R_ik ⋄ row_k.
//
// Invariant: a triangle through pivot k can be unrevised only if a cell of row k in it is dirty,
// or will be once column k is mirrored into row k. Pivots go in blocks of 64, so a row takes all
// of a block's revisions while it is in the cache, and no two threads write one row.
#pragma once

#include <atomic>

#include "algebra/matrix.h"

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
      scratch_.push_back({Matrix<L>(algebra, 1, size_, control), Array<uint64_t>(words_ + 8),
                          Array<Update>(kMostWaiting + size_)});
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
  static constexpr size_t kScatterShare = kNarrow<L> ? 128 / sizeof(L) : 1;

  static constexpr size_t kMostWaiting = 64;

  struct Update {
    int32_t row, column;
    L label;
  };

  struct alignas(64) Scratch {
    Matrix<L> composed;
    Array<uint64_t> bits;
    Array<Update> updates;  // scattered results, waiting while their cells are fetched
    size_t waiting = 0, cells = 0;
  };

  void poll() {
    try {
      control_.poll("path consistency", first_sweep_ ? static_cast<double>(block_) / words_ : -1);
    } catch (...) {
      failed_ = true;  // so that the other threads stop within a row
      throw;
    }
  }

  uint64_t real_columns(size_t word) const {
    return size_ >= 64 * (word + 1) ? ~uint64_t{0} : (uint64_t{1} << size_ % 64) - 1;
  }

  // A single sweep needs each pivot revised by those before it. Where changes are tracked, the
  // next sweep catches up on that, so threads can take a block's pivots side by side.
  bool pivots_at_once() const { return tracking_ && team_.size() > 1 && size_ > 128; }

  // Brings each row of the block up to date and takes it as a pivot. Counts the revisions due.
  size_t prepare_block() {
    if (tracking_) mirror_block();
    size_t revisions = 0;
    std::fill(todo_.begin() + std::min<size_t>(64, size_ - 64 * block_) * words_, todo_.end(), 0);
    if (pivots_at_once()) {
      std::atomic<size_t> total{0};
      team_.run(16, [&](size_t part, int worker) {
        for (size_t p = 4 * part; p < 4 * part + 4 && 64 * block_ + p < size_; ++p) {
          total += take_pivot(p, worker);
        }
      });
      return total;
    }
    for (size_t p = 0; p < 64 && 64 * block_ + p < size_; ++p) {
      uint64_t earlier = 0;
      for (size_t q = 0; q < p; ++q) earlier |= (todo_[q * words_ + block_] >> p & 1) << q;
      revise_row(64 * block_ + p, earlier, 0);
      apply_updates(scratch_[0]);
      revisions += take_pivot(p, 0);
    }
    return revisions;
  }

  // Each group of 64 columns is one tile of the block's rows, and reads only its mirror tile.
  void mirror_block() {
    if (first_sweep_ && algebra_.reversible) return;
    uint64_t* changed = &unmirrored_[block_ * size_];
    for_each_group(size_ > 512, [&](size_t group, int) {
      size_t first = 64 * group, end = std::min(size_, first + 64), base = 64 * block_;
      if (std::all_of(changed + first, changed + end, [](uint64_t bits) { return !bits; })) return;
      uint64_t narrowed[64] = {};
      for (size_t i = first; i < end; ++i) {
        if (changed[i]) matrix_.prefetch(i, base);
      }
      const auto top = matrix_.cells(base);
      const size_t stride = matrix_.stride();
      for (size_t i = first; i < end; ++i) {
        const auto own = matrix_.cells(i);
        for (uint64_t bits = std::exchange(changed[i], 0); bits; bits &= bits - 1) {
          size_t p = __builtin_ctzll(bits);
          const typename Matrix<L>::Cells mirror{top.bytes + p * stride, top.gap};
          L old = mirror.get(i), label = meet(old, algebra_.converse(own.get(base + p)));
          mirror.set(i, label);
          narrowed[p] |= uint64_t{label != old} << i % 64;
        }
      }
      for (size_t p = 0; p < 64; ++p) {
        if (narrowed[p]) dirty_[(base + p) * words_ + group] |= narrowed[p];
      }
    });
  }

  template <class Task>
  void for_each_group(bool worth_threads, Task task) {
    // Neighbouring groups share cache lines of the bit matrices, so they go to one thread.
    size_t share = std::clamp<size_t>(words_ / (8 * team_.size()), 1, kNarrow<L> ? 8 : 1);
    if (worth_threads) {
      return team_.run((words_ + share - 1) / share, [&](size_t part, int worker) {
        for (size_t g = part * share; g < std::min(words_, (part + 1) * share); ++g)
          task(g, worker);
      });
    }
    for (size_t group = 0; group < words_; ++group) task(group, 0);
  }

  size_t take_pivot(size_t p, int worker) {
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
    uint64_t* constrained = scratch_[worker].bits.data();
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
    const auto from = pivots_.cells(p), to = packed_.cells(p);
    for (size_t w = 0, words = words_; w < words; ++w) {
      for (uint64_t bits = constrained[w]; bits; bits &= bits - 1, ++count) {
        size_t j = 64 * w + __builtin_ctzll(bits);
        to.set(count, from.get(j));
        columns[count] = static_cast<int32_t>(j);
      }
    }
    packed_length_[p] = (count + 63) / 64 * 64;
    packed_.fill(p, count, packed_length_[p] - count);
  }

  void revise_rows(size_t revisions) {
    auto revise_group = [&](size_t group, int worker) {
      uint64_t pivots_of[64] = {};
      for (size_t p = 0; p < 64; ++p) {
        for_each_bit(&todo_[p * words_ + group], 1, [&](int row) {
          if (group != block_ || static_cast<size_t>(row) < p || pivots_at_once())
            pivots_of[row] |= uint64_t{1} << p;
        });
      }
      for (size_t row = 0; row < 64 && !failed_; ++row) {
        revise_row(64 * group + row, pivots_of[row], worker);
      }
      apply_updates(scratch_[worker]);
    };
    for_each_group(revisions * (words_ + 16) * sizeof(L) > 1 << 12, revise_group);
  }

  void revise_row(size_t i, uint64_t pivots, int worker) {
    if (!pivots) return;
    Scratch& scratch = scratch_[worker];
    uint64_t* bits = scratch.bits.data();
    typename Matrix<L>::Batch batch(pivots_, 0, matrix_.width());
    for (; pivots; pivots &= pivots - 1) {
      size_t p = __builtin_ctzll(pivots);
      L left = algebra_.converse(pivots_.get(p, i));
      if (!left) return failed_.store(true);
      if (size_t length = packed_length_[p]) {
        scratch.cells += length;
        size_t count = scratch.composed.compose(0, left, packed_, p, length, bits);
        if (count * kScatterShare <= size_) {
          if (count) scatter(i, p, scratch);
          continue;
        }
      }
      batch.add(left, p);
    }
    if (batch.size()) {
      scratch.cells += batch.size() * matrix_.width();
      batch.apply(matrix_, i, bits);
      bits[words_ - 1] &= real_columns(words_ - 1);
      for (size_t w = 0; tracking_ && w < words_; ++w) {
        if (bits[w]) mark(i, w, bits[w]);
      }
    }
    if (worker == 0 && (!kNarrow<L> || i % 64 == 0)) poll();
  }

  void scatter(size_t i, size_t p, Scratch& scratch) {
    const auto from = scratch.composed.cells(0), to = matrix_.cells(i);
    const int32_t* columns = &columns_[p * packed_.width()];
    Update* next = &scratch.updates[scratch.waiting];
    for (size_t w = 0, words = packed_length_[p] / 64; w < words; ++w) {
      for (uint64_t bits = scratch.bits[w]; bits; bits &= bits - 1) {
        size_t at = 64 * w + __builtin_ctzll(bits);
        to.prefetch(columns[at]);
        *next++ = {static_cast<int32_t>(i), columns[at], from.get(at)};
      }
    }
    scratch.waiting = next - scratch.updates.data();
    if (scratch.waiting >= kMostWaiting) apply_updates(scratch);
  }

  void apply_updates(Scratch& scratch) {
    const Update *update = scratch.updates.data(),
                 *end = update + std::exchange(scratch.waiting, 0);
    for (; update != end; ++update) {
      size_t i = update->row, j = update->column;
      const auto cells = matrix_.cells(i);
      L old = cells.get(j), label = meet(old, update->label);
      if (label == old) continue;
      cells.set(j, label);
      if (tracking_) mark(i, j / 64, uint64_t{1} << j % 64);
    }
  }

  // A first sweep keeps the matrix symmetric, and will take later rows whole anyway.
  void mark(size_t i, size_t word, uint64_t changed) {
    bool mirror = !first_sweep_ || !algebra_.reversible;
    if (mirror || i < 64 * (block_ + 1)) dirty_[i * words_ + word] |= changed;
    if (mirror) unmirrored_[word * size_ + i] |= changed;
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
