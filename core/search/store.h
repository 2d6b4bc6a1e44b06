// What the solver needs from a way of propagating: the triangles on each of the trail's pairs.
//
// Labels change only through the store, so that it can keep its own copy of them in step. Once
// every queued pair has been revised without a conflict, the network is closed.
#pragma once

#include "search/trail.h"

namespace helly::search {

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

  // Estimated, in steps of a few nanoseconds. Heuristics read this instead of a clock, so that a
  // search takes the same course on every machine.
  size_t work = 0;

 protected:
  // Records a smaller label, and queues its pair. False on a conflict.
  virtual bool assign(int pair, const L& label, Cause cause, int reason) = 0;

  Trail<L>& trail_;
};

}  // namespace helly::search
