// Which facts of a consistent distributive network are certainly needed.
//
// With S the closure, the other facts entail no more about x and y than the intersection of
// S_xk ⋄ S_ky over the other variables k. A fact that this does not imply is in every equivalent
// subnetwork. In RCC5 and RCC8 without equal variables the converse holds too (Li, Long, Liu,
// Duckham and Both, Artificial Intelligence 2015).
#pragma once

#include "algebra/matrix.h"
#include "elimination/climb.h"
#include "explain/incidence.h"

namespace helly {

constexpr const char* kTestingFacts = "testing facts";

// Every other walk from x starts with another fact, so one climb from all their ends bounds them.
template <class L>
Array<uint8_t> needed_by_climbs(const Factor<L>& factor, ClimbPool<L>& pool, const Edges<L>& edges,
                                Control& control) {
  assert(edges.size == factor.size());
  const Algebra<L>& algebra = factor.algebra;
  Incidence<L> incidence(algebra, edges, control);
  Array<uint8_t> needed(edges.count, 0);
  pool.for_each(edges.count, control, kTestingFacts, [&](auto& climbs, size_t fact) {
    int x = edges.sources[fact];
    int y = edges.targets[fact];
    L label = edges.labels[fact];
    if (incidence.at(x).size() > incidence.at(y).size()) {
      std::swap(x, y);
      label = algebra.converse(label);
    }
    climbs.from.clear();
    for (const auto& step : incidence.at(x)) {
      if (static_cast<size_t>(step.fact) == fact) continue;
      climbs.from.reach(factor.rank(step.to), step.label);
    }
    size_t work = climbs.from.run();
    work += climbs.to.run_from(y);
    needed[fact] = x != y && !within(climbs.from.join(climbs.to), label);
    return work;
  });
  return needed;
}

// For each pair i < j, the intersection of S_ik ⋄ S_kj over all k.
template <class L>
Matrix<L> path_bounds(const Algebra<L>& algebra, const Matrix<L>& closure, Control& control) {
  using Batch = typename Matrix<L>::Batch;
  constexpr size_t kRowsPerTask = 16;  // they reuse each block of rows k from the cache
  const size_t size = closure.rows();
  Team team(control.threads);
  Matrix<L> bounds(algebra, size, size, control);
  bounds.fill(team, control);
  team.run_ranges(size, kRowsPerTask, [&](size_t first, size_t end, int worker) {
    const size_t first_column = first / 64 * 64;
    const size_t length = closure.width() - first_column;
    Batch batch(closure, first_column, length);
    std::vector<uint64_t> changed(closure.words());
    for (size_t block = 0; block < size; block += Batch::kCapacity) {
      for (size_t i = first; i < end; ++i) {
        for (size_t k = block; k < std::min(size, block + Batch::kCapacity); ++k) {
          if (closure.get(i, k) != algebra.full) batch.add(closure.get(i, k), k);
        }
        if (batch.size()) batch.apply(bounds, i, changed.data());
        if (worker == 0) control.tick(length, kTestingFacts, static_cast<double>(first) / size);
      }
    }
  });
  return bounds;
}

// The cubic method, on the closure. It makes the diagonal universal, which leaves out k = x and
// k = y. A pair that is stated twice gets no verdict, since either fact may imply the other.
template <class L>
Array<uint8_t> needed_by_closure(const Algebra<L>& algebra, Matrix<L>& closure,
                                 const Edges<L>& edges, Control& control) {
  const size_t size = closure.rows();
  assert(size == static_cast<size_t>(edges.size));
  for (size_t v = 0; v < size; ++v) closure.set(v, v, algebra.full);
  const Matrix<L> bounds = path_bounds(algebra, closure, control);

  std::vector<bool> stated(size * size);
  std::vector<bool> stated_twice(size * size);
  auto cell_of = [&](size_t e) {
    auto [low, high] = std::minmax(edges.sources[e], edges.targets[e]);
    return low * size + high;
  };
  for (size_t e = 0; e < edges.count; ++e) {
    size_t cell = cell_of(e);
    if (stated[cell]) stated_twice[cell] = true;
    stated[cell] = true;
  }
  Array<uint8_t> needed(edges.count, 0);
  for (size_t e = 0; e < edges.count; ++e) {
    int x = edges.sources[e];
    int y = edges.targets[e];
    L bound = x < y ? bounds.get(x, y) : algebra.converse(bounds.get(y, x));
    needed[e] = x != y && !stated_twice[cell_of(e)] && !within(bound, edges.labels[e]);
  }
  return needed;
}

}  // namespace helly
