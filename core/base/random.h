// SplitMix64. Unlike <random>, it gives a seed the same numbers with every standard library.
#pragma once

#include "base/bits.h"

namespace helly {

class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  // A number from 0 to bound - 1, or 0 if the bound is.
  uint32_t below(size_t bound) {
    state_ += kGoldenRatio;
    uint64_t z = state_;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return static_cast<uint32_t>(((z ^ z >> 31) >> 32) * bound >> 32);
  }

 private:
  uint64_t state_;
};

}  // namespace helly
