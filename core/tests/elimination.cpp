// Variable elimination and the answers from its factor, against the naive closure.
#include "elimination/hubs.h"
#include "tests/eliminated.h"
#include "tests/naive.h"

namespace helly::tests {

template <class L>
void check_answers(const Edges<L>& edges, const NaiveClosure<L>& naive, Control& control) {
  const Eliminated<L> eliminated(edges, control);
  CHECK(naive.equals_off_the_diagonal(eliminated.closure(control)));

  EdgeList<L> expected;
  for (int pair = 0; pair < 140; ++pair) {
    int x = pair % edges.size;
    int y = pair * 7 / 3 % edges.size;
    expected.add(x, naive.at(x, y), y);
  }
  const VariablePairs asked = expected.view(edges.size);
  const Factor<L> factor = eliminated.factor();
  CHECK(ClimbPool<L>(factor).strongest(asked, control) == expected.labels);
  CHECK(Hubs<L>(factor, 0, control).strongest(asked, control) == expected.labels);
}

// The closure of the core is that of the whole network, on the variables that are kept.
template <class L>
void check_core(const Edges<L>& edges, const NaiveClosure<L>& naive, Control& control) {
  const int32_t kept[] = {0, 1, 2};
  EliminationRules rules;
  rules.kept = kept;
  rules.kept_count = 3;
  const auto record = Elimination<L>(algebra_of<L>(), edges, rules, control).run();
  CHECK(record.order.size() + 3 == static_cast<size_t>(edges.size));
  const NaiveClosure<L> core(algebra_of<L>(), record.core.view(3));
  for (int x : kept) CHECK(core.at(x, (x + 1) % 3) == naive.at(x, (x + 1) % 3));
}

template <class L>
void check_eliminations(std::initializer_list<Shape> shapes) {
  Random random(2);
  int refuted = 0;
  for (Shape shape : shapes) {
    for (int lies : {0, 9}) {
      const EdgeList<L> list = planted<L>(shape, true, lies, random);
      const Edges<L> edges = list.view(shape.size);
      const NaiveClosure<L> naive(algebra_of<L>(), edges);
      refuted += !naive.closed();
      on_each_path_and_threads([&](Control& control) {
        if (naive.closed()) {
          check_answers(edges, naive, control);
          check_core(edges, naive, control);
        } else {
          CHECK(Elimination<L>(algebra_of<L>(), edges, {}, control).run().clash >= 0);
        }
      });
    }
  }
  CHECK(refuted > 0);
}

TEST(elimination_agrees_at_each_width) {
  check_eliminations<uint8_t>({{9, 14}, {40, 500}, {60, 600}});
  check_eliminations<uint16_t>({{9, 14}, {24, 300}, {66, 130}});
  check_eliminations<WideLabel>({{5, 6}, {10, 25}});
}

// Every pair of points in a row is stated, so the matrix is compacted on the way.
TEST(a_dense_core_keeps_its_order) {
  constexpr int kSize = 300;
  const uint8_t before = atom_label<uint8_t>(kPoints.atom(0, 1));
  EdgeList<uint8_t> list;
  for (int y = 0; y < kSize; ++y) {
    for (int x = 0; x < y; ++x) list.add(x, before, y);
  }
  Control control;
  EliminationRules rules;
  auto record = Elimination<uint8_t>(algebra_of<uint8_t>(), list.view(kSize), rules, control).run();
  CHECK(record.order.size() == kSize && record.labels == list.labels);

  rules.budget = record.work / 2;
  record = Elimination<uint8_t>(algebra_of<uint8_t>(), list.view(kSize), rules, control).run();
  CHECK(record.gave_up && record.order.size() < kSize);
}

TEST(facts_join_a_factor_and_leave_it) {
  using L = uint16_t;
  constexpr int kSize = 12;
  Random random(3);
  Control control;
  const EdgeList<L> list = planted<L>({kSize, 16}, true, 0, random);
  const Eliminated<L> eliminated(list.view(kSize), control);
  Factor<L> factor = eliminated.factor(1);
  ClimbPool<L> pool(factor);
  auto check_factor = [&](const NaiveClosure<L>& naive) {
    for (int32_t x = 0; x <= kSize; ++x) {
      int32_t y = (5 * x + 1) % (kSize + 1);
      CHECK(pool.strongest({1, &x, &y}, control)[0] == naive.at(x, y));
    }
  };

  std::vector<NaiveClosure<L>> history{{algebra_of<L>(), list.view(kSize + 1)}};
  int over_budget = 0;
  for (int x = 0; x < kSize; ++x) {
    const int y = x % 2 ? kSize : (x + 5) % kSize;
    const L possible = history.back().at(x, y);
    const L atom = possible & -possible;
    if (factor.add(x, atom, y, 0)) {
      factor.undo();
    } else {
      ++over_budget;
    }
    check_factor(history.back());
    CHECK(factor.add(x, atom, y, 1e12));
    history.push_back(history.back().with(x, atom, y));
    check_factor(history.back());
  }
  CHECK(over_budget > 0);
  for (history.pop_back(); !history.empty(); history.pop_back()) {
    factor.undo();
    check_factor(history.back());
  }
  CHECK(throws<std::logic_error>([&] { factor.undo(); }));
}

TEST(a_damaged_factor_is_refused) {
  const int32_t rank[] = {0, 1};
  const int64_t starts[] = {0, 1, 1};
  const int32_t later[] = {7};
  const uint8_t labels[] = {1};
  const Factor<uint8_t> factor(algebra_of<uint8_t>(), {2, 1, rank, starts, later, labels}, 0);
  Control control;
  CHECK(throws<std::invalid_argument>([&] { Climb<uint8_t>(factor).run_from(0); }));
  CHECK(throws<std::invalid_argument>([&] { Hubs<uint8_t>(factor, 0, control); }));
  CHECK(throws<std::invalid_argument>([&] { Completion(factor, rank, 2, control).run(); }));
}

}  // namespace helly::tests
