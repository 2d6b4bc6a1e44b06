// The constrained pairs of a network, as a hash table of 16-slot buckets at each variable.
// Most variables need one bucket, which is searched without a branch. A hub's table grows, so a
// pair is still found in constant time. Universal labels take no room.
#pragma once

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include <vector>

#include "algebra/label.h"
#include "base/array.h"
#include "base/control.h"

namespace helly {

template <class L>
class SparseGraph {
 public:
  SparseGraph(int size, const L& full, Control& control) : control_(control) {
    std::fill_n(empty_.neighbours, kSlots, kFree);
    std::fill_n(empty_.labels, kSlots, full);
    control.reserve(static_cast<double>(size) * sizeof(Node));
    nodes_.resize(size);
    for (Node& node : nodes_) {
      node = {empty_, &node.own, 0, 0};
      control.tick(16, "preparing");
    }
  }

  int degree(int v) const { return nodes_[v].degree; }

  void prefetch(int v) const {
    __builtin_prefetch(&nodes_[v]);
    __builtin_prefetch(&nodes_[v].mask);
  }

  // Intersects the label from v to a neighbour, in v's table only. False if it is left empty.
  bool narrow(int v, int neighbour, const L& label) {
    Node& node = nodes_[v];
    for (;; grow(node)) {
      Bucket& bucket = node.bucket_of(neighbour);
      Keys keys(bucket);
      unsigned found = keys.equal(neighbour), free = keys.equal(kFree);
      if (!(found | free)) continue;
      int slot = __builtin_ctz(found | free << kSlots) % kSlots;
      node.degree += !found;
      bucket.neighbours[slot] = neighbour;
      return static_cast<bool>(bucket.labels[slot] &= label);
    }
  }

  // Removes `gone` from v's table, and narrows the labels to several different neighbours.
  bool replace(int v, int gone, const int32_t* neighbours, const L* labels, int count) {
    Node& node = nodes_[v];
    Bucket& bucket = node.bucket_of(gone);
    const Keys keys(bucket);
    unsigned freed = keys.equal(gone), free = keys.equal(kFree) | freed;
    bucket.neighbours[__builtin_ctz(freed)] = kFree;
    bucket.labels[__builtin_ctz(freed)] = empty_.labels[0];
    int degree = node.degree - 1, at = 0;
    bool holds = true;
    // The keys stay in registers: a neighbour that is added here is not looked for again.
    for (int end = node.mask ? 0 : count; at < end && free; ++at) {
      unsigned found = keys.equal(neighbours[at]);
      int slot = __builtin_ctz(found | free << kSlots) % kSlots;
      free &= ~(1u << slot);
      degree += !found;
      bucket.neighbours[slot] = neighbours[at];
      holds &= static_cast<bool>(bucket.labels[slot] &= labels[at]);
    }
    node.degree = degree;
    for (; at < count; ++at) holds &= narrow(v, neighbours[at], labels[at]);
    return holds;
  }

  // Writes v's neighbours and labels.
  void gather(int v, int32_t* neighbours, L* labels) const {
    const Node& node = nodes_[v];
    for (const Bucket *bucket = node.buckets, *last = bucket + node.mask; bucket <= last;
         ++bucket) {
      for (unsigned taken = Keys(*bucket).equal(kFree) ^ 0xFFFF; taken; taken &= taken - 1) {
        *neighbours++ = bucket->neighbours[__builtin_ctz(taken)];
        *labels++ = bucket->labels[__builtin_ctz(taken)];
      }
    }
    control_.tick(node.mask + node.degree + 1, "eliminating variables");
  }

  void release(int v) { recycle(nodes_[v]); }

 private:
  static constexpr int kSlots = 16, kFree = -1;

  // A free slot's label is universal, so a new pair is narrowed like an old one.
  struct Bucket {
    int32_t neighbours[kSlots];
    L labels[kSlots];
  };

  struct Keys {
#if defined(__SSE2__)
    __m128i part[4];

    explicit Keys(const Bucket& bucket) {
      const auto* first = reinterpret_cast<const __m128i*>(bucket.neighbours);
      for (int at = 0; at < 4; ++at) part[at] = _mm_loadu_si128(first + at);
    }
    unsigned equal(int neighbour) const {
      __m128i key = _mm_set1_epi32(neighbour);
      __m128i low = _mm_packs_epi32(_mm_cmpeq_epi32(part[0], key), _mm_cmpeq_epi32(part[1], key));
      __m128i high = _mm_packs_epi32(_mm_cmpeq_epi32(part[2], key), _mm_cmpeq_epi32(part[3], key));
      return _mm_movemask_epi8(_mm_packs_epi16(low, high));
    }
#else
    int32_t keys[kSlots];

    explicit Keys(const Bucket& bucket) { std::copy_n(bucket.neighbours, kSlots, keys); }
    unsigned equal(int neighbour) const {
      unsigned slots = 0;
      for (int at = 0; at < kSlots; ++at) slots |= keys[at] == neighbour ? 1u << at : 0;
      return slots;
    }
#endif
  };

  struct Node {
    Bucket own;
    Bucket* buckets;  // its own, until that overflows
    int32_t degree;
    uint32_t mask;  // the number of buckets, less one

    Bucket& bucket_of(int neighbour) const {
      uint32_t hash = neighbour * 0x9E3779B1u;
      return buckets[((hash ^ hash >> 16) * uint64_t{0x9E3779B97F4A7C15}) >> 32 & mask];
    }
  };

  // Doubling splits each bucket in two, so nothing overflows on the way.
  [[gnu::noinline]] void grow(Node& node) {
    Node old = node;
    if (!node.mask) old.buckets = &old.own;
    node.mask = 2 * node.mask + 1;
    node.buckets = allocate(node.mask + size_t{1});
    for (const Bucket *bucket = old.buckets, *last = bucket + old.mask; bucket <= last; ++bucket) {
      for (int slot = 0; slot < kSlots; ++slot) {
        if (bucket->neighbours[slot] == kFree) continue;
        Bucket& target = node.bucket_of(bucket->neighbours[slot]);
        target.neighbours[slot] = bucket->neighbours[slot];
        target.labels[slot] = bucket->labels[slot];
      }
    }
    recycle(old);
  }

  Bucket* allocate(size_t count) {
    std::vector<Bucket*>& spare = spare_[__builtin_ctzll(count)];
    if (spare.empty()) {
      if (room_ < count) {
        room_ = std::max(count, allocated_ / 2 + 64);
        control_.reserve(static_cast<double>(room_) * sizeof(Bucket));
        next_ = chunks_.emplace_back(room_).data();
        allocated_ += room_;
      }
      spare.push_back(std::exchange(next_, next_ + count));
      room_ -= count;
    }
    Bucket* buckets = spare.back();
    spare.pop_back();
    std::fill_n(buckets, count, empty_);
    return buckets;
  }

  void recycle(const Node& node) {
    if (node.mask) spare_[__builtin_ctzll(node.mask + size_t{1})].push_back(node.buckets);
  }

  Control& control_;
  Bucket empty_;
  Array<Node> nodes_;
  std::vector<Array<Bucket>> chunks_;
  std::vector<Bucket*> spare_[33];
  Bucket* next_ = nullptr;
  size_t room_ = 0, allocated_ = 0;
};

}  // namespace helly
