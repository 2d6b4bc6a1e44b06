// The result of eliminating every variable of a distributive network, which facts can then join.
//
// Over a distributive subalgebra the strongest relation of a pair is the intersection over all
// walks between them, and walks that climb the elimination order and then descend suffice.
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

  struct Entries {
    const int32_t* later;
    const L* labels;
    size_t count;
  };

  // The arrays may be a mapped file, so each entry is checked when it is read.
  struct Arrays {
    int size;
    size_t count;
    const int32_t* rank;
    const int64_t* starts;
    const int32_t* later;
    const L* labels;
  };

  Factor(const Algebra<L>& algebra, Arrays arrays, int spare)
      : algebra(algebra), arrays_(arrays), spare_(spare) {}

  const Algebra<L>& algebra;

  static void check(bool sound) {
    if (!sound) throw std::invalid_argument("the index is damaged");
  }

  int size() const { return arrays_.size; }
  int spare() const { return spare_; }
  size_t count() const { return arrays_.count; }

  int rank(int variable) const {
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

  // The labels from v to later ranks.
  Entries entries(int v) const {
    Entries found = unchecked_entries(v);
    for (size_t e = 0; e < found.count; ++e) {
      check(found.later[e] > v && found.later[e] < size() && within(found.labels[e], algebra.full));
    }
    return found;
  }

  Entries unchecked_entries(int v) const {
    if (!edited_.empty()) {
      auto found = edited_.find(v);
      if (found != edited_.end()) {
        return {found->second.later.data(), found->second.labels.data(),
                found->second.later.size()};
      }
    }
    if (v < 0) return {nullptr, nullptr, 0};
    uint64_t first = arrays_.starts[v], end = arrays_.starts[v + 1];
    check(first <= end && end <= arrays_.count);
    return {arrays_.later + first, arrays_.labels + first, end - first};
  }

  // Adds a fact that is consistent with the rest, by eliminating again only where entries change.
  // Past `budget` compositions it returns false and leaves the factor as it was.
  bool add(int source, const L& label, int target, double budget) {
    marks_.push_back(trail_.size());
    std::map<int, std::vector<size_t>> changed;
    narrow(rank(source), label, rank(target), changed);
    while (!changed.empty()) {
      auto node = changed.extract(changed.begin());
      std::vector<size_t>& places = node.mapped();
      std::sort(places.begin(), places.end());
      places.erase(std::unique(places.begin(), places.end()), places.end());
      const Edited& row = edited_[node.key()];
      if ((budget -= 4.0 * places.size() * row.later.size()) < 0) {
        undo();
        return false;
      }
      for (size_t a : places) {
        L left = algebra.converse(row.labels[a]);
        for (size_t b = 0; b < row.later.size(); ++b) {
          narrow(row.later[a], algebra.compose(left, row.labels[b]), row.later[b], changed);
        }
      }
    }
    return true;
  }

  // Takes back the last `add`.
  void undo() {
    if (marks_.empty()) throw std::logic_error("nothing to undo");
    for (; trail_.size() > marks_.back(); trail_.pop_back()) {
      const Change& change = trail_.back();
      Edited& row = edited_[change.rank];
      row.labels[change.place] = change.before;
      if (change.before == algebra.full) row.later.pop_back(), row.labels.pop_back();
    }
    marks_.pop_back();
  }

 private:
  struct Edited {
    std::vector<int32_t> later;
    std::vector<L> labels;
  };
  struct Change {
    int rank;
    size_t place;
    L before;  // universal when the entry is new
  };

  void narrow(int v, L label, int w, std::map<int, std::vector<size_t>>& changed) {
    if (v == w || label == algebra.full) return;
    if (v > w) std::swap(v, w), label = algebra.converse(label);
    Entries old = entries(v);
    size_t place = std::find(old.later, old.later + old.count, w) - old.later;
    if (place < old.count && within(old.labels[place], label)) return;
    auto [found, fresh] = edited_.try_emplace(v);
    Edited& row = found->second;
    if (fresh) row = {{old.later, old.later + old.count}, {old.labels, old.labels + old.count}};
    if (place == old.count) row.later.push_back(w), row.labels.push_back(algebra.full);
    trail_.push_back({v, place, row.labels[place]});
    row.labels[place] &= label;
    changed[v].push_back(place);
  }

  Arrays arrays_;
  int spare_;  // how many variables may be added
  std::unordered_map<int, Edited> edited_;
  std::vector<Change> trail_;
  std::vector<size_t> marks_;
};

}  // namespace helly
