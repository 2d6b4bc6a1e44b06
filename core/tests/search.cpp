// The search: on small networks against naive backtracking, and on hard ones with known answers.
#include "search/search.h"

#include <set>

#include "search/scenarios.h"
#include "search/strongest.h"
#include "tests/fixtures.h"
#include "tests/naive.h"

namespace helly::tests {

using namespace search;

template <class L>
Calculus<L> with_points() {
  static const Points<L> points(algebra_of<L>(), 2, kIntervals.no_later<L>().data());
  return {algebra_of<L>(), &points};
}

// Checks the verdict, and the atoms or the clashing facts that go with it.
template <class L>
void check_verdict(const Calculus<L>& calculus, const Edges<L>& edges, bool consistent,
                   Control& control) {
  CHECK(decide(calculus, edges, control) == consistent);
  const auto atoms = refine(calculus, edges, 7, control);
  const auto clash = clashing(calculus, edges, control);
  CHECK(atoms.has_value() == consistent && clash.has_value() != consistent);
  if (consistent) {
    Edges<L> scenario = edges;
    scenario.labels = atoms->data();
    for (size_t e = 0; e < edges.count; ++e) {
      CHECK(is_atom(scenario.labels[e]) && within(scenario.labels[e], edges.labels[e]));
    }
    CHECK(NaiveClosure<L>(calculus.algebra, scenario).closed());
  } else {
    const EdgeList<L> facts = only(edges, *clash);
    CHECK(!NaiveClosure<L>(calculus.algebra, facts.view(edges.size)).has_scenario());
  }
}

// Asks about the pairs (0, 1) and (3, 2), with a loop and a reversed repeat beside them.
template <class L>
void check_questions(const Calculus<L>& calculus, const Edges<L>& edges,
                     const NaiveClosure<L>& naive, Control& control) {
  const Algebra<L>& algebra = calculus.algebra;
  const int32_t sources[] = {0, 3, 2, 1};
  const int32_t targets[] = {1, 2, 2, 0};
  const VariablePairs asked{4, sources, targets};
  std::vector<Array<L>> expected;
  Array<L> strongest(4, L{});
  for_each_atom(naive.closed() ? naive.at(0, 1) : L{}, [&](int a) {
    const L first = atom_label<L>(a);
    const NaiveClosure<L> narrower = naive.with(0, first, 1);
    for_each_atom(narrower.at(3, 2), [&](int b) {
      const L second = atom_label<L>(b);
      if (!narrower.with(3, second, 2).has_scenario()) return;
      expected.push_back({first, second, algebra.identity, algebra.converse(first)});
      for (int at = 0; at < 4; ++at) strongest[at] |= expected.back()[at];
    });
  });

  const auto labels = Strongest<L>(calculus, edges, asked, control).find();
  CHECK(expected.empty() ? !labels : labels == strongest);
  Scenarios<L> scenarios(calculus, edges, asked, control);
  while (auto scenario = scenarios.next(control)) {
    auto place = std::find(expected.begin(), expected.end(), *scenario);
    CHECK(place != expected.end());
    expected.erase(place);
  }
  CHECK(expected.empty());
}

template <class L>
void check_small_networks(const Calculus<L>& calculus, Shape shape, int draws, int rounds) {
  Random random(1);
  Control control;
  int consistent = 0;
  for (int round = 0; round < rounds; ++round) {
    const EdgeList<L> list = random_network(calculus.algebra, shape, draws, random);
    const Edges<L> edges = list.view(shape.size);
    const NaiveClosure<L> naive(calculus.algebra, edges);
    const bool has_scenario = naive.has_scenario();
    check_verdict(calculus, edges, has_scenario, control);
    check_questions(calculus, edges, naive, control);
    consistent += has_scenario;
  }
  CHECK(consistent > 0 && consistent < rounds);
}

TEST(search_agrees_with_backtracking) {
  check_small_networks<uint16_t>(with_points<uint16_t>(), {6, 13}, 7, 20);
  check_small_networks<uint16_t>({algebra_of<uint16_t>()}, {6, 13}, 7, 20);
  check_small_networks<WideLabel>(with_points<WideLabel>(), {5, 9}, 6, 6);
  check_small_networks<WideLabel>({algebra_of<WideLabel>()}, {5, 9}, 6, 6);
}

TEST(search_agrees_without_classes_or_laws) {
  const Algebra<uint16_t> classless(kIntervals.define_without_classes<uint16_t>());
  check_small_networks<uint16_t>({classless}, {5, 9}, 6, 10);
  check_small_networks<uint16_t>({lawless_algebra()}, {5, 4}, 3, 40);
}

// With few questions and points, several doubtful atoms are assumed at once.
TEST(strongest_relations_agree_on_many_pairs) {
  using L = uint16_t;
  constexpr int kSize = 8;
  Random random(3);
  Control control;
  int beyond_closure = 0;
  for (int round = 0; round < 12; ++round) {
    const EdgeList<L> list = random_network(algebra_of<L>(), {kSize, 20}, 9, random);
    const Edges<L> edges = list.view(kSize);
    const NaiveClosure<L> naive(algebra_of<L>(), edges);
    if (!naive.has_scenario()) continue;
    const VariablePairs asked{kSize, edges.sources, edges.targets};
    Array<L> expected(kSize, 0);
    for (int at = 0; at < kSize; ++at) {
      const int x = asked.sources[at];
      const int y = asked.targets[at];
      for_each_atom(naive.at(x, y), [&](int atom) {
        const L label = atom_label<L>(atom);
        if (naive.with(x, label, y).has_scenario()) expected[at] |= label;
      });
      beyond_closure += expected[at] != naive.at(x, y);
    }
    CHECK(Strongest<L>(with_points<L>(), edges, asked, control).find() == expected);
    CHECK(Strongest<L>({algebra_of<L>()}, edges, asked, control).find() == expected);
  }
  CHECK(beyond_closure > 0);
}

// Holes are intervals that meet in a row. Each pigeon is one of them, and no two are the same.
// The pigeons are the first variables. Closure sees nothing wrong with too many of them.
struct Pigeonholes {
  using L = uint16_t;

