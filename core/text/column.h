// A growing column of numbers, which is what the parsers fill.
//
// Unlike std::vector it grows by realloc, which moves pages without holding two copies, and it can
// hand its memory to NumPy.
#pragma once

#include <cassert>
#include <cstdlib>
#include <new>
#include <utility>

namespace helly::text {

template <class T>
class Column {
 public:
  Column() = default;
  Column(const Column&) = delete;
  Column& operator=(const Column&) = delete;
  ~Column() { std::free(items_); }

  void push(T item) {
    if (size_ == capacity_) resize_to(capacity_ * 2 + kFirstCapacity);
    items_[size_++] = item;
  }
  size_t size() const { return size_; }
  T operator[](size_t at) const {
    assert(at < size_);
    return items_[at];
  }

  // The caller frees the result, which is never null.
  T* release() {
    resize_to(size_ + 1);
    size_ = 0;
    capacity_ = 0;
    return std::exchange(items_, nullptr);
  }

 private:
  static constexpr size_t kFirstCapacity = 64;

  void resize_to(size_t capacity) {
    void* moved = std::realloc(items_, capacity * sizeof(T));
    if (!moved) throw std::bad_alloc();
    items_ = static_cast<T*>(moved);
    capacity_ = capacity;
  }

  T* items_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace helly::text
