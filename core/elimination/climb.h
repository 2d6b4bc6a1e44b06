// The strongest relation of a pair from a factor, as a route from a contraction hierarchy:
// climb from both variables, and intersect over the variables that both reach.
//
// Ranks are taken lowest first. Entries lead only upwards, so a rank's label is final by then.
#pragma once

#include <cstdlib>
#include <mutex>

#include "base/control.h"
#include "base/edges.h"
#include "base/team.h"
#include "elimination/factor.h"

namespace helly {

constexpr const char* kAnswering = "answering";

// The labels from one origin to all the ranks that it climbs to.
template <class L>
class Climb {
 public:
  // Labels are kept as complements, so that zeroed pages mean "universal". Those that a climb never
  // touches then cost nothing.
  explicit Climb(const Factor<L>& factor)
      : factor_(factor),
        storage_(static_cast<L*>(std::calloc(factor.capacity() + 1, sizeof(L))), std::free) {
    if (!storage_) throw std::bad_alloc();
    excluded_ = storage_.get() + factor.spare();
  }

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
    if (ruled_out && !excluded_[v]) enqueue(v);
    excluded_[v] |= ruled_out;
  }

  // Climbs on from the ranks that were reached. Returns the work, in entries read.
  size_t run() {
    constexpr size_t kWorkPerRank = 4;
    size_t work = 0;
    const L full = factor_.algebra.full;
    L* excluded = excluded_;
    while (!waiting_.empty()) {
      int v = waiting_.back();
      waiting_.pop_back();
      assert(reached_.empty() || reached_.back() < v);
      reached_.push_back(v);
      const auto entries = factor_.unchecked_entries(v);
      if (discovered_.size() <= entries.count) discovered_.resize(entries.count + 1);
      int32_t* const first = discovered_.data();
      int32_t* end = first;
      const auto compose_with = factor_.algebra.composer(without(full, excluded[v]));
      const auto ranks_above = static_cast<unsigned>(factor_.size() - v - 1);
      // No branch here depends on the labels: it would be mispredicted half the time.
      for (size_t e = 0; e < entries.count; ++e) {
        int k = entries.later[e];
        Factor<L>::check(static_cast<unsigned>(k) - v - 1 < ranks_above);
        L old = excluded[k];
        L ruled_out = without(full, compose_with(meet(entries.labels[e], full)));
        excluded[k] = old | ruled_out;
        *end = k;
        const bool was_universal = !old;
        const bool narrows = static_cast<bool>(ruled_out);
        end += was_universal & narrows;
      }
      for (const int32_t* k = first; k != end; ++k) enqueue(*k);
      work += entries.count + kWorkPerRank;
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
    assert(waiting_.empty() && other.waiting_.empty());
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
  void enqueue(int v) {
    factor_.prefetch_entries(v);
    waiting_.push_back(v);
    int32_t* const first = waiting_.data();
    int32_t* place = &waiting_.back();
    for (; place != first && place[-1] < v; --place) *place = place[-1];
    *place = v;
  }

  const Factor<L>& factor_;
  std::unique_ptr<L, void (*)(void*)> storage_;
  L* excluded_;  // by rank: the atoms that the origin cannot have to it
  std::vector<int32_t> reached_, discovered_;
  std::vector<int32_t> waiting_;  // descending
};

// Lends pairs of climbs to any number of threads, so that one query does not pay for their memory.
template <class L>
class ClimbPool {
 public:
  struct Climbs {
    Climb<L> from, to;
  };

  explicit ClimbPool(const Factor<L>& factor) : factor_(factor) {}

  // Calls use(climbs). If that throws, the climbs are dropped instead of being lent again.
  template <class Use>
  void borrow(Use use) {
    std::unique_ptr<Climbs> climbs;
    if (std::lock_guard lock(mutex_); !idle_.empty()) {
      climbs = std::move(idle_.back());
      idle_.pop_back();
    }
    if (!climbs) climbs.reset(new Climbs{Climb<L>(factor_), Climb<L>(factor_)});
    use(*climbs);
    std::lock_guard lock(mutex_);
    idle_.push_back(std::move(climbs));
  }

  // Calls step(climbs, index), which returns its work, for each index below count.
  template <class Step>
  void for_each(size_t count, Control& control, const char* stage, Step step) {
    constexpr size_t kStepsPerTask = 128;  // enough to hide the lock in `borrow`
    Team team(control.threads);
    team.run_ranges(count, kStepsPerTask, [&](size_t begin, size_t end, int worker) {
      borrow([&](Climbs& climbs) {
        for (size_t at = begin; at < end; ++at) {
          size_t work = step(climbs, at);
          if (worker == 0) control.tick(work, stage, static_cast<double>(at) / count);
        }
      });
    });
  }

  Array<L> strongest(VariablePairs asked, Control& control) {
    Array<L> results(asked.count);
    for_each(asked.count, control, kAnswering, [&](Climbs& climbs, size_t at) {
      // Each of these loads needs the one before it, so each runs one question further ahead.
      if (at + 3 < asked.count) {
        for (const int32_t* variables : {asked.sources, asked.targets}) {
          factor_.prefetch_rank(variables[at + 3]);
          factor_.prefetch_start(factor_.rank(variables[at + 2]));
          factor_.prefetch_entries(factor_.rank(variables[at + 1]));
        }
      }
      size_t work = climbs.from.run_from(asked.sources[at]);
      work += climbs.to.run_from(asked.targets[at]);
      results[at] = climbs.from.join(climbs.to);
      return work;
    });
    return results;
  }

 private:
  const Factor<L>& factor_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Climbs>> idle_;
};

}  // namespace helly
