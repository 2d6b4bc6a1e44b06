// The labels of a search, the record of how each one shrank, and the pairs still to be revised.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "algebra/algebra.h"
#include "base/control.h"

namespace helly::search {

constexpr const char* kStage = "searching";

// The statement that a pair's atom lies in `atoms`.
template <class L>
struct Literal {
  int32_t pair;
  L atoms;
};

enum class Cause : uint8_t {
  kChoice,    // a decision, an assumption, or a lesson that holds outright
  kFact,      // the fact numbered `reason`
  kClause,    // the clause that starts at `reason`
  kPath,      // the path from source to target through the variable `reason`
  kOrder,     // the order of the points, which makes the claim numbered `reason`
  kPathBack,  // the path from target to source, where the converse law fails
};

template <class L>
struct Change {
  int32_t pair;
  int32_t previous;  // the pair's change before this one, or -1
  int32_t reason;
  L before, after;
  Cause cause;
};

template <class L>
struct Pair {
  int32_t source, target;  // source < target
  L label;
  L root;                // the label before any choice
  int32_t last = -1;     // its latest change since then
  int32_t watches = -1;  // its list of watched clauses
  bool waiting = false;
  bool stated = false;  // by a fact or a choice: clauses speak only of such pairs
  bool used = false;    // some lesson rests on its root label
};

template <class L>
bool is_atom(const L& label) {
  if constexpr (kNarrow<L>) {
    return !(label & (label - 1));
  } else {
    int count = 0;
    for (uint64_t bits : label.word) count += (bits != 0) + ((bits & (bits - 1)) != 0);
    return count < 2;
  }
}

template <class L>
int atom_count(const L& label) {
  if constexpr (kNarrow<L>) {
    return __builtin_popcount(label);
  } else {
    int atoms = 0;
    for (uint64_t bits : label.word) atoms += __builtin_popcountll(bits);
    return atoms;
  }
}

// How little a label says, up to kUniversal. An atom weighs as much as its compositions hold
// (van Beek and Manchak, JAIR 1996).
template <class L>
class Weights {
 public:
  static constexpr int kUniversal = 1 << 14;

  explicit Weights(const Algebra<L>& algebra) : atoms_(algebra.atoms) {
    // A sample of the columns serves for a large table.
    int step = algebra.atoms / 24 * 2 + 1, total = 0;
    for (int a = 0; a < algebra.atoms; ++a) {
      int size = 1;
      for (int b = 0; b < algebra.atoms; b += step) size += atom_count(algebra.compose_atoms(a, b));
      total += atoms_[a] = size;
    }
    for (int& weight : atoms_) weight = static_cast<int>(int64_t{weight} * kUniversal / total);
    if constexpr (kNarrow<L>) {
      for (int atom = 0; atom < algebra.atoms; ++atom) {
        uint16_t* sums = bytes_[atom / 8];
        for (int bit = 1 << atom % 8, s = 0; s < bit; ++s) sums[s | bit] = sums[s] + atoms_[atom];
      }
    }
  }

  int of_atom(int atom) const { return atoms_[atom]; }

  int operator()(const L& label) const {
    if constexpr (kNarrow<L>) {
      return bytes_[0][label & 255] + bytes_[1][label >> 8];
    } else {
      return atom_count(label) * kUniversal / static_cast<int>(atoms_.size());
    }
  }

 private:
  std::vector<int> atoms_;
  uint16_t bytes_[2][256] = {};
};

// No label is ever empty: a change that would empty one is kept aside as the `conflict`.
template <class L>
class Trail {
 public:
  explicit Trail(const Algebra<L>& algebra) : algebra(algebra), weights(algebra) {}

  const Algebra<L>& algebra;
  const Weights<L> weights;
  std::vector<Pair<L>> pairs;
  std::vector<Change<L>> changes;
  std::vector<int32_t> starts;  // the first change of each level above the root
  Change<L> conflict{};
  bool traced = false;  // the changes at the root are kept

  int level() const { return static_cast<int>(starts.size()); }
  int size() const { return static_cast<int>(changes.size()); }

