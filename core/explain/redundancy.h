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

// Marks the facts that say nothing, or no more than another fact about the same pair.
template <class L>
Array<uint8_t> repeated_facts(const Algebra<L>& algebra, const Edges<L>& edges, Control& control) {
  Incidence<L> incidence(algebra, edges, control);
  Array<uint8_t> repeated(edges.count, 1);
  // At each far end, the strongest fact so far. It is compared with each later one.
  std::vector<const typename Incidence<L>::Step*> held(edges.size, nullptr);
  for (int v = 0; v < edges.size; ++v) {
    for (const auto& step : incidence.at(v)) {
      if (step.to < v) continue;
      auto& other = held[step.to];
      if (other && within(other->label, step.label)) continue;
      if (other && within(step.label, other->label)) repeated[other->fact] = 1;
      repeated[step.fact] = 0;
      other = &step;
    }
    for (const auto& step : incidence.at(v)) held[step.to] = nullptr;
    control.tick(incidence.at(v).size() + 1, "comparing facts");
  }
  return repeated;
}

// Every other walk from x starts with another fact, so one climb from all their ends bounds them.
template <class L>
Array<uint8_t> needed_by_climbs(const Factor<L>& factor, Climbs<L>& climbs, const Edges<L>& edges,
                                Control& control) {
  const Algebra<L>& algebra = factor.algebra;
  Incidence<L> incidence(algebra, edges, control);
  Array<uint8_t> needed(edges.count, 0);
  climbs.for_each(edges.count, control, "testing facts", [&](auto& pair, size_t fact) {
    int x = edges.sources[fact], y = edges.targets[fact];
    L label = edges.labels[fact];
    if (incidence.at(x).size() > incidence.at(y).size()) {
      std::swap(x, y);
      label = algebra.converse(label);
    }
    pair.from.clear();
    for (const auto& step : incidence.at(x)) {
      if (static_cast<size_t>(step.fact) != fact) pair.from.reach(factor.rank(step.to), step.label);
    }
    size_t work = pair.from.run() + pair.to.run_from(y);
    needed[fact] = x != y && !within(pair.from.join(pair.to), label);
    return work;
  });
  return needed;
}

// The cubic method, on the closure. It overwrites the diagonal.
template <class L>
Array<uint8_t> needed_by_closure(const Algebra<L>& algebra, Matrix<L>& closure,
                                 const Edges<L>& edges, Control& control) {
  size_t size = closure.rows();
  for (size_t v = 0; v < size; ++v) closure.set(v, v, algebra.full);
  Team team(control.threads);
  Matrix<L> bounds(algebra, size, size, control);
  bounds.fill(team, control);
  // Only the upper triangle is used. Rows go in groups, which reuse each row k from the cache.
  constexpr size_t kGroup = 16;
  team.run((size + kGroup - 1) / kGroup, [&](size_t group, int worker) {
    size_t first = kGroup * group, begin = first / 64 * 64, length = closure.width() - begin;
    typename Matrix<L>::Batch batch(closure, begin, length);
    std::vector<uint64_t> changed(closure.words());
    for (size_t block = 0; block < size; block += Matrix<L>::Batch::kCapacity) {
      for (size_t i = first; i < std::min(size, first + kGroup); ++i) {
        for (size_t k = block; k < std::min(size, block + Matrix<L>::Batch::kCapacity); ++k) {
          if (closure.get(i, k) != algebra.full) batch.add(closure.get(i, k), k);
        }
        if (batch.size()) batch.apply(bounds, i, changed.data());
        if (worker == 0) control.tick(length, "testing facts", static_cast<double>(first) / size);
      }
    }
  });

  Array<uint8_t> needed(edges.count, 0);
  std::vector<bool> stated(size * size), twice(size * size);
  auto place = [&](size_t e) {
    auto [low, high] = std::minmax(edges.sources[e], edges.targets[e]);
    return low * size + high;
  };
  for (size_t e = 0; e < edges.count; ++e) (stated[place(e)] ? twice : stated)[place(e)] = true;
  for (size_t e = 0; e < edges.count; ++e) {
    int x = edges.sources[e], y = edges.targets[e];
    L bound = x < y ? bounds.get(x, y) : algebra.converse(bounds.get(y, x));
    needed[e] = x != y && !twice[place(e)] && !within(bound, edges.labels[e]);
  }
  return needed;
}

}  // namespace helly
