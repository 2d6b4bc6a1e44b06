// A calculus by its atoms, and the laws that its table obeys.
//
// A loaded calculus may break laws that the built-in ones keep. So the laws are tested here, once,
// and a kernel takes a shortcut only if the law behind it holds.
#pragma once

#include <cassert>
#include <vector>

#include "algebra/label.h"

namespace helly {

// One bit per class: distributive subalgebras in the low byte, tractable classes in the high one.
using Classes = uint16_t;
constexpr int kClassCount = 16;
constexpr int kFirstTractable = 8;
constexpr Classes kDistributive = 0x00FF;
constexpr Classes kTractable = 0xFF00;

// Each class is closed under intersection, converse and composition. An empty list is no class.
template <class L>
struct Definition {
  int atoms = 0;
  std::vector<int> converses;
  std::vector<L> table;  // the composition of atoms a and b is table[a * atoms + b]
  L identity{};
  std::vector<std::vector<L>> classes;  // the members of each, by bit position
};

// What algebras of every width share.
template <class L>
class AtomTables {
 public:
  using Label = L;

  int atoms;
  L full{};  // the universal label, written * below
  L identity;
  Classes known = 0;         // the classes that exist
  bool absorbing = true;     // * ⋄ R = R ⋄ * = * for every non-empty R
  bool converse_law = true;  // the converse of R ⋄ S is converse(S) ⋄ converse(R)

  const L& compose_atoms(int left, int right) const { return table_[left * atoms + right]; }
  int converse_atom(int atom) const { return converses_[atom]; }

 protected:
  explicit AtomTables(const Definition<L>& definition)
      : atoms(definition.atoms),
        identity(definition.identity),
        converses_(definition.converses),
        table_(definition.table) {
    assert(static_cast<size_t>(atoms) <= 8 * sizeof(L));
    assert(table_.size() == converses_.size() * atoms);
    for (int atom = 0; atom < atoms; ++atom) full |= atom_label<L>(atom);
    for (size_t bit = 0; bit < definition.classes.size(); ++bit) {
      if (!definition.classes[bit].empty()) known |= static_cast<Classes>(1 << bit);
    }
    test_laws();
  }

  L converse_by_atoms(const L& label) const {
    L result{};
    for_each_atom(label, [&](int atom) { result |= atom_label<L>(converses_[atom]); });
    return result;
  }

 private:
  // Both operations distribute over union, so a law that holds for atoms holds for all labels.
  void test_laws() {
    for (int a = 0; a < atoms; ++a) {
      L row{};
      L column{};
      for (int b = 0; b < atoms; ++b) {
        row |= compose_atoms(a, b);
        column |= compose_atoms(b, a);
        converse_law = converse_law && converse_by_atoms(compose_atoms(a, b)) ==
                                           compose_atoms(converses_[b], converses_[a]);
      }
      absorbing = absorbing && row == full && column == full;
    }
  }

  std::vector<int> converses_;
  std::vector<L> table_;
};

}  // namespace helly
