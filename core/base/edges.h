// Facts as parallel arrays. A pair may come twice, in either direction, or be a loop.
#pragma once

#include <cstdint>

#include "base/array.h"

namespace helly {

template <class L>
struct Edges {
  int size = 0;  // the variables are 0 to size - 1
  size_t count = 0;
  const int32_t* sources = nullptr;
  const int32_t* targets = nullptr;
  const L* labels = nullptr;
};

template <class L>
struct EdgeList {
  Array<int32_t> sources, targets;
  Array<L> labels;

  void add(int source, const L& label, int target) {
    sources.push_back(source);
    targets.push_back(target);
    labels.push_back(label);
  }
  Edges<L> view(int size) const {
    return {size, sources.size(), sources.data(), targets.data(), labels.data()};
  }
};

}  // namespace helly
