// Path consistency and partial path consistency, against the naive closure.
#include "closure/partial_path_consistency.h"
#include "closure/path_consistency.h"
#include "tests/fixtures.h"
#include "tests/naive.h"

namespace helly::tests {

template <class L>
void check_path_consistency(const Algebra<L>& algebra, const Edges<L>& edges, bool distributive,
                            const NaiveClosure<L>& naive, Control& control) {
  Team team(control.threads);
  Matrix<L> matrix(algebra, edges.size, edges.size, control);
  matrix.fill(team, control);
  const bool closed = matrix.add_facts(edges, control) < 0 &&
                      PathConsistency<L>(algebra, matrix, team, control).close(distributive);
  CHECK(closed == naive.closed());
  if (!closed) return;
  CHECK(naive.equals_off_the_diagonal(matrix));
  size_t listed = 0;
  matrix.for_each_pair([&](size_t i, size_t j) {
    CHECK(i < j && naive.at(i, j) != algebra.full);
    ++listed;
  });
  CHECK(listed == matrix.count_pairs());
}

// On the complete graph, or over a distributive subalgebra, it is as strong as the closure.
template <class L>
void check_partial(const Algebra<L>& algebra, const Edges<L>& edges, bool distributive,
                   const NaiveClosure<L>& naive) {
  Control control;
  const bool complete = edges.size < 10;
  const Triangulation graph =
      complete ? complete_graph(edges.size) : triangulate(edges.size, edges, control);
  PartialPathConsistency<L> partial(algebra, graph, control);
  const bool closed = partial.close(edges, distributive, false);
  const bool exact = distributive || complete;
  CHECK(exact ? closed == naive.closed() : closed || !naive.closed());
  if (!naive.closed()) return;
  const EdgeList<L> constraints = partial.constraints();
  for (size_t e = 0; e < constraints.labels.size(); ++e) {
    const L strongest = naive.at(constraints.sources[e], constraints.targets[e]);
    CHECK(exact ? constraints.labels[e] == strongest : within(strongest, constraints.labels[e]));
  }
}

// Returns whether the network closed.
template <class L>
bool check_closures(const Algebra<L>& algebra, const Edges<L>& edges, bool distributive) {
  const NaiveClosure<L> naive(algebra, edges);
  check_partial(algebra, edges, distributive, naive);
  on_each_path_and_threads([&](Control& control) {
    check_path_consistency(algebra, edges, distributive, naive, control);
  });
  return naive.closed();
}

template <class L>
void check_planted_closures(std::initializer_list<Shape> shapes) {
  Random random(1);
  int refuted = 0;
  for (Shape shape : shapes) {
    for (bool distributive : {false, true}) {
      for (int lies : {0, 9}) {
        const EdgeList<L> list = planted<L>(shape, distributive, lies, random);
        bool closed = check_closures(algebra_of<L>(), list.view(shape.size), distributive);
        CHECK(closed || lies);
        refuted += !closed;
      }
    }
  }
  CHECK(refuted > 0);
}

TEST(closures_agree_at_each_width) {
  check_planted_closures<uint8_t>({{1, 1}, {9, 14}, {40, 500}, {130, 150}});
  check_planted_closures<uint16_t>({{9, 14}, {24, 300}, {66, 100}});
  check_planted_closures<WideLabel>({{5, 6}, {10, 25}});
}

TEST(closures_agree_without_the_laws) {
  Random random(1);
  int closed = 0;
  for (int round = 0; round < 30; ++round) {
    const EdgeList<uint16_t> list = random_network(lawless_algebra(), {5, 4}, 2, random);
    closed += check_closures(lawless_algebra(), list.view(5), false);
  }
  CHECK(closed > 0 && closed < 30);
}

}  // namespace helly::tests
