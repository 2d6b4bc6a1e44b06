// Facts as parallel arrays. A pair may come twice, in either direction, or be a loop.
#pragma once

#include <cstdint>

#include "base/array.h"

namespace helly {

// A view of the pairs (sources[e], targets[e]).
struct VariablePairs {
  size_t count = 0;
  const int32_t* sources = nullptr;
  const int32_t* targets = nullptr;
};

// A view of pairs with a label each.
template <class L>
struct Edges : VariablePairs {
  const L* labels = nullptr;
  int size = 0;  // the variables are 0 to size - 1
};

// Edges that own their arrays.
template <class L>
struct EdgeList {
  Array<int32_t> sources, targets;
  Array<L> labels;

  void reserve(size_t count) {
    sources.reserve(count);
    targets.reserve(count);
    labels.reserve(count);
  }

  void add(int source, const L& label, int target) {
    sources.push_back(source);
    targets.push_back(target);
    labels.push_back(label);
  }

  Edges<L> view(int size) const {
    return {{sources.size(), sources.data(), targets.data()}, labels.data(), size};
  }
};

}  // namespace helly
