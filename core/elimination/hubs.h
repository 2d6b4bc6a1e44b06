// Every variable's climb, stored, for a batch with about as many pairs as there are variables.
//
// A climb is the intersection of the climbs from its entries, so all of them cost little more than
// writing them down, and a pair is then one pass over two short lists, as in hub labelling.
#pragma once

#include "elimination/climb.h"

namespace helly {

template <class L>
class Hubs {
 public:
  // `expected` is about how many ranks all the climbs reach together.
  Hubs(const Factor<L>& factor, size_t expected, Control& control)
      : factor_(factor), ends_(factor.size() + size_t{1}) {
    assert(factor.spare() == 0);
    make_room(expected, control);
    Array<L> excluded(factor.size(), L{});
    ends_[factor.size()] = 0;
    for (int v = factor.size() - 1; v >= 0; --v) store_climb(v, excluded.data(), control);
  }

  Array<L> strongest(VariablePairs asked, Control& control) const {
    constexpr size_t kPairsPerTask = 1024;  // enough to hide a poll
    Array<L> results(asked.count);
    Team team(control.threads);
    std::vector<Array<L>> scratch(team.size());
    team.run_ranges(asked.count, kPairsPerTask, [&](size_t begin, size_t end, int worker) {
      scratch[worker].resize(factor_.size(), factor_.algebra.full);
      for (size_t at = begin; at < end; ++at) {
        if (at + kPrefetchDistance < asked.count) {
          prefetch(asked.sources + at);
          prefetch(asked.targets + at);
        }
        results[at] = join(asked.sources[at], asked.targets[at], scratch[worker].data());
      }
      if (worker == 0) control.poll(kAnswering, static_cast<double>(begin) / asked.count);
    });
    return results;
  }

 private:
  static constexpr size_t kPrefetchDistance = 6;

  typename Factor<L>::Entries climb(int v) const {
    size_t first = ends_[v + 1];
    return {ranks_.data() + first, labels_.data() + first, ends_[v] - first};
  }

  // The climbs of all later ranks must be stored. `excluded` is empty before and after.
  void store_climb(int v, L* excluded, Control& control) {
    const L full = factor_.algebra.full;
    const auto entries = factor_.entries(v);
    const size_t first = ends_[v + 1];
    size_t longest = 2;  // v itself, and a place that is written but not counted
    for (size_t e = 0; e < entries.count; ++e) longest += climb(entries.later[e]).count;
    make_room(first + longest, control);

    int32_t* const reached = &ranks_[first];
    int32_t* end = reached;
    *end++ = v;
    for (size_t e = 0; e < entries.count; ++e) {
      const auto compose_with = factor_.algebra.composer(entries.labels[e]);
      const auto above = climb(entries.later[e]);
      for (size_t at = 0; at < above.count; ++at) {
        int k = above.later[at];
        assert(k > v);
        L old = excluded[k];
        L ruled_out = without(full, compose_with(above.labels[at]));
        excluded[k] = old | ruled_out;
        *end = k;
        const bool was_universal = !old;
        const bool narrows = static_cast<bool>(ruled_out);
        end += was_universal & narrows;
      }
    }
    L* labels = &labels_[first];
    *labels++ = factor_.algebra.identity;
    for (const int32_t* k = reached + 1; k != end; ++k) {
      *labels++ = without(full, std::exchange(excluded[*k], L{}));
    }
    ends_[v] = first + (end - reached);
    control.tick(longest * sizeof(L), kAnswering);
  }

  // The estimate is close, so the arrays grow by only a quarter.
  void make_room(size_t count, Control& control) {
    if (count <= ranks_.size()) return;
    count += count / 4;
    control.reserve(static_cast<double>(sizeof(int32_t) + sizeof(L)) * count);
    ranks_.resize(count);
    labels_.resize(count);
  }

  // Each of these loads needs the one before it, so each runs further ahead.
  void prefetch(const int32_t* variables) const {
    constexpr size_t kRanksPerLine = kCacheLine / sizeof(int32_t);
    factor_.prefetch_rank(variables[kPrefetchDistance]);
    __builtin_prefetch(&ends_[factor_.rank(variables[kPrefetchDistance * 2 / 3])]);
    auto soon = climb(factor_.rank(variables[kPrefetchDistance / 3]));
    for (size_t line = 0; line < 3; ++line) __builtin_prefetch(soon.later + line * kRanksPerLine);
    __builtin_prefetch(soon.labels);
  }

  // `known` is universal before and after.
  L join(int source, int target, L* known) const {
    const Algebra<L>& algebra = factor_.algebra;
    const auto from = climb(factor_.rank(source));
    const auto to = climb(factor_.rank(target));
    const L full = algebra.full;
    L result = full;
    for (size_t at = 0; at < from.count; ++at) known[from.later[at]] = from.labels[at];
    for (size_t at = 0; at < to.count; ++at) {
      L left = known[to.later[at]];
      if (left != full) result &= algebra.compose(left, algebra.converse(to.labels[at]));
    }
    for (size_t at = 0; at < from.count; ++at) known[from.later[at]] = full;
    return result;
  }

  const Factor<L>& factor_;
  Array<size_t> ends_;  // descending: rank v has the places ends_[v + 1] to ends_[v] - 1
  Array<int32_t> ranks_;
  Array<L> labels_;
};

}  // namespace helly
