// Proofs and redundant facts, against the naive closure of the facts that they name.
#include "explain/redundancy.h"
#include "explain/repeated.h"
#include "explain/walks.h"
#include "tests/eliminated.h"
#include "tests/naive.h"

namespace helly::tests {

template <class L, class Numbers>
NaiveClosure<L> closure_of(const Edges<L>& edges, const Numbers& numbers) {
  return {algebra_of<L>(), only(edges, numbers).view(edges.size)};
}

template <class L>
void check_proofs(Shape shape) {
  Random random(4);
  Control control;
  const EdgeList<L> list = planted<L>(shape, true, 0, random);
  const Edges<L> edges = list.view(shape.size);
  const NaiveClosure<L> naive(algebra_of<L>(), edges);
  Walks<L> walks(algebra_of<L>(), edges, control);
  const Array<L> relations = walks.relations_from(0, control);
  for (int32_t v = 1; v < edges.size; ++v) {
    const L strongest = naive.at(0, v);
    CHECK(relations[v] == strongest);
    if (strongest == algebra_of<L>().full) continue;
    auto proof = walks.entailing(0, strongest, v, &v, v % 2, control);
    CHECK(proof && closure_of(edges, *proof).at(0, v) == strongest);
    CHECK(!walks.entailing(0, without(algebra_of<L>().full, strongest), v, &v, 1, control));
  }
}

TEST(proofs_entail_their_goals) {
  check_proofs<uint8_t>({12, 30});
  check_proofs<uint16_t>({12, 30});
  check_proofs<WideLabel>({6, 12});
}

TEST(an_appended_fact_clashes_until_it_is_popped) {
  using L = uint16_t;
  constexpr int kSize = 10;
  Random random(5);
  Control control;
  EdgeList<L> list = planted<L>({kSize, 25}, true, 0, random);
  const NaiveClosure<L> naive(algebra_of<L>(), list.view(kSize));
  Walks<L> walks(algebra_of<L>(), list.view(kSize), control);
  int y = 1;
  while (y < kSize && naive.at(0, y) == algebra_of<L>().full) ++y;
  CHECK(y < kSize);
  const L impossible = without(algebra_of<L>().full, naive.at(0, y));
  const L atom = impossible & -impossible;
  walks.append(0, atom, y);
  list.add(0, atom, y);
  const int32_t starts[] = {0, 1, 2, 3};
  auto clash = walks.clashing(starts, 4, 1e9, control);
  CHECK(clash && !closure_of(list.view(kSize), *clash).closed());
  walks.pop(0, y);
  CHECK(!walks.clashing(starts, 4, 1e9, control));
}

template <class L>
void check_redundancy(Shape shape) {
  Random random(6);
  const EdgeList<L> list = planted<L>(shape, true, 0, random);
  const Edges<L> edges = list.view(shape.size);
  std::vector<uint8_t> entailed;
  for (size_t e = 0; e < edges.count; ++e) {
    std::vector<int> others(edges.count);
    std::iota(others.begin(), others.end(), 0);
    others.erase(others.begin() + e);
    const L rest = closure_of(edges, others).at(edges.sources[e], edges.targets[e]);
    entailed.push_back(within(rest, edges.labels[e]));
  }

  on_each_path_and_threads([&](Control& control) {
    const Eliminated<L> eliminated(edges, control);
    const Factor<L> factor = eliminated.factor();
    ClimbPool<L> pool(factor);
    Matrix<L> closure = eliminated.closure(control);
    const Array<uint8_t> cubic = needed_by_closure(algebra_of<L>(), closure, edges, control);
    const Array<uint8_t> climbed = needed_by_climbs(factor, pool, edges, control);
    CHECK(std::count(cubic.begin(), cubic.end(), 1) > 0);
    for (size_t e = 0; e < edges.count; ++e) {
      CHECK(!(climbed[e] && entailed[e]));
      // The cubic test is the weaker proof of need, since it may compose through the fact itself.
      CHECK(cubic[e] <= climbed[e]);
    }
  });

  Control control;
  for (size_t e = 0; e < edges.count; ++e) {
    if (edges.labels[e] == algebra_of<L>().full) continue;  // it is repeated, and needs no walk
    Walks<L> walks(algebra_of<L>(), edges, control);
    auto outcome = walks.drop_if_entailed(e, edges.sources[e], edges.labels[e], edges.targets[e],
                                          1e9, control);
    CHECK(outcome == (entailed[e] ? Walks<L>::kProved : Walks<L>::kNotProved));
  }
}

TEST(needed_facts_are_not_entailed) {
  check_redundancy<uint8_t>({18, 30});
  check_redundancy<uint16_t>({10, 25});
  check_redundancy<WideLabel>({6, 8});
}

TEST(only_the_strongest_of_repeated_facts_stays) {
  const Algebra<uint8_t>& algebra = algebra_of<uint8_t>();
  const uint8_t before = atom_label<uint8_t>(kPoints.atom(0, 1));
  EdgeList<uint8_t> list;
  list.add(0, before | algebra.identity, 1);
  list.add(1, algebra.converse(before), 0);
  list.add(0, before, 1);
  list.add(1, algebra.full, 2);
  list.add(2, algebra.identity, 2);
  list.add(0, before, 2);
  Control control;
  CHECK(repeated_facts(algebra, list.view(3), control) == Array<uint8_t>{1, 0, 1, 1, 1, 0});
}

}  // namespace helly::tests
