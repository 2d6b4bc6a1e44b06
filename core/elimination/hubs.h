// Every variable's climb, stored, for a batch with about as many pairs as there are variables.
// A climb is the intersection of the climbs from its entries, so all of them cost little more than
// writing them down, and a pair is then one pass over two short lists, as in hub labelling.
#pragma once

#include "base/control.h"
#include "elimination/factor.h"

namespace helly {

template <class L>
class Hubs {
 public:
  // `expected` is about how many ranks all the climbs reach together.
  Hubs(const Factor<L>& factor, size_t expected, Control& control)
      : factor_(factor), starts_(factor.size() + size_t{1}) {
    const L full = factor.algebra.full;
    int size = factor.size();
    make_room(expected, control);
    Array<L> storage(size, L{});
    L* excluded = storage.data();
    starts_[size] = 0;
    for (int v = size - 1; v >= 0; --v) {
      auto entries = factor.entries(v);
      size_t first = starts_[v + 1], work = 2;
      for (size_t e = 0; e < entries.count; ++e) work += climb(entries.later[e]).count;
      make_room(first + work, control);
      int32_t *reached = &ranks_[first], *end = reached;
      *end++ = v;
      for (size_t e = 0; e < entries.count; ++e) {
        const auto left = factor.algebra.composer(entries.labels[e]);
        const auto above = climb(entries.later[e]);
        for (size_t at = 0; at < above.count; ++at) {
          int k = above.later[at];
          L old = excluded[k], ruled_out = without(full, left(above.labels[at]));
          excluded[k] = old | ruled_out;
          *end = k;
          end += !old & static_cast<bool>(ruled_out);
        }
      }
      L* labels = &labels_[first];
      *labels++ = factor.algebra.identity;
      for (const int32_t* k = reached + 1; k != end; ++k) {
        *labels++ = without(full, std::exchange(excluded[*k], L{}));
      }
      starts_[v] = first + (end - reached);
      control.tick(work * sizeof(L), "answering");
    }
  }

  Array<L> strongest(const int32_t* sources, const int32_t* targets, size_t count,
                     Control& control) const {
    constexpr size_t kShare = 1024;
    Array<L> results(count);
    Team team(control.threads);
    std::vector<Array<L>> scratch(team.size());
    team.run((count + kShare - 1) / kShare, [&](size_t part, int worker) {
      scratch[worker].resize(factor_.size(), factor_.algebra.full);
      for (size_t at = part * kShare; at < std::min(count, (part + 1) * kShare); ++at) {
        if (at + 6 < count) prefetch(sources + at), prefetch(targets + at);
        results[at] = join(sources[at], targets[at], scratch[worker].data());
      }
      if (worker == 0) control.poll("answering", static_cast<double>(part * kShare) / count);
    });
    return results;
  }

 private:
  typename Factor<L>::Entries climb(int v) const {
    size_t first = starts_[v + 1];
    return {ranks_.data() + first, labels_.data() + first, starts_[v] - first};
  }

  void make_room(size_t count, Control& control) {
    if (count <= ranks_.size()) return;
    count += count / 4;
    control.reserve((4.0 + sizeof(L)) * count);
    ranks_.resize(count), labels_.resize(count);
  }

  void prefetch(const int32_t* variables) const {
    factor_.prefetch_rank(variables[6]);
    __builtin_prefetch(&starts_[factor_.rank(variables[4])]);
    auto soon = climb(factor_.rank(variables[2]));
    for (size_t at = 0; at < 48; at += 16) __builtin_prefetch(soon.later + at);
    __builtin_prefetch(soon.labels);
  }

  // `known` is universal before and after.
  L join(int source, int target, L* known) const {
    const Algebra<L>& algebra = factor_.algebra;
    const auto from = climb(factor_.rank(source)), to = climb(factor_.rank(target));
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
  Array<size_t> starts_;  // descending: rank v has the places starts_[v + 1] to starts_[v] - 1
  Array<int32_t> ranks_;
  Array<L> labels_;
};

}  // namespace helly
