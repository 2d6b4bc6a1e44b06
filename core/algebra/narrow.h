// The algebra of up to 16 atoms, in which every operation is a table lookup.
//
// A table of all compositions of 13 atoms would take 128 MB. Composition distributes over union, so
// a label of two bytes is cut into two parts, and four lookups in a small table do instead.
#pragma once

#include "algebra/definition.h"
#include "base/array.h"
#include "simd/row_kernels.h"

namespace helly {

template <class L>
class NarrowAlgebra : public AtomTables<L> {
 public:
  explicit NarrowAlgebra(const Definition<L>& definition)
      : AtomTables<L>(definition), part_atoms_(kPlanes == 1 ? 8 : (definition.atoms + 1) / 2) {
    converse_.assign(size_t{1} << this->atoms, 0);
    unite_subsets(converse_.data(), this->atoms,
                  [&](int atom) { return atom_label<L>(this->converse_atom(atom)); });
    tabulate_composition();
    tabulate_lookups();
    tabulate_classes(definition.classes);
  }

  L converse(L label) const { return converse_[label]; }

  // A function from right to left ⋄ right, for loops with one left operand.
  auto composer(L left) const {
    assert(within(left, this->full));
    if constexpr (kPlanes == 1) {
      return [row = &composition_[left << 8]](L right) { return row[right]; };
    } else {
      unsigned shift = part_atoms_;
      unsigned subsets = 1u << shift;
      const L* low_row = &composition_[(left & (subsets - 1)) << (shift + 1)];
      const L* high_row = &composition_[(subsets + (left >> shift)) << (shift + 1)];
      return [=](L right) {
        unsigned low = right & (subsets - 1);
        unsigned high = subsets + (right >> shift);
        return static_cast<L>(low_row[low] | low_row[high] | high_row[low] | high_row[high]);
      };
    }
  }

  L compose(L left, L right) const { return composer(left)(right); }

  // The classes that a label is a member of.
  Classes classes(L label) const { return classes_[label]; }

  // The smallest member of a class that contains the label.
  L hull(int class_bit, L label) const {
    assert(this->known >> class_bit & 1);
    return hulls_[class_bit][label];
  }

  // What a row kernel needs to compose with this left operand.
  Lookups lookups(L left) const {
    return {&lookups_[(left & 255) * kLookupBytes],
            &lookups_[(kPlanes == 1 ? 0 : 256 + (left >> 8)) * kLookupBytes]};
  }

 private:
  static constexpr int kPlanes = sizeof(L);
  static constexpr size_t kLookupBytes = lookup_bytes(kPlanes);

  // Sets entry s, for each subset s of `bits` positions, to the union of value(position).
  template <class Value>
  static void unite_subsets(L* entries, int bits, Value value) {
    entries[0] = 0;
    for (int bit = 0; bit < bits; ++bit) {
      L added = value(bit);
      for (size_t s = 0; s < size_t{1} << bit; ++s) entries[s | 1 << bit] = entries[s] | added;
    }
  }

  // Rows and columns run over the subsets of each part of a label.
  void tabulate_composition() {
    size_t subsets = size_t{1} << part_atoms_;
    size_t side = kPlanes * subsets;
    composition_.assign(side * side, 0);
    for (int atom = 0; atom < this->atoms; ++atom) {
      size_t bit = size_t{1} << atom % part_atoms_;
      L* part = &composition_[atom / part_atoms_ * subsets * side];
      L* row = part + bit * side;
      for (int plane = 0; plane < kPlanes; ++plane) {
        unite_subsets(row + plane * subsets, part_atoms_, [&](int position) {
          int right = plane * part_atoms_ + position;
          return right < this->atoms ? this->compose_atoms(atom, right) : L{};
        });
      }
      // The subsets whose highest atom this is.
      for (size_t s = 1; s < bit; ++s) {
        for (size_t at = 0; at < side; ++at) row[s * side + at] = part[s * side + at] | row[at];
      }
    }
  }

  // One entry for each value of each byte of the left operand.
  void tabulate_lookups() {
    constexpr unsigned kBytesPerPlane = kLookupBytes / kPlanes;
    lookups_.assign(kPlanes * 256 * kLookupBytes, 0);
    for (unsigned entry = 0; entry < kPlanes * 256; ++entry) {
      unsigned left = entry % 256 << entry / 256 * 8;
      if (left > this->full) continue;
      for (unsigned at = 0; at < kBytesPerPlane; ++at) {
        unsigned nibble = at % 16 << at / 16 * 4;
        L result = compose(static_cast<L>(left), nibble & this->full);
        for (int plane = 0; plane < kPlanes; ++plane) {
          lookups_[entry * kLookupBytes + kBytesPerPlane * plane + at] = result >> 8 * plane & 255;
        }
      }
    }
  }

  // A hull is the intersection of the members above a label, which is taken one atom at a time.
  void tabulate_classes(const std::vector<std::vector<L>>& members) {
    size_t labels = converse_.size();
    classes_.assign(labels, 0);
    for (size_t bit = 0; bit < members.size(); ++bit) {
      if (members[bit].empty()) continue;
      std::vector<L>& hull = hulls_[bit];
      hull.assign(labels, this->full);
      hull[0] = 0;
      for (L member : members[bit]) hull[member] = member;
      for (size_t atom = 1; atom < labels; atom *= 2) {
        for (size_t start = 0; start < labels; start += 2 * atom) {
          for (size_t label = start; label < start + atom; ++label) {
            hull[label] &= hull[label + atom];
          }
        }
      }
      for (size_t label = 0; label < labels; ++label) {
        assert(within(static_cast<L>(label), hull[label]));
        classes_[label] |= static_cast<Classes>((hull[label] == label) << bit);
      }
    }
  }

  int part_atoms_;  // atoms in the low part of a label
  std::vector<L> converse_, composition_, hulls_[kClassCount];
  std::vector<Classes> classes_;
  Array<uint8_t> lookups_;
};

}  // namespace helly
