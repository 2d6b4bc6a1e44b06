// The facts at each variable, each read from that variable. Loops and universal facts are left out.
#pragma once

#include <numeric>

#include "algebra/algebra.h"
#include "base/control.h"
#include "base/edges.h"

namespace helly {

template <class L>
class Incidence {
 public:
  struct Step {
    int32_t to, fact;
    L label;
  };
  struct Steps {
    const Step* first;
    const Step* last;
    const Step* begin() const { return first; }
    const Step* end() const { return last; }
    size_t size() const { return last - first; }
  };

  // A counting sort. Counts go two places up, so that placing the steps leaves the starts right.
  Incidence(const Algebra<L>& algebra, const Edges<L>& edges, Control& control)
      : starts_(static_cast<size_t>(edges.size) + 2, 0) {
    auto for_each_fact = [&](auto visit) {
      for (size_t e = 0; e < edges.count; ++e) {
        int a = edges.sources[e];
        int b = edges.targets[e];
        if (a != b && edges.labels[e] != algebra.full) visit(a, b, static_cast<int32_t>(e));
        control.tick(4, kPreparing);
      }
    };
    for_each_fact([&](int a, int b, int32_t) {
      ++starts_[a + 2];
      ++starts_[b + 2];
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    control.reserve(static_cast<double>(starts_.back()) * sizeof(Step));
    steps_.resize(starts_.back());
    for_each_fact([&](int a, int b, int32_t e) {
      steps_[starts_[a + 1]++] = {b, e, edges.labels[e]};
      steps_[starts_[b + 1]++] = {a, e, algebra.converse(edges.labels[e])};
    });
    assert(starts_[edges.size] == steps_.size());
  }

  int size() const { return static_cast<int>(starts_.size()) - 2; }
  Steps at(int v) const { return {steps_.data() + starts_[v], steps_.data() + starts_[v + 1]}; }

 private:
  Array<uint32_t> starts_;
  Array<Step> steps_;
};

}  // namespace helly