  Pigeonholes(int pigeons, int holes) : size(pigeons + holes) {
    auto where = [](auto test) { return kIntervals.label_where<L>(test); };
    const L meets = where([](auto& a, auto& b) { return a[1] == b[0]; });
    const L apart = where([](auto& a, auto& b) { return a[1] <= b[0] || b[1] <= a[0]; });
    const L starts_no_earlier = where([](auto& a, auto& b) { return a[0] >= b[0]; });
    const L ends_no_later = where([](auto& a, auto& b) { return a[1] <= b[1]; });
    for (int hole = pigeons; hole + 1 < size; ++hole) facts.add(hole, meets, hole + 1);
    for (int pigeon = 0; pigeon < pigeons; ++pigeon) {
      facts.add(pigeon, starts_no_earlier, pigeons);
      facts.add(pigeon, ends_no_later, size - 1);
      for (int other = 0; other < pigeon; ++other) facts.add(pigeon, apart, other);
      for (int hole = pigeons; hole < size; ++hole) {
        facts.add(pigeon, apart | algebra_of<L>().identity, hole);
      }
    }
  }

  Edges<L> edges() const { return facts.view(size); }

  int size;
  EdgeList<L> facts;
};

TEST(every_store_counts_pigeons) {
  const Calculus<uint16_t> calculus = with_points<uint16_t>();
  for (auto store : {Layout::kOrder, Layout::kDense, Layout::kSparse}) {
    for (int pigeons : {5, 6}) {
      const Pigeonholes network(pigeons, 5);
      Control control;
      const Layout layout{store, chordal_graph(calculus.algebra, network.edges(), {}, control)};
      Solver<uint16_t> solver(calculus, network.edges(), {}, layout, {}, control);
      CHECK(solver.solve(control) == (pigeons == 5));
      CHECK(pigeons == 5 || solver.conflicts() > 0);
    }
  }
}

TEST(a_long_refutation_outlasts_restarts_and_dropped_clauses) {
  const Pigeonholes network(8, 7);
  Control control;
  Solver<uint16_t> solver(with_points<uint16_t>(), network.edges(), {}, {Layout::kOrder}, {},
                          control);
  CHECK(!solver.solve(control));
  CHECK(solver.conflicts() > 3000);
}

TEST(threads_share_clauses) {
  Control control;
  control.threads = 3;
  for (int pigeons : {6, 7}) {
    const Pigeonholes network(pigeons, 6);
    CHECK(decide(with_points<uint16_t>(), network.edges(), control) == (pigeons == 6));
  }
}

TEST(pigeons_have_a_scenario_per_permutation) {
  const Pigeonholes network(4, 4);
  const Edges<uint16_t> edges = network.edges();
  Control control;
  for (Calculus<uint16_t> calculus : {with_points<uint16_t>(), {algebra_of<uint16_t>()}}) {
    Scenarios<uint16_t> scenarios(calculus, edges, edges, control);
    std::set<Array<uint16_t>> seen;
    Array<uint16_t> united(edges.count, 0);
    while (auto scenario = scenarios.next(control)) {
      CHECK(seen.insert(*scenario).second);
      for (size_t e = 0; e < edges.count; ++e) united[e] |= (*scenario)[e];
    }
    CHECK(seen.size() == 24);
    CHECK(Strongest<uint16_t>(calculus, edges, edges, control).find() == united);
  }
}

// Large enough for blocks and triangulations, and for rows in the sparse store's core.
TEST(planted_networks_are_solved_on_every_path) {
  using L = uint16_t;
  Random random(2);
  for (Shape shape : {Shape{40, 50}, {36, 260}}) {
    EdgeList<L> list = planted<L>(shape, false, 0, random);
    const Calculus<L> calculus{algebra_of<L>()};
    on_each_path_and_threads([&](Control& control) {
      const Edges<L> edges = list.view(shape.size);
      CHECK(decide(calculus, edges, control));
      const Layout sparse{Layout::kSparse, chordal_graph(calculus.algebra, edges, {}, control)};
      CHECK(Solver<L>(calculus, edges, {}, sparse, {}, control).solve(control));
    });
    Control control;
    check_verdict(calculus, list.view(shape.size), true, control);
    list.add(3, without(calculus.algebra.full, calculus.algebra.identity), 3);
    check_verdict(calculus, list.view(shape.size), false, control);
  }
}

}  // namespace helly::tests
