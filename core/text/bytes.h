// Kinds of character, and the tricks that test eight of them at once in a 64-bit word.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace helly::text {

// Short texts are read and copied a word at a time, so buffers end in this many spare bytes.
constexpr size_t kPadding = 16;

// Old DOS files end in the byte 0x1A.
inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\x1a'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline std::string_view between(const char* first, const char* end) {
  return {first, static_cast<size_t>(end - first)};
}

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Eight bytes, the first in the lowest place.
inline uint64_t load_word(const char* at) {
  uint64_t word;
  std::memcpy(&word, at, 8);
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  word = __builtin_bswap64(word);
#endif
  return word;
}

constexpr uint64_t in_each_byte(unsigned char byte) { return 0x0101010101010101ULL * byte; }

// A byte of a word is marked by its top bit.
constexpr uint64_t kTopBits = in_each_byte(0x80);

// Marks the first byte that equals `c`. Later bytes may be marked too, whatever they are.
inline uint64_t mark_first(uint64_t word, char c) {
  const uint64_t difference = word ^ in_each_byte(c);
  return (difference - in_each_byte(1)) & ~difference & kTopBits;
}

// How many bytes come before the first marked one, up to 8.
inline size_t bytes_before(uint64_t marks) {
  const uint64_t below = (marks - 1) & ~marks & kTopBits;
  return (below >> 7) * in_each_byte(1) >> 56;
}

}  // namespace helly::text
