// The strongest relation of a pair from a factor, as a route from a contraction hierarchy:
// climb from both variables, and intersect over the variables that both reach.
#pragma once

#include <cstdlib>
#include <mutex>

#include "base/control.h"
#include "elimination/factor.h"

namespace helly {

// One label for each rank, empty until set. Pages that are never touched cost nothing.
template <class L>
class LazyLabels {
 public:
  explicit LazyLabels(size_t count)
      : labels_(static_cast<L*>(std::calloc(count + 1, sizeof(L))), std::free) {
    if (!labels_) throw std::bad_alloc();
  }
  L* data() const { return labels_.get(); }

 private:
  std::unique_ptr<L, void (*)(void*)> labels_;
};

template <class L>
class Climb {
 public:
  explicit Climb(const Factor<L>& factor)
      : factor_(factor),
        storage_(static_cast<size_t>(factor.size()) + factor.spare()),
        excluded_(storage_.data() + factor.spare()) {}

  void clear() {
    L* excluded = excluded_;
    for (int v : reached_) excluded[v] = L{};
    for (int v : waiting_) excluded[v] = L{};
    reached_.clear();
    waiting_.clear();
  }

  // States that the origin of the climb has this label to rank v.
  void reach(int v, const L& label) {
    L ruled_out = without(factor_.algebra.full, label);
    if (ruled_out && !excluded_[v]) wait(v);
    excluded_[v] |= ruled_out;
  }

  // Returns the number of entries read.
  size_t run() {
    size_t work = 0;
    const L full = factor_.algebra.full;
    L* excluded = excluded_;
    while (!waiting_.empty()) {
      int v = waiting_.back();
      waiting_.pop_back();
      reached_.push_back(v);
      const auto entries = factor_.unchecked_entries(v);
      if (fresh_.size() <= entries.count) fresh_.resize(entries.count + 1);
      int32_t *first = fresh_.data(), *fresh = first;
      const auto left = factor_.algebra.composer(without(full, excluded[v]));
      const auto ranks_above = static_cast<unsigned>(factor_.size() - v - 1);
      // No branch here depends on the labels: it would be mispredicted half the time.
      for (size_t e = 0; e < entries.count; ++e) {
        int k = entries.later[e];
        Factor<L>::check(static_cast<unsigned>(k) - v - 1 < ranks_above);
        L old = excluded[k], ruled_out = without(full, left(meet(entries.labels[e], full)));
        excluded[k] = old | ruled_out;
        *fresh = k;
        fresh += !old & static_cast<bool>(ruled_out);
      }
      for (; first != fresh; ++first) wait(*first);
      work += entries.count + 4;
    }
    return work;
  }

  size_t run_from(int variable) {
    clear();
    reach(factor_.rank(variable), factor_.algebra.identity);
    return run();
  }

  // The strongest relation from this climb's origin to the other's.
  L join(const Climb& other) const {
    const Algebra<L>& algebra = factor_.algebra;
    L result = algebra.full;
    for (int v : other.reached_) {
      if (!excluded_[v]) continue;
      L back = algebra.converse(without(algebra.full, other.excluded_[v]));
      result &= algebra.compose(without(algebra.full, excluded_[v]), back);
    }
    return result;
  }

  const std::vector<int32_t>& reached() const { return reached_; }

 private:
  // Insertion beats a heap: few ranks wait at once, and a new one is usually among the lowest.
  void wait(int v) {
    factor_.prefetch_entries(v);
    waiting_.push_back(v);
    int32_t* place = &waiting_.back();
    for (int32_t* first = waiting_.data(); place != first && place[-1] < v; --place)
      *place = place[-1];
    *place = v;
  }

  const Factor<L>& factor_;
  LazyLabels<L> storage_;
  L* excluded_;  // by rank: the atoms that the origin cannot have to it
  std::vector<int32_t> reached_, fresh_;
  std::vector<int32_t> waiting_;  // descending
};

// Lends pairs of climbs to any number of threads, so that one query does not pay for their memory.
template <class L>
class Climbs {
 public:
  struct Pair {
    Climb<L> from, to;
  };

  explicit Climbs(const Factor<L>& factor) : factor_(factor) {}

  template <class Use>
  void borrow(Use use) {
    std::unique_ptr<Pair> pair;
    if (std::lock_guard lock(mutex_); !idle_.empty()) {
      pair = std::move(idle_.back());
      idle_.pop_back();
    }
    if (!pair) pair.reset(new Pair{Climb<L>(factor_), Climb<L>(factor_)});
    use(*pair);
    std::lock_guard lock(mutex_);
    idle_.push_back(std::move(pair));
  }

  // Calls step(pair, index), which returns its work, for each index below count.
  template <class Step>
  void for_each(size_t count, Control& control, const char* stage, Step step) {
    constexpr size_t kShare = 128;
    Team(control.threads).run((count + kShare - 1) / kShare, [&](size_t part, int worker) {
      borrow([&](Pair& pair) {
        for (size_t at = part * kShare; at < std::min(count, (part + 1) * kShare); ++at) {
          size_t work = step(pair, at);
          if (worker == 0) control.tick(work, stage, static_cast<double>(at) / count);
        }
      });
    });
  }

  Array<L> strongest(const int32_t* sources, const int32_t* targets, size_t count,
                     Control& control) {
    Array<L> results(count);
    for_each(count, control, "answering", [&](Pair& pair, size_t at) {
      if (at + 3 < count) {
        for (const int32_t* ends : {sources, targets}) {
          factor_.prefetch_rank(ends[at + 3]);
          factor_.prefetch_start(factor_.rank(ends[at + 2]));
          factor_.prefetch_entries(factor_.rank(ends[at + 1]));
        }
      }
      size_t work = pair.from.run_from(sources[at]) + pair.to.run_from(targets[at]);
      results[at] = pair.from.join(pair.to);
      return work;
    });
    return results;
  }

 private:
  const Factor<L>& factor_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Pair>> idle_;
};

}  // namespace helly
