// Path consistency on a matrix: Floyd–Warshall sweeps of row_i &= R_ik ⋄ row_k.
//
// Invariant: a triangle through pivot k can be unrevised only if a cell of row k in it is dirty,
// or will be once column k is mirrored into row k. Pivots go in blocks of 64, so a row takes all
// of a block's revisions while it is in the cache, and no two threads write one row.
//
// Below, k is a pivot, p is its place in the block, and a group is 64 rows or columns.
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
        packed_columns_(pivots_.rows() * packed_.width()),
        rows_due_(64 * words_) {
    assert(matrix.width() == round_up(size_, 64));
    for (int worker = 0; worker < team.size(); ++worker) {
      // The spare words keep two threads' bits out of one cache line.
      scratch_.push_back({Matrix<L>(algebra, 1, size_, control),
                          Array<uint64_t>(words_ + kCacheLine / 8),
                          Array<Update>(kMaxWaitingUpdates + size_)});
    }
  }

  // Starting a thread costs more than closing a network whose rows have fewer bytes than this.
  static int useful_threads(size_t size, const Control& control) {
    constexpr size_t kParallelRowBytes = 256;
    return size * sizeof(L) < kParallelRowBytes ? 1 : control.threads;
  }

  // Closes the matrix, or returns false on an empty label. Over a distributive subalgebra one
  // sweep reaches the fixed point, so no changes need be tracked.
  bool close(bool distributive) {
    tracking_ = !distributive;
    if (tracking_) {
      control_.reserve(2.0 * sizeof(uint64_t) * size_ * words_);
      dirty_.assign(size_ * words_, 0);
      unmirrored_.assign(size_ * words_, 0);
    }
    for (first_sweep_ = true;; first_sweep_ = false) {
      bool revised = false;
      for (block_ = 0; block_ < words_; ++block_) {
        size_t revisions = prepare_block();
        if (revisions) revise_rows(revisions);
        if (failed_) return false;
        revised |= revisions > 0;
        poll();
      }
      if (!tracking_ || !revised) break;
    }
    assert(std::all_of(dirty_.begin(), dirty_.end(), [](uint64_t bits) { return !bits; }));
    return true;
  }

  // Cells that went through the row kernel.
  double cells() const {
    double total = 0;
    for (const Scratch& scratch : scratch_) total += scratch.cells;
    return total;
  }

 private:
  // A pivot with at most 1 / kPackedShare of its cells constrained also keeps those side by side.
  // Results are scattered from there when at most 1 / kScatterShare of a row is constrained, since
  // one scattered cell costs about as much as that many in the SIMD kernel. Wide labels have no
  // such kernel, so they are always packed and scattered.
  static constexpr size_t kPackedShare = kNarrow<L> ? 4 : 1;
  static constexpr size_t kScatterShare = kNarrow<L> ? 128 / sizeof(L) : 1;

  // Enough scattered results for the first cells to have arrived when the last are asked for.
  static constexpr size_t kMaxWaitingUpdates = 64;

  // The sizes above which each step outweighs handing it to other threads.
  static constexpr size_t kParallelPivotsSize = 128;
  static constexpr size_t kParallelMirrorSize = 512;
  static constexpr size_t kParallelRevisionWork = 1 << 12;

  struct Update {
    int32_t row, column;
    L label;
  };

  // What one thread works in.
  struct alignas(kCacheLine) Scratch {
    Matrix<L> composed;
    Array<uint64_t> bits;
    Array<Update> updates;  // scattered results, waiting while their cells are fetched
    size_t waiting = 0;
    size_t cells = 0;
  };

  void poll() {
    double progress = static_cast<double>(block_) / words_;
    try {
      control_.poll("path consistency", first_sweep_ ? progress : Control::kUnknownProgress);
    } catch (...) {
      failed_ = true;  // so that the other threads stop within a row
      throw;
    }
  }

  // The columns of a group that are not padding.
  uint64_t real_columns(size_t group) const {
    return size_ >= 64 * (group + 1) ? ~uint64_t{0} : bit_of(size_) - 1;
  }

  // A single sweep needs each pivot revised by those before it. Where changes are tracked, the
  // next sweep catches up on that, so threads can take a block's pivots side by side.
  bool pivots_in_parallel() const {
    return tracking_ && team_.size() > 1 && size_ > kParallelPivotsSize;
  }

  // Brings each row of the block up to date and takes it as a pivot. Counts the revisions due.
  size_t prepare_block() {
    if (tracking_) mirror_block();
    const size_t pivots = std::min<size_t>(64, size_ - 64 * block_);
    std::fill(rows_due_.begin() + pivots * words_, rows_due_.end(), 0);
    if (pivots_in_parallel()) {
      constexpr size_t kPivotsPerTask = 4;
      std::atomic<size_t> revisions{0};
      team_.run_ranges(pivots, kPivotsPerTask, [&](size_t begin, size_t end, int worker) {
        for (size_t p = begin; p < end; ++p) revisions += take_pivot(p, worker);
      });
      return revisions;
    }
    size_t revisions = 0;
    for (size_t p = 0; p < pivots; ++p) {
      uint64_t earlier = 0;
      for (size_t q = 0; q < p; ++q) earlier |= (rows_due_[q * words_ + block_] >> p & 1) << q;
      revise_row(64 * block_ + p, earlier, 0);
      apply_updates(scratch_[0]);
      revisions += take_pivot(p, 0);
    }
    return revisions;
  }

  // Copies the converses of the changed cells in the block's columns into the block's rows.
  void mirror_block() {
    if (first_sweep_ && algebra_.converse_law) return;
    for_each_group(size_ > kParallelMirrorSize, [&](size_t group, int) { mirror_tile(group); });
  }

  // Writes one group of columns of the block's rows, and reads only the tile that mirrors those.
  void mirror_tile(size_t group) {
    uint64_t* changed = &unmirrored_[block_ * size_];
    const size_t first = 64 * group;
    const size_t end = std::min(size_, first + 64);
    const size_t first_pivot = 64 * block_;
    if (std::all_of(changed + first, changed + end, [](uint64_t bits) { return !bits; })) return;
    for (size_t i = first; i < end; ++i) {
      if (changed[i]) matrix_.prefetch(i, first_pivot);
    }
    uint64_t narrowed[64] = {};
    const auto top = matrix_.cells(first_pivot);
    const size_t stride = matrix_.stride();
    for (size_t i = first; i < end; ++i) {
      const auto own = matrix_.cells(i);
      for (uint64_t bits = std::exchange(changed[i], 0); bits; bits &= bits - 1) {
        size_t p = __builtin_ctzll(bits);
        const typename Matrix<L>::Cells mirror{top.bytes + p * stride, top.plane_stride};
        L old = mirror.get(i);
        L label = meet(old, algebra_.converse(own.get(first_pivot + p)));
        mirror.set(i, label);
        narrowed[p] |= uint64_t{label != old} << i % 64;
      }
    }
    for (size_t p = 0; p < 64; ++p) {
      if (narrowed[p]) dirty_[(first_pivot + p) * words_ + group] |= narrowed[p];
    }
  }

  // Calls task(group, worker) for each group.
  template <class Task>
  void for_each_group(bool parallel, Task task) {
    if (!parallel) {
      for (size_t group = 0; group < words_; ++group) task(group, 0);
      return;
    }
    // Up to 8 neighbouring groups share a cache line of the bit matrices, so they go to one thread,
    // as long as that leaves each thread several tasks to even out the load.
    constexpr size_t kTasksPerThread = 8;
    constexpr size_t kMaxGroups = kNarrow<L> ? kCacheLine / 8 : 1;
    size_t groups = std::clamp<size_t>(words_ / (kTasksPerThread * team_.size()), 1, kMaxGroups);
    team_.run_ranges(words_, groups, [&](size_t begin, size_t end, int worker) {
      for (size_t group = begin; group < end; ++group) task(group, worker);
    });
  }

  // Copies a pivot's row, and marks and counts the rows that it must revise.
  size_t take_pivot(size_t p, int worker) {
    const size_t k = 64 * block_ + p;
    uint64_t* due = &rows_due_[p * words_];
    bool any_due = first_sweep_;
    if (tracking_) {
      uint64_t* dirty = &dirty_[k * words_];
      dirty[block_] &= ~bit_of(p);
      for (size_t w = 0; w < words_; ++w) {
        due[w] = std::exchange(dirty[w], 0);
        any_due |= due[w] != 0;
      }
    }
    if (!any_due) return 0;

    pivots_.copy_row(p, matrix_, k);
    pivots_.set(p, k, algebra_.absorbing ? algebra_.full : algebra_.identity);
    uint64_t* constrained = scratch_[worker].bits.data();
    size_t degree = size_;
    if (algebra_.absorbing) {
      degree = pivots_.constrained(p, constrained);
    } else {
      for (size_t w = 0; w < words_; ++w) constrained[w] = real_columns(w);
      constrained[block_] &= ~bit_of(p);
    }
    // Revising only the rows of dirty cells leaves the mirror image to the converse law.
    if (first_sweep_ || !algebra_.converse_law) std::copy_n(constrained, words_, due);
    assert(!(due[words_ - 1] & ~real_columns(words_ - 1)));

    packed_length_[p] = 0;
    if (algebra_.absorbing && degree * kPackedShare <= size_) pack(p, constrained);
    size_t revisions = 0;
    for (size_t w = 0; w < words_; ++w) revisions += due[w] ? __builtin_popcountll(due[w]) : 0;
    return revisions;
  }

  void pack(size_t p, const uint64_t* constrained) {
    size_t count = 0;
    int32_t* columns = &packed_columns_[p * packed_.width()];
    const auto from = pivots_.cells(p);
    const auto to = packed_.cells(p);
    const size_t words = words_;
    for (size_t w = 0; w < words; ++w) {
      for (uint64_t bits = constrained[w]; bits; bits &= bits - 1) {
        size_t j = 64 * w + __builtin_ctzll(bits);
        to.set(count, from.get(j));
        columns[count++] = static_cast<int32_t>(j);
      }
    }
    packed_length_[p] = round_up(count, 64);
    packed_.fill(p, count, packed_length_[p] - count);
  }

  // Revises every row by the pivots that it is due for, but for those that `prepare_block` did.
  void revise_rows(size_t revisions) {
    auto revise_group = [&](size_t group, int worker) {
      uint64_t pivots_of[64] = {};
      for (size_t p = 0; p < 64; ++p) {
        for_each_bit(&rows_due_[p * words_ + group], 1, [&](int row) {
          if (group != block_ || static_cast<size_t>(row) < p || pivots_in_parallel()) {
            pivots_of[row] |= bit_of(p);
          }
        });
      }
      for (size_t row = 0; row < 64 && !failed_; ++row) {
        revise_row(64 * group + row, pivots_of[row], worker);
      }
      apply_updates(scratch_[worker]);
    };
    constexpr size_t kSetupWords = 16;  // what a revision costs before its first cell
    size_t work = revisions * (words_ + kSetupWords) * sizeof(L);
    for_each_group(work > kParallelRevisionWork, revise_group);
  }

  // Row i &= R_ik ⋄ row k, for each pivot in a set.
  void revise_row(size_t i, uint64_t pivots, int worker) {
    if (!pivots) return;
    Scratch& scratch = scratch_[worker];
    uint64_t* bits = scratch.bits.data();
    typename Matrix<L>::Batch batch(pivots_, 0, matrix_.width());
    for (; pivots; pivots &= pivots - 1) {
      size_t p = __builtin_ctzll(pivots);
      L left = algebra_.converse(pivots_.get(p, i));
      if (!left) {
        failed_ = true;
        return;
      }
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
        if (bits[w]) mark_changed(i, w, bits[w]);
      }
    }
    if (worker == 0 && (!kNarrow<L> || i % 64 == 0)) poll();
  }

  // Queues the constrained cells of a composed, packed row as updates of row i.
  void scatter(size_t i, size_t p, Scratch& scratch) {
    assert(scratch.waiting < kMaxWaitingUpdates);
    const auto from = scratch.composed.cells(0);
    const auto to = matrix_.cells(i);
    const int32_t* columns = &packed_columns_[p * packed_.width()];
    Update* next = &scratch.updates[scratch.waiting];
    const size_t words = packed_length_[p] / 64;
    for (size_t w = 0; w < words; ++w) {
      for (uint64_t bits = scratch.bits[w]; bits; bits &= bits - 1) {
        size_t at = 64 * w + __builtin_ctzll(bits);
        to.prefetch(columns[at]);
        *next++ = {static_cast<int32_t>(i), columns[at], from.get(at)};
      }
    }
    scratch.waiting = next - scratch.updates.data();
    if (scratch.waiting >= kMaxWaitingUpdates) apply_updates(scratch);
  }

  void apply_updates(Scratch& scratch) {
    const Update* update = scratch.updates.data();
    const Update* end = update + scratch.waiting;
    scratch.waiting = 0;
    for (; update != end; ++update) {
      size_t i = update->row;
      size_t j = update->column;
      const auto cells = matrix_.cells(i);
      L old = cells.get(j);
      L label = meet(old, update->label);
      if (label == old) continue;
      cells.set(j, label);
      if (tracking_) mark_changed(i, j / 64, bit_of(j));
    }
  }

  // A first sweep keeps the matrix symmetric, and will take later rows whole anyway.
  void mark_changed(size_t i, size_t group, uint64_t changed) {
    bool mirror = !first_sweep_ || !algebra_.converse_law;
    if (mirror || i < 64 * (block_ + 1)) dirty_[i * words_ + group] |= changed;
    if (mirror) unmirrored_[group * size_ + i] |= changed;
  }

  const Algebra<L>& algebra_;
  Matrix<L>& matrix_;
  Team& team_;
  Control& control_;
  size_t size_, words_;
  size_t block_ = 0;
  bool tracking_ = false;
  bool first_sweep_ = true;
  std::atomic<bool> failed_{false};

  Matrix<L> pivots_, packed_;      // the block's rows as they were when taken
  Array<int32_t> packed_columns_;  // where each packed cell came from
  size_t packed_length_[64] = {};  // 0 for a pivot that is not packed
  Array<uint64_t> rows_due_;       // [pivot][group]: the rows that it revises
  Array<uint64_t> dirty_;          // [row][group]: cells changed since the row was a pivot
  Array<uint64_t> unmirrored_;     // [group][row]: cells changed since their column was mirrored
  std::vector<Scratch> scratch_;
};

}  // namespace helly
