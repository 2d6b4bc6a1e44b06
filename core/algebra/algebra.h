// A calculus in the form that kernels need: converse, composition, classes and hulls of labels.
#pragma once

#include "algebra/narrow.h"
#include "algebra/wide.h"

namespace helly {

// A class rather than an alias, so that L can be deduced from it.
template <class L>
struct Algebra : std::conditional_t<kNarrow<L>, NarrowAlgebra<L>, WideAlgebra<L>> {
  using Base = std::conditional_t<kNarrow<L>, NarrowAlgebra<L>, WideAlgebra<L>>;
  using Base::Base;

  L converse_if(bool reversed, const L& label) const {
    return reversed ? this->converse(label) : label;
  }

  // Those of some classes that hold all the labels.
  Classes shared_classes(const L* labels, size_t count, Classes among) const {
    for (size_t at = 0; at < count && among; ++at) among &= this->classes(labels[at]);
    return among;
  }
};

}  // namespace helly
