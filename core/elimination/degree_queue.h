// Hands out a variable of lowest degree.
//
// Invariant: a waiting variable's key is at most its degree. An entry is corrected when it
// surfaces, so a degree that rises costs nothing.
//
// Thin variables, of degree 2 or less, go in rounds: one whose neighbour has just gone waits for
// the next round. A chain is thus halved each round, which keeps its climbs short.
#pragma once

#include <cassert>
#include <deque>

#include "base/array.h"

namespace helly {

class DegreeQueue {
 public:
  explicit DegreeQueue(int size) : states_(size, kAbsent) {}

  void never_offer(int v) { states_[v] = kNever; }
  void prefetch(int v) const { __builtin_prefetch(&states_[v]); }

  // Call whenever a variable's degree may have fallen.
  void offer(int v, int degree) {
    uint16_t& state = states_[v];
    int key = key_for(degree);
    if (state == kThin) state = kPostponed;
    if (state == kNever || state <= key) return;
    state = static_cast<uint16_t>(key);
    if (key == kThin) {
      thin_.push_back(v);
      return;
    }
    if (buckets_.size() <= static_cast<size_t>(key)) buckets_.resize(key + 1);
    buckets_[key].push_back(v);
    lowest_ = std::min<size_t>(lowest_, key);
  }

  // The next variable, which leaves the queue until it is offered again; -1 when there is none.
  template <class Graph>
  int take(const Graph& graph) {
    while (true) {
      int v;
      int key = kThin;
      if (!thin_.empty()) {
        v = thin_.front();
        thin_.pop_front();
        assert(states_[v] == kThin || states_[v] == kPostponed);
      } else {
        while (lowest_ < buckets_.size() && buckets_[lowest_].empty()) ++lowest_;
        if (lowest_ >= buckets_.size()) return -1;
        key = static_cast<int>(lowest_);
        v = buckets_[key].back();
        buckets_[key].pop_back();
        if (states_[v] != key) continue;  // a stale entry
      }
      assert(key <= key_for(graph.degree(v)));
      bool postponed = states_[v] == kPostponed;
      states_[v] = kAbsent;
      if (!postponed && key_for(graph.degree(v)) <= key) return v;
      offer(v, graph.degree(v));
    }
  }

 private:
  static constexpr uint16_t kPostponed = 1;
  static constexpr uint16_t kThin = 2;
  static constexpr uint16_t kAbsent = 0xFFFE;
  static constexpr uint16_t kNever = 0xFFFF;

  static int key_for(int degree) { return std::clamp<int>(degree, kThin, kAbsent - 1); }

  Array<uint16_t> states_;  // the key under which each variable waits, or one of the above
  std::deque<int32_t> thin_;
  std::vector<std::vector<int32_t>> buckets_;  // by key
  size_t lowest_ = 0;                          // no bucket below this one has an entry
};

}  // namespace helly