  int level_of(int change) const {
    return static_cast<int>(std::upper_bound(starts.begin(), starts.end(), change) -
                            starts.begin());
  }

  int add_pair(int source, int target) {
    pairs.push_back({source, target, algebra.full, algebra.full});
    return static_cast<int>(pairs.size()) - 1;
  }

  // The label that a pair had just before a change.
  L label_before(int pair, int change) const {
    L label = pairs[pair].label;
    for (int at = pairs[pair].last; at >= change; at = changes[at].previous) {
      label = changes[at].before;
    }
    return label;
  }

  // The latest change that took one of the atoms from a pair, or -1.
  int removal(int pair, const L& atoms) const {
    int at = pairs[pair].last;
    while (at >= 0 && !meet(without(changes[at].before, changes[at].after), atoms)) {
      at = changes[at].previous;
    }
    return at;
  }

  // Gives a pair a smaller label. False if that is empty.
  bool record(int pair, const L& label, Cause cause, int reason) {
    Pair<L>& state = pairs[pair];
    Change<L> change{pair, state.last, reason, state.label, label, cause};
    if (!label) return conflict = change, false;
    state.last = size();
    state.label = label;
    changes.push_back(change);
    return true;
  }

  // Tight labels are revised first, so that loose ones shrink in fewer steps.
  void enqueue(int pair) {
    int bucket = weights(pairs[pair].label) * (kBuckets - 1) / Weights<L>::kUniversal;
    pairs[pair].waiting = true;
    buckets_[bucket].pairs.push_back(pair);
    filled_ |= uint32_t{1} << bucket;
  }

  // The next pair to revise, or -1.
  int dequeue() {
    while (filled_) {
      Bucket& bucket = buckets_[__builtin_ctz(filled_)];
      int pair = bucket.pairs[bucket.head++];
      if (bucket.head == bucket.pairs.size()) bucket.clear(), filled_ &= filled_ - 1;
      if (std::exchange(pairs[pair].waiting, false)) return pair;
    }
    return -1;
  }

  // A pair that stays marked as waiting is harmless, since it is in no bucket.
  void clear_queue() {
    for (; filled_; filled_ &= filled_ - 1) buckets_[__builtin_ctz(filled_)].clear();
  }

 private:
  static constexpr int kBuckets = 10;

  struct Bucket {
    std::vector<int32_t> pairs;
    size_t head = 0;
    void clear() { pairs.clear(), head = 0; }
  };

  Bucket buckets_[kBuckets];
  uint32_t filled_ = 0;
};

// The triangles of a graph whose edges are the trail's pairs.
template <class L>
class Store {
 public:
  explicit Store(Trail<L>& trail) : trail_(trail) {}
  virtual ~Store() = default;

  // The pair of two adjacent variables, given in either order.
  virtual int pair(int x, int y) = 0;
  // Narrows the other sides of each triangle on a pair. False on a conflict.
  virtual bool revise(int pair) = 0;
  // Takes back the changes from `first` on.
  virtual void undo(int first) = 0;

  // The size of what grows during a search, beside the trail.
  virtual size_t bytes() const { return 0; }

  // Intersects a pair's label with some atoms. False on a conflict.
  bool narrow(int pair, const L& atoms, Cause cause, int reason = 0) {
    const L& label = trail_.pairs[pair].label;
    return within(label, atoms) || assign(pair, meet(label, atoms), cause, reason);
  }

  size_t work = 0;  // in steps of a few nanoseconds, the same on every machine

 protected:
  virtual bool assign(int pair, const L& label, Cause cause, int reason) = 0;

  template <class Restored>
  void unwind(int first, Restored restored) {
    for (int at = trail_.size() - 1; at >= first; --at) {
      const Change<L>& change = trail_.changes[at];
      Pair<L>& state = trail_.pairs[change.pair];
      state.label = change.before;
      state.last = change.previous;
      restored(change.pair, state);
    }
    trail_.changes.resize(first);
  }

  Trail<L>& trail_;
};

}  // namespace helly::search
