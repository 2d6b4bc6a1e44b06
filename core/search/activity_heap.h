// Items by their activity in recent conflicts, the most active first, as in VSIDS.
//
// Instead of all activities decaying after each conflict, the size of a bump grows.
// Invariant: no item in the heap is more active than its parent, and each knows its place.
#pragma once

#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

namespace helly::search {

class ActivityHeap {
 public:
  bool empty() const { return heap_.empty(); }
  int top() const { return heap_[0]; }
  bool contains(int item) const { return items_[item].place >= 0; }

  // Adds an item with the next number.
  void add(double activity) {
    items_.push_back({activity, -1});
    insert(static_cast<int>(items_.size()) - 1);
  }

  // Puts back an item that was popped.
  void insert(int item) {
    assert(!contains(item));
    items_[item].place = static_cast<int>(heap_.size());
    heap_.push_back(item);
    sift_up(heap_.size() - 1);
  }

  void pop() {
    assert(items_[top()].place == 0);
    swap_places(0, heap_.size() - 1);
    items_[heap_.back()].place = -1;
    heap_.pop_back();
    size_t place = 0;
    for (size_t child = 1; child < heap_.size(); child = 2 * place + 1) {
      child += child + 1 < heap_.size() && activity_at(child + 1) > activity_at(child);
      if (activity_at(child) <= activity_at(place)) break;
      swap_places(place, child);
      place = child;
    }
  }

  void bump(int item) {
    items_[item].activity += bump_;
    if (contains(item)) sift_up(items_[item].place);
  }

  void decay() {
    bump_ /= kDecay;
    if (bump_ < kRescaleAt) return;
    for (Item& item : items_) item.activity /= bump_;
    bump_ = 1;
  }

 private:
  static constexpr double kDecay = 0.97;       // a bump loses half its weight in 23 conflicts
  static constexpr double kRescaleAt = 1e100;  // far from overflowing a double

  struct Item {
    double activity;
    int32_t place;  // in the heap, or -1
  };

  double activity_at(size_t place) const { return items_[heap_[place]].activity; }

  void swap_places(size_t a, size_t b) {
    std::swap(heap_[a], heap_[b]);
    items_[heap_[a]].place = static_cast<int>(a);
    items_[heap_[b]].place = static_cast<int>(b);
  }

  void sift_up(size_t place) {
    while (place) {
      size_t parent = (place - 1) / 2;
      if (activity_at(place) <= activity_at(parent)) return;
      swap_places(place, parent);
      place = parent;
    }
  }

  std::vector<Item> items_;
  std::vector<int32_t> heap_;
  double bump_ = 1;
};

}  // namespace helly::search
