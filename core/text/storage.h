// What the parsers fill: growing columns, a pool of distinct texts, and their one kind of error.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace helly::text {

// Short texts are read and copied a word at a time, so buffers end in this many spare bytes.
constexpr size_t kPadding = 16;

struct Limits {
  uint64_t variables;
  uint64_t rows;
  size_t line_bytes;
  size_t nesting;
};

struct ParseError {
  std::string cause;
  uint32_t line;
  bool too_large = false;
};

inline ParseError past_limit(const std::string& what, uint64_t limit, uint32_t line) {
  std::string digits = std::to_string(limit);
  for (size_t at = digits.size(); at > 3;) digits.insert(at -= 3, ",");
  return {"past the limit of " + digits + " " + what, line, true};
}

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\x1a'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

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

// How many bytes come before the first whose top bit is set in `marks`, up to 8.
inline size_t bytes_before(uint64_t marks) {
  const uint64_t below = (marks - 1) & ~marks & in_each_byte(0x80);
  return (below >> 7) * in_each_byte(1) >> 56;
}

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Unlike std::vector it grows by realloc, which moves pages without holding two copies, and it can
// hand its memory to NumPy.
template <class T>
class Column {
 public:
  Column() = default;
  Column(const Column&) = delete;
  Column& operator=(const Column&) = delete;
  ~Column() { std::free(items_); }

  void push(T item) {
    if (size_ == capacity_) resize_to(capacity_ * 2 + 64);
    items_[size_++] = item;
  }
  void truncate(size_t size) { size_ = size; }
  size_t size() const { return size_; }
  T operator[](size_t at) const { return items_[at]; }

  // The caller frees the result.
  T* release() {
    resize_to(size_ + 1);
    size_ = capacity_ = 0;
    return std::exchange(items_, nullptr);
  }

 private:
  void resize_to(size_t capacity) {
    void* moved = std::realloc(items_, capacity * sizeof(T));
    if (!moved) throw std::bad_alloc();
    items_ = static_cast<T*>(moved);
    capacity_ = capacity;
  }

  T* items_ = nullptr;
  size_t size_ = 0, capacity_ = 0;
};

// Texts laid end to end, found by position.
class Texts {
 public:
  void push(std::string_view text) {
    bytes_.resize(starts_.back());
    bytes_.append(text).append(kPadding, '\0');
    starts_.push_back(starts_.back() + text.size());
  }
  size_t size() const { return starts_.size() - 1; }
  std::string_view operator[](size_t at) const {
    return {bytes_.data() + starts_[at], starts_[at + 1] - starts_[at]};
  }

 private:
  std::string bytes_;
  std::vector<size_t> starts_{0};
};

// Numbers distinct texts in the order first seen. The empty text is number 0.
class Pool {
 public:
  Pool() : slots_(256) { texts_.push(""); }

  // kPadding bytes after the text must be readable.
  int32_t intern(std::string_view text) {
    if (text.empty()) return 0;
    const Slot wanted = slot_for(text);
    size_t at = wanted.hash & (slots_.size() - 1);
    for (; slots_[at].number; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.key == wanted.key && (text.size() < 8 || texts_[slot.number] == text)) {
        return slot.number;
      }
    }
    if (texts_.size() == INT32_MAX) throw past_limit("different cells", INT32_MAX, 0);
    const auto number = static_cast<int32_t>(texts_.size());
    slots_[at] = {wanted.key, wanted.hash, number};
    texts_.push(text);
    if (texts_.size() * 2 > slots_.size()) grow();
    return number;
  }

  const Texts& texts() const { return texts_; }

 private:
  // A text under 8 bytes is its own key, so most look-ups touch one cache line. The key of a longer
  // text is a hash with the top bit set.
  struct Slot {
    uint64_t key;
    uint32_t hash;
    int32_t number;
  };

  static uint64_t mix(uint64_t value) {
    value = (value ^ value >> 32) * 0x9E3779B97F4A7C15ULL;
    return value ^ value >> 29;
  }

  static Slot slot_for(std::string_view text) {
    uint64_t key = text.size();
    if (text.size() < 8) {
      key = key << 56 | (load_word(text.data()) & ((1ULL << 8 * text.size()) - 1));
    } else {
      for (size_t at = 0; at < text.size(); at += 8) {
        key = mix(key) ^ load_word(text.data() + std::min(at, text.size() - 8));
      }
      key = mix(key) | 1ULL << 63;
    }
    return {key, static_cast<uint32_t>(mix(key) >> 32), 0};
  }

  void grow() {
    std::vector<Slot> wider(slots_.size() * 2);
    for (const Slot& slot : slots_) {
      if (!slot.number) continue;
      size_t at = slot.hash & (wider.size() - 1);
      while (wider[at].number) at = (at + 1) & (wider.size() - 1);
      wider[at] = slot;
    }
    slots_.swap(wider);
  }

  Texts texts_;
  std::vector<Slot> slots_;
};

// Rows of pooled cells. Row r has the next widths[r] cells and starts on lines[r].
struct Grid {
  Pool pool;
  Column<int32_t> cells;
  Column<int32_t> widths;
  Column<uint32_t> lines;
};

}  // namespace helly::text
