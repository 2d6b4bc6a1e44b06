// Sets of small numbers as the bits of 64-bit words, and the arithmetic of their sizes.
#pragma once

#include <cstddef>
#include <cstdint>

namespace helly {

// 2^64 divided by the golden ratio. Multiplying by it spreads neighbouring keys evenly.
constexpr uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

constexpr size_t divide_up(size_t count, size_t unit) { return (count + unit - 1) / unit; }
constexpr size_t round_up(size_t count, size_t unit) { return divide_up(count, unit) * unit; }

// The bit of a position within its word, which is word position / 64.
constexpr uint64_t bit_of(size_t position) { return uint64_t{1} << position % 64; }

// Calls visit(position) for each set bit, lowest first.
template <class Visit>
void for_each_bit(const uint64_t* words, size_t count, Visit visit) {
  for (size_t w = 0; w < count; ++w) {
    for (uint64_t bits = words[w]; bits; bits &= bits - 1) {
      visit(static_cast<int>(64 * w) + __builtin_ctzll(bits));
    }
  }
}

}  // namespace helly
