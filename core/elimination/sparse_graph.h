// The constrained pairs of a network, as a hash table of 16-slot buckets at each variable.
//
// Most variables need one bucket, which is searched without a branch. A hub's table grows, so a
// pair is still found in constant time. Universal labels take no room.
// Invariant: a free slot's label is universal, so a new pair is narrowed like an old one.
#pragma once

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include <cassert>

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
    control.reserve(static_cast<double>(size) * sizeof(Table));
    tables_.resize(size);
    for (Table& table : tables_) {
      table = {empty_, &table.own, 0, 0};
      control.tick(16, kPreparing);
    }
  }

  int degree(int v) const { return tables_[v].degree; }
  size_t bucket_count(int v) const { return tables_[v].bucket_count(); }

  void prefetch(int v) const {
    __builtin_prefetch(&tables_[v]);
    __builtin_prefetch(&tables_[v].mask);
  }

  // Intersects the label from v to a neighbour, in v's table only. False if it is left empty.
  bool narrow(int v, int neighbour, const L& label) {
    assert(v != neighbour);
    Table& table = tables_[v];
    while (true) {
      Bucket& bucket = table.bucket_of(neighbour);
      const Keys keys(bucket);
      unsigned matching = keys.equal(neighbour);
      unsigned free = keys.equal(kFree);
      if (__builtin_expect((matching | free) != 0, true)) {
        table.degree += !matching;
        return bucket.narrow(choose_slot(matching, free), neighbour, label);
      }
      grow(table);
    }
  }

  // Removes `gone` from v's table, and narrows the labels to several different neighbours.
  // False if one is left empty.
  bool replace(int v, int gone, const int32_t* neighbours, const L* labels, int count) {
    Table& table = tables_[v];
    Bucket& bucket = table.bucket_of(gone);
    const Keys keys(bucket);
    unsigned freed = keys.equal(gone);
    assert(freed && "each pair is in the tables of both its variables");
    unsigned free = keys.equal(kFree) | freed;
    bucket.neighbours[__builtin_ctz(freed)] = kFree;
    bucket.labels[__builtin_ctz(freed)] = empty_.labels[0];
    int degree = table.degree - 1;
    bool holds = true;
    // While one bucket is enough, its keys stay in registers. They need no update, because a
    // neighbour that is added here is not looked for again.
    const int quick = table.mask ? 0 : count;
    int at = 0;
    for (; at < quick && free; ++at) {
      unsigned matching = keys.equal(neighbours[at]);
      int slot = choose_slot(matching, free);
      free &= ~(1u << slot);
      degree += !matching;
      holds &= bucket.narrow(slot, neighbours[at], labels[at]);
    }
    table.degree = degree;
    for (; at < count; ++at) holds &= narrow(v, neighbours[at], labels[at]);
    return holds;
  }

  // Writes v's neighbours and labels.
  void gather(int v, int32_t* neighbours, L* labels) const {
    const Table& table = tables_[v];
    [[maybe_unused]] const int32_t* first = neighbours;
    const Bucket* last = table.buckets + table.mask;
    for (const Bucket* bucket = table.buckets; bucket <= last; ++bucket) {
      for (unsigned taken = Keys(*bucket).equal(kFree) ^ kAllSlots; taken; taken &= taken - 1) {
        *neighbours++ = bucket->neighbours[__builtin_ctz(taken)];
        *labels++ = bucket->labels[__builtin_ctz(taken)];
      }
    }
    assert(neighbours - first == table.degree);
  }

  // Lets other tables reuse the memory of v's, which must not be read again.
  void release(int v) { recycle(tables_[v]); }

 private:
  static constexpr int kSlots = 16;  // their keys fill one cache line
  static constexpr unsigned kAllSlots = (1u << kSlots) - 1;
  static constexpr int kFree = -1;

  struct Bucket {
    int32_t neighbours[kSlots];
    L labels[kSlots];

    bool narrow(int slot, int neighbour, const L& label) {
      neighbours[slot] = neighbour;
      labels[slot] &= label;
      return static_cast<bool>(labels[slot]);
    }
  };

  // A copy of a bucket's neighbours. `equal` gives one bit per slot.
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

  struct Table {
    Bucket own;
    Bucket* buckets;  // its own, until that overflows
    int32_t degree;
    uint32_t mask;  // the number of buckets, less one

    size_t bucket_count() const { return mask + size_t{1}; }

    Bucket& bucket_of(int neighbour) const {
      uint32_t hash = neighbour * 0x9E3779B1u;
      return buckets[((hash ^ hash >> 16) * kGoldenRatio) >> 32 & mask];
    }
  };

  // The matching slot if there is one, and otherwise the first free one.
  static int choose_slot(unsigned matching, unsigned free) {
    return __builtin_ctz(matching | free << kSlots) % kSlots;
  }

  // Doubling splits each bucket in two, so every entry can keep its slot.
  [[gnu::noinline]] void grow(Table& table) {
    Table old = table;
    if (!table.mask) old.buckets = &old.own;
    table.mask = 2 * table.mask + 1;
    table.buckets = allocate(table.bucket_count());
    const Bucket* last = old.buckets + old.mask;
    for (const Bucket* bucket = old.buckets; bucket <= last; ++bucket) {
      for (int slot = 0; slot < kSlots; ++slot) {
        if (bucket->neighbours[slot] == kFree) continue;
        Bucket& target = table.bucket_of(bucket->neighbours[slot]);
        assert(target.neighbours[slot] == kFree);
        target.neighbours[slot] = bucket->neighbours[slot];
        target.labels[slot] = bucket->labels[slot];
      }
    }
    recycle(old);
  }

  // A power of two of empty buckets: recycled ones, or else cut from a chunk. Chunks grow by half.
  Bucket* allocate(size_t count) {
    constexpr size_t kSmallestChunk = 64;
    std::vector<Bucket*>& spare = spare_[__builtin_ctzll(count)];
    if (spare.empty()) {
      if (unused_count_ < count) {
        unused_count_ = std::max(count, allocated_ / 2 + kSmallestChunk);
        control_.reserve(static_cast<double>(unused_count_) * sizeof(Bucket));
        unused_ = chunks_.emplace_back(unused_count_).data();
        allocated_ += unused_count_;
      }
      spare.push_back(unused_);
      unused_ += count;
      unused_count_ -= count;
    }
    Bucket* buckets = spare.back();
    spare.pop_back();
    std::fill_n(buckets, count, empty_);
    return buckets;
  }

  void recycle(const Table& table) {
    if (table.mask) spare_[__builtin_ctzll(table.bucket_count())].push_back(table.buckets);
  }

  Control& control_;
  Bucket empty_;
  Array<Table> tables_;
  std::vector<Array<Bucket>> chunks_;
  std::vector<Bucket*> spare_[33];  // by the logarithm of their count
  Bucket* unused_ = nullptr;        // the rest of the latest chunk
  size_t unused_count_ = 0;
  size_t allocated_ = 0;
};

}  // namespace helly
