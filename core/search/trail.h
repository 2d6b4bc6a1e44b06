// The labels of a search, the record of how each one shrank, and the pairs still to be revised.
//
// Invariant: no label is ever empty. A change that would empty one is kept aside as the conflict.
// A change is known by its place on the trail, which also serves as the time. A decision opens a
// level, and level 0 is the root.
#pragma once

#include "base/control.h"
#include "search/weights.h"

namespace helly::search {

constexpr const char* kSearching = "searching";

// The statement that a pair's atom lies in `atoms`.
template <class L>
struct Literal {
  int32_t pair;
  L atoms;
};

enum class Cause : uint8_t {
  kDecision,  // a decision, an assumption, or what has been learnt to hold at the root
  kFact,      // the fact numbered `reason`
  kClause,    // the clause numbered `reason`
  kPath,      // the path from source to target through the variable `reason`
  kOrder,     // the order of the points, which implies the inequality numbered `reason`
  kPathBack,  // the path from target to source, where the converse law fails
};

template <class L>
struct Change {
  int32_t pair;
  int32_t previous;  // the pair's change before this one, or -1
  int32_t reason;
  L before, after;
  Cause cause;

  L lost() const { return without(before, after); }
};

template <class L>
struct Pair {
  int32_t source, target;  // source < target
  L label;
  L root;                // the label before any decision
  int32_t last = -1;     // its latest change since then
  int32_t watches = -1;  // its list of watched clauses
  bool queued = false;
  bool stated = false;  // by a fact or a decision: clauses speak only of such pairs
  bool used = false;    // some learnt clause rests on its root label
};

template <class L>
class Trail {
 public:
  explicit Trail(const Algebra<L>& algebra) : algebra(algebra), weights(algebra) {}

  const Algebra<L>& algebra;
  const Weights<L> weights;
  std::vector<Pair<L>> pairs;
  std::vector<Change<L>> changes;
  std::vector<int32_t> level_starts;  // the first change of each level above the root
  Change<L> conflict{};
  bool traced = false;  // the changes at the root are kept

  int level() const { return static_cast<int>(level_starts.size()); }
  int size() const { return static_cast<int>(changes.size()); }

  int level_of(int change) const {
    return static_cast<int>(std::upper_bound(level_starts.begin(), level_starts.end(), change) -
                            level_starts.begin());
  }

  bool is_true(const Literal<L>& literal) const {
    return within(pairs[literal.pair].label, literal.atoms);
  }
  bool is_false(const Literal<L>& literal) const {
    return !meet(pairs[literal.pair].label, literal.atoms);
  }

  int add_pair(int source, int target) {
    assert(source < target);
    pairs.push_back({source, target, algebra.full, algebra.full});
    return static_cast<int>(pairs.size()) - 1;
  }

  // The label that a pair had just before some time.
  L label_before(int pair, int time) const {
    L label = pairs[pair].label;
    for (int at = pairs[pair].last; at >= time; at = changes[at].previous) {
      label = changes[at].before;
    }
    return label;
  }

  // A pair's latest change before some time, or -1.
  int change_before(int pair, int time) const {
    int at = pairs[pair].last;
    while (at >= time) at = changes[at].previous;
    return at;
  }

  // The latest change that took one of the atoms from a pair, or -1.
  int removal(int pair, const L& atoms) const {
    int at = pairs[pair].last;
    while (at >= 0 && !meet(changes[at].lost(), atoms)) at = changes[at].previous;
    return at;
  }

  // Gives a pair a smaller label. False if that is empty.
  bool record(int pair, const L& label, Cause cause, int reason) {
    Pair<L>& state = pairs[pair];
    assert(within(label, state.label) && label != state.label);
    Change<L> change{pair, state.last, reason, state.label, label, cause};
    if (!label) {
      conflict = change;
      return false;
    }
    state.last = size();
    state.label = label;
    changes.push_back(change);
    return true;
  }

  // Takes back the changes from `first` on, and calls restored(pair, state) after each.
  template <class Restored>
  void unwind(int first, Restored restored) {
    for (int at = size() - 1; at >= first; --at) {
      const Change<L>& change = changes[at];
      Pair<L>& state = pairs[change.pair];
      assert(state.last == at && state.label == change.after);
      state.label = change.before;
      state.last = change.previous;
      restored(change.pair, state);
    }
    changes.resize(first);
  }

  // Tight labels are revised first, so that loose ones shrink in fewer steps. A pair may be in
  // several buckets, and is revised when the first of those entries comes up.
  void enqueue(int pair) {
    int bucket = weights(pairs[pair].label) * (kBuckets - 1) / Weights<L>::kUniversal;
    pairs[pair].queued = true;
    buckets_[bucket].pairs.push_back(pair);
    filled_ |= uint32_t{1} << bucket;
  }

  // The next pair to revise, or -1.
  int dequeue() {
    while (filled_) {
      Bucket& bucket = buckets_[__builtin_ctz(filled_)];
      int pair = bucket.pairs[bucket.head++];
      if (bucket.head == bucket.pairs.size()) clear_first_bucket();
      if (std::exchange(pairs[pair].queued, false)) return pair;
    }
    return -1;
  }

  // A pair that stays marked as queued is harmless, since it is in no bucket.
  void clear_queue() {
    while (filled_) clear_first_bucket();
  }

 private:
  // A rough order does nearly as well as an exact one, and needs no heap.
  static constexpr int kBuckets = 10;

  struct Bucket {
    std::vector<int32_t> pairs;
    size_t head = 0;
  };

  void clear_first_bucket() {
    Bucket& bucket = buckets_[__builtin_ctz(filled_)];
    bucket.pairs.clear();
    bucket.head = 0;
    filled_ &= filled_ - 1;
  }

  Bucket buckets_[kBuckets];
  uint32_t filled_ = 0;  // one bit per bucket
};

}  // namespace helly::search
