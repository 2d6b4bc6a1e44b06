// The distinct texts of a file, each with a number, so that Python makes one object per text.
#pragma once

#include <algorithm>
#include <cassert>
#include <vector>

#include "base/bits.h"
#include "text/bytes.h"
#include "text/errors.h"

namespace helly::text {

// Texts laid end to end, found by position. kPadding bytes after each one are readable.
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

// Numbers distinct texts in the order first seen. The empty text is number 0, which in the hash
// table marks a free slot. Invariant: the table is at most half full, so probes are short and end.
class Pool {
 public:
  Pool() : slots_(kFirstSlots) { texts_.push(""); }

  // kPadding bytes after the text must be readable.
  int32_t intern(std::string_view text) {
    if (text.empty()) return 0;
    assert(texts_.size() * 2 <= slots_.size());
    const Slot wanted = slot_for(text);
    size_t at = wanted.hash & (slots_.size() - 1);
    for (; slots_[at].number; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.key == wanted.key && (text.size() < 8 || texts_[slot.number] == text)) {
        assert(texts_[slot.number] == text);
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
  static constexpr size_t kFirstSlots = 256;  // a power of two

  // A text under 8 bytes is its own key, with its length, so most look-ups touch one cache line.
  // The key of a longer text is a hash with the top bit set.
  struct Slot {
    uint64_t key;
    uint32_t hash;
    int32_t number;
  };

  static uint64_t mix(uint64_t value) {
    value = (value ^ value >> 32) * kGoldenRatio;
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

}  // namespace helly::text
