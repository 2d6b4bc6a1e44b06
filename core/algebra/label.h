// A label is a set of atoms, one bit each: uint8_t, uint16_t, or several 64-bit words.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace helly {

template <int Words>
struct Wide {
  uint64_t word[Words];

  Wide& operator&=(const Wide& other) {
    for (int w = 0; w < Words; ++w) word[w] &= other.word[w];
    return *this;
  }
  Wide& operator|=(const Wide& other) {
    for (int w = 0; w < Words; ++w) word[w] |= other.word[w];
    return *this;
  }
  explicit operator bool() const {
    uint64_t any = 0;
    for (uint64_t bits : word) any |= bits;
    return any != 0;
  }
  friend Wide operator~(Wide label) {
    for (uint64_t& bits : label.word) bits = ~bits;
    return label;
  }
  friend Wide operator&(Wide a, const Wide& b) { return a &= b; }
  friend Wide operator|(Wide a, const Wide& b) { return a |= b; }
  friend bool operator==(const Wide& a, const Wide& b) {
    uint64_t difference = 0;
    for (int w = 0; w < Words; ++w) difference |= a.word[w] ^ b.word[w];
    return difference == 0;
  }
  friend bool operator!=(const Wide& a, const Wide& b) { return !(a == b); }
};

template <class L>
constexpr bool kNarrow = std::is_integral_v<L>;

template <class L>
L meet(const L& a, const L& b) {
  return static_cast<L>(a & b);
}

template <class L>
L without(const L& a, const L& b) {
  return static_cast<L>(a & ~b);
}

template <class L>
bool within(const L& inner, const L& outer) {
  return !without(inner, outer);
}

template <class L>
L atom_label(int atom) {
  L label{};
  if constexpr (kNarrow<L>) {
    label = static_cast<L>(1u << atom);
  } else {
    label.word[atom / 64] = uint64_t{1} << atom % 64;
  }
  return label;
}

// Calls visit(position) for each set bit, lowest first.
template <class Visit>
void for_each_bit(const uint64_t* words, size_t count, Visit visit) {
  for (size_t w = 0; w < count; ++w) {
    for (uint64_t bits = words[w]; bits; bits &= bits - 1) {
      visit(static_cast<int>(64 * w) + __builtin_ctzll(bits));
    }
  }
}

template <class L, class Visit>
void for_each_atom(const L& label, Visit visit) {
  if constexpr (kNarrow<L>) {
    uint64_t bits = label;
    for_each_bit(&bits, 1, visit);
  } else {
    for_each_bit(label.word, sizeof(L) / 8, visit);
  }
}

struct LabelHash {
  template <class L>
  size_t operator()(const L& label) const {
    constexpr uint64_t kGolden = 0x9E3779B97F4A7C15;
    uint64_t hash = 0;
    if constexpr (kNarrow<L>) {
      hash = label * kGolden;
    } else {
      for (uint64_t bits : label.word) hash = ((hash ^ hash >> 29) + bits) * kGolden;
    }
    return hash ^ hash >> 32;
  }
};

}  // namespace helly
