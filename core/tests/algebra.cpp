// Operations on whole labels, against the same operations atom by atom.
#include "tests/fixtures.h"

namespace helly::tests {

template <class L>
void check_against_atoms(const Algebra<L>& algebra) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const L left = random_label(algebra, round % 5, random);
    const L right = random_label(algebra, round % 7, random);
    L converse{};
    L composition{};
    for_each_atom(left, [&](int a) {
      converse |= atom_label<L>(algebra.converse_atom(a));
      for_each_atom(right, [&](int b) { composition |= algebra.compose_atoms(a, b); });
    });
    CHECK(algebra.converse(left) == converse);
    CHECK(algebra.compose(left, right) == composition);
  }
}

template <class L>
void check_hulls() {
  const Algebra<L>& algebra = algebra_of<L>();
  const std::vector<L> members = world_of<L>().template define<L>().classes[0];
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const L label = random_label(algebra, 1 + round % 3, random);
    L smallest = algebra.full;
    for (const L& member : members) {
      if (within(label, member) && atom_count(member) < atom_count(smallest)) smallest = member;
    }
    CHECK(algebra.hull(0, label) == smallest);
    CHECK(algebra.shared_classes(&label, 1, kDistributive) == (label == smallest));
  }
}

TEST(labels_compose_as_their_atoms_do) {
  check_against_atoms(algebra_of<uint8_t>());
  check_against_atoms(algebra_of<uint16_t>());
  check_against_atoms(algebra_of<WideLabel>());
  check_against_atoms(lawless_algebra());
}

TEST(a_hull_is_the_smallest_member_above_a_label) {
  check_hulls<uint8_t>();
  check_hulls<uint16_t>();
  check_hulls<WideLabel>();
}

TEST(broken_laws_are_noticed) {
  CHECK(algebra_of<uint16_t>().absorbing && algebra_of<uint16_t>().converse_law);
  CHECK(!lawless_algebra().absorbing && !lawless_algebra().converse_law);
}

TEST(a_product_works_through_its_factors) {
  // Rectangles, some of whose runs of 13 atoms straddle two words.
  auto axis = std::make_shared<NarrowAlgebra<uint16_t>>(kIntervals.define<uint16_t>());
  const int atoms = axis->atoms;
  auto product = [&](uint16_t xs, uint16_t ys) {
    WideLabel label{};
    for_each_atom(xs, [&](int x) {
      for_each_atom(ys, [&](int y) { label |= atom_label<WideLabel>(x * atoms + y); });
    });
    return label;
  };
  Definition<WideLabel> definition;
  definition.atoms = atoms * atoms;
  definition.identity = product(axis->identity, axis->identity);
  for (int a = 0; a < definition.atoms; ++a) {
    definition.converses.push_back(axis->converse_atom(a / atoms) * atoms +
                                   axis->converse_atom(a % atoms));
    for (int b = 0; b < definition.atoms; ++b) {
      definition.table.push_back(product(axis->compose_atoms(a / atoms, b / atoms),
                                         axis->compose_atoms(a % atoms, b % atoms)));
    }
  }
  const Algebra<WideLabel> rectangles(definition, axis, axis);
  check_against_atoms(rectangles);

  const WideLabel diagonal = product(1 << 1, 1 << 2) | product(1 << 4, 1 << 12);
  const WideLabel hull = product(axis->hull(0, 1 << 1 | 1 << 4), axis->hull(0, 1 << 2 | 1 << 12));
  CHECK(rectangles.hull(0, diagonal) == hull);
  CHECK(rectangles.classes(diagonal) == 0 && rectangles.classes(hull) == axis->known);
}

}  // namespace helly::tests
