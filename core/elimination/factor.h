// The result of eliminating every variable of a distributive network, which facts can then join.
//
// Over a distributive subalgebra the strongest relation of a pair is the intersection over all
// walks between them, and walks that climb the elimination order and then descend suffice.
// Invariant: every entry leads to a later rank, so a climb ends.
#pragma once

#include <map>
#include <stdexcept>
#include <unordered_map>

#include "algebra/algebra.h"

namespace helly {

// Variables are known by rank. Those added later rank below zero: they would have gone first.
template <class L>
class Factor {
 public:
  using Label = L;

  // The labels from one rank to later ones.
  struct Entries {
    const int32_t* later;
    const L* labels;
    size_t count;
  };

  // The arrays may be a mapped file, so each entry is checked when it is read.
  struct Arrays {
    int size;
    size_t count;           // of entries
    const int32_t* rank;    // by variable
    const int64_t* starts;  // rank v has the entries starts[v] to starts[v + 1] - 1
    const int32_t* later;
    const L* labels;
  };

  // `spare` is how many variables may be added.
  Factor(const Algebra<L>& algebra, Arrays arrays, int spare)
      : algebra(algebra), arrays_(arrays), spare_(spare) {}

  const Algebra<L>& algebra;

  static void check(bool sound) {
    if (!sound) throw std::invalid_argument("the index is damaged");
  }

  int size() const { return arrays_.size; }
  int spare() const { return spare_; }
  size_t capacity() const { return static_cast<size_t>(size()) + spare_; }
  size_t count() const { return arrays_.count; }

  int rank(int variable) const {
    assert(static_cast<size_t>(variable) < capacity());
    if (variable >= size()) return size() - 1 - variable;
    check(static_cast<unsigned>(arrays_.rank[variable]) < static_cast<unsigned>(size()));
    return arrays_.rank[variable];
  }

  void prefetch_rank(int variable) const { __builtin_prefetch(arrays_.rank + variable); }
  void prefetch_start(int v) const { __builtin_prefetch(arrays_.starts + v); }
  void prefetch_entries(int v) const {
    if (v < 0) return;
    __builtin_prefetch(arrays_.later + arrays_.starts[v]);
    __builtin_prefetch(arrays_.labels + arrays_.starts[v]);
  }

  Entries entries(int v) const {
    Entries row = unchecked_entries(v);
    for (size_t e = 0; e < row.count; ++e) {
      check(row.later[e] > v && row.later[e] < size() && within(row.labels[e], algebra.full));
    }
    return row;
  }

  // The entries can be read, but the caller must check their contents.
  Entries unchecked_entries(int v) const {
    if (!edited_.empty()) {
      auto edited = edited_.find(v);
      if (edited != edited_.end()) {
        const EditedRow& row = edited->second;
        return {row.later.data(), row.labels.data(), row.later.size()};
      }
    }
    if (v < 0) return {nullptr, nullptr, 0};
    uint64_t first = arrays_.starts[v];
    uint64_t end = arrays_.starts[v + 1];
    check(first <= end && end <= arrays_.count);
    return {arrays_.later + first, arrays_.labels + first, end - first};
  }

  // Adds a fact that is consistent with the rest, by eliminating again only where entries change.
  // Lower ranks go first, since a change reaches only later ones, so each row is taken once.
  // Past `budget` compositions it returns false and leaves the factor as it was.
  bool add(int source, const L& label, int target, double budget) {
    constexpr double kCostPerPath = 4;  // a composition, and the search for its entry
    fact_starts_.push_back(trail_.size());
    ChangedEntries changed;
    narrow(rank(source), label, rank(target), changed);
    while (!changed.empty()) {
      auto lowest = changed.extract(changed.begin());
      std::vector<size_t>& places = lowest.mapped();
      sort_unique(places);
      const EditedRow& row = edited_[lowest.key()];
      budget -= kCostPerPath * places.size() * row.later.size();
      if (budget < 0) {
        undo();
        return false;
      }
      for (size_t a : places) {
        L left = algebra.converse(row.labels[a]);
        for (size_t b = 0; b < row.later.size(); ++b) {
          narrow(row.later[a], algebra.compose(left, row.labels[b]), row.later[b], changed);
        }
      }
      assert(changed.empty() || changed.begin()->first > lowest.key());
    }
    return true;
  }

  // Takes back the last `add`.
  void undo() {
    if (fact_starts_.empty()) throw std::logic_error("nothing to undo");
    for (; trail_.size() > fact_starts_.back(); trail_.pop_back()) {
      const Change& change = trail_.back();
      EditedRow& row = edited_[change.rank];
      row.labels[change.place] = change.before;
      if (change.before != algebra.full) continue;
      row.later.pop_back();
      row.labels.pop_back();
    }
    fact_starts_.pop_back();
  }

 private:
  // The arrays are read-only, so a rank's entries are copied when one of them first changes.
  struct EditedRow {
    std::vector<int32_t> later;
    std::vector<L> labels;
  };
  struct Change {
    int rank;
    size_t place;
    L before;  // universal when the entry is new
  };
  using ChangedEntries = std::map<int, std::vector<size_t>>;  // places, by rank

  // Intersects the entry between ranks v and w with a label, read from v.
  void narrow(int v, L label, int w, ChangedEntries& changed) {
    if (v == w || label == algebra.full) return;
    if (v > w) {
      std::swap(v, w);
      label = algebra.converse(label);
    }
    Entries old = entries(v);
    size_t place = std::find(old.later, old.later + old.count, w) - old.later;
    if (place < old.count && within(old.labels[place], label)) return;
    auto [edited, is_new] = edited_.try_emplace(v);
    EditedRow& row = edited->second;
    if (is_new) row = {{old.later, old.later + old.count}, {old.labels, old.labels + old.count}};
    if (place == old.count) {
      row.later.push_back(w);
      row.labels.push_back(algebra.full);
    }
    trail_.push_back({v, place, row.labels[place]});
    row.labels[place] &= label;
    changed[v].push_back(place);
  }

  Arrays arrays_;
  int spare_;
  std::unordered_map<int, EditedRow> edited_;  // by rank
  std::vector<Change> trail_;
  std::vector<size_t> fact_starts_;  // the first change of each added fact
};

}  // namespace helly
