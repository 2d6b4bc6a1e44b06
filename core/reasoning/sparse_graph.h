// The constrained pairs of a network, as a small hash table at each variable.
// A pair is found in constant time even at a hub, and universal labels take no room.
#pragma once

#include <vector>

#include "array.h"
#include "control.h"
#include "label.h"

namespace helly {

template <class L>
class SparseGraph {
 public:
  // `degrees` only sizes the tables.
  SparseGraph(const Array<uint32_t>& degrees, const L& full, Control& control)
      : free_{-1, full}, control_(control), tables_(degrees.size()) {
    size_t total = 0;
    for (size_t v = 0; v < degrees.size(); ++v) {
      tables_[v].bits = bits_for(std::min<size_t>(degrees[v], degrees.size()));
      total += tables_[v].capacity();
    }
    add_chunk(total);
    for (Table& table : tables_) {
      table.slots = allocate(table.bits);
      control.tick(table.capacity(), "preparing");
    }
  }

  int degree(int v) const { return tables_[v].degree; }

  void prefetch_table(int v) const { __builtin_prefetch(&tables_[v]); }
  void prefetch_slot(int v, int neighbour) const {
    __builtin_prefetch(tables_[v].slots + tables_[v].home(neighbour));
  }
  void prefetch_slots(int v) const {
    const char* slots = reinterpret_cast<const char*>(tables_[v].slots);
    for (int line = 0; line < 3; ++line) __builtin_prefetch(slots + 64 * line);
  }

  // Intersects the label from v to a neighbour, in v's table only. False if it is left empty.
  bool narrow(int v, int neighbour, const L& label) { return narrow_all(v, &neighbour, &label, 1); }

  // The same for several neighbours. The copy of the table stays in registers.
  bool narrow_all(int v, const int32_t* neighbours, const L* labels, int count) {
    Table table = tables_[v];
    bool holds = true;
    for (int at = 0; at < count; ++at) {
      int neighbour = neighbours[at];
      Slot* slot = table.find(neighbour);
      table.degree += slot->neighbour < 0;
      slot->neighbour = neighbour;
      holds &= static_cast<bool>(slot->label &= labels[at]);
      if (4 * static_cast<size_t>(table.degree) > 3 * table.capacity()) table = resized(table);
    }
    tables_[v] = table;
    return holds;
  }

  // Later slots of the run move back, so that no marker slows a search.
  void erase(int v, int neighbour) {
    const Table table = tables_[v];
    size_t mask = table.capacity() - 1, hole = table.find(neighbour) - table.slots;
    for (size_t at = (hole + 1) & mask; table.slots[at].neighbour >= 0; at = (at + 1) & mask) {
      if (((at - table.home(table.slots[at].neighbour)) & mask) < ((at - hole) & mask)) continue;
      table.slots[hole] = table.slots[at];
      hole = at;
    }
    table.slots[hole] = free_;
    --tables_[v].degree;
  }

  // Writes v's neighbours and labels. Each array needs room for one more than the degree.
  void gather(int v, int32_t* neighbours, L* labels) {
    Table& table = tables_[v];
    if (table.capacity() > 64 + 16 * static_cast<size_t>(table.degree)) table = resized(table);
    size_t count = 0;
    for (const Slot *slot = table.slots, *end = slot + table.capacity(); slot != end; ++slot) {
      neighbours[count] = slot->neighbour;
      labels[count] = slot->label;
      count += slot->neighbour >= 0;
    }
  }

  void release(int v) {
    recycle(tables_[v]);
    tables_[v].degree = 0;
  }

 private:
  struct Slot {
    int32_t neighbour;  // -1 when free
    L label;
  };

  struct Table {
    Slot* slots = nullptr;
    int32_t degree = 0;
    int32_t bits = 0;

    size_t capacity() const { return size_t{1} << bits; }
    size_t home(int neighbour) const { return neighbour * 0x9E3779B1u >> (32 - bits); }
    Slot* find(int neighbour) const {
      size_t at = home(neighbour), mask = capacity() - 1;
      // One test for "taken by another", as only that is predictable: a free slot makes it
      // negative.
      while ((slots[at].neighbour ^ neighbour) > 0) at = (at + 1) & mask;
      return slots + at;
    }
  };

  static int bits_for(size_t degree) { return 64 - __builtin_clzll((degree + degree / 2) | 2); }

  void add_chunk(size_t slots) {
    control_.reserve(static_cast<double>(slots) * sizeof(Slot));
    next_ = chunks_.emplace_back(slots).data();
    room_ = slots;
    allocated_ += slots;
  }

  Slot* allocate(int bits) {
    size_t capacity = size_t{1} << bits;
    Slot* slots = nullptr;
    if (spare_[bits].empty()) {
      if (room_ < capacity) add_chunk(std::max(capacity, allocated_ / 4 + 256));
      slots = std::exchange(next_, next_ + capacity);
      room_ -= capacity;
    } else {
      slots = spare_[bits].back();
      spare_[bits].pop_back();
    }
    std::fill_n(slots, capacity, free_);
    return slots;
  }

  void recycle(const Table& table) { spare_[table.bits].push_back(table.slots); }

  [[gnu::noinline]] Table resized(Table old) {
    Table table{allocate(bits_for(old.degree)), old.degree, bits_for(old.degree)};
    for (const Slot *slot = old.slots, *end = slot + old.capacity(); slot != end; ++slot) {
      if (slot->neighbour >= 0) *table.find(slot->neighbour) = *slot;
    }
    recycle(old);
    return table;
  }

  const Slot free_;  // its label is universal, so a new pair is narrowed like an old one
  Control& control_;
  Array<Table> tables_;
  std::vector<Array<Slot>> chunks_;
  std::vector<Slot*> spare_[32];
  Slot* next_ = nullptr;
  size_t room_ = 0, allocated_ = 0;
};

}  // namespace helly
