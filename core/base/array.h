// Arrays for large data: aligned for SIMD, not zeroed on resize, and on huge pages when large.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <utility>
#include <vector>

#include "base/bits.h"

namespace helly {

constexpr size_t kCacheLine = 64;

template <class T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <class Other>
  LargeAllocator(const LargeAllocator<Other>&) {}

  T* allocate(size_t count) {
    constexpr size_t kHugePage = 2 << 20;
    size_t bytes = count * sizeof(T);
    // From half a huge page on, rounding up at most doubles the size.
    size_t alignment = bytes >= kHugePage / 2 ? kHugePage : kCacheLine;
    bytes = round_up(bytes, alignment);
    void* memory = nullptr;
    if (posix_memalign(&memory, alignment, bytes)) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    // Page faults and TLB misses otherwise cost more than the reasoning.
    if (alignment == kHugePage) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, size_t) { std::free(memory); }

  // Without arguments, an item is left uninitialised.
  template <class U>
  void construct(U* place) {
    new (place) U;
  }
  template <class U, class First, class... Rest>
  void construct(U* place, First&& first, Rest&&... rest) {
    new (place) U(std::forward<First>(first), std::forward<Rest>(rest)...);
  }

  friend bool operator==(LargeAllocator, LargeAllocator) { return true; }
  friend bool operator!=(LargeAllocator, LargeAllocator) { return false; }
};

template <class T>
using Array = std::vector<T, LargeAllocator<T>>;

// Sorts a vector and drops its repeated items.
template <class Vector>
void sort_unique(Vector& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace helly
