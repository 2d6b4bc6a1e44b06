// Consistency, one atom for each fact, and the facts that clash, for any network.
#pragma once

#include <optional>

#include "search/portfolio.h"

namespace helly::search {

// Calls holds(part, the numbers of its facts) for independent parts of a network, until one fails.
// Solutions of blocks can be glued at their cut variables if a distributive class exists.
// Loops and universal labels form no block: they are passed only if `every_fact` is set.
template <class L, class Holds>
bool all_parts(const Algebra<L>& algebra, const Edges<L>& edges, bool every_fact, Control& control,
               Holds holds) {
  std::vector<int32_t> facts(edges.count);
  std::iota(facts.begin(), facts.end(), 0);
  if (!(algebra.known & kDistributive) || edges.size <= 16) return holds(edges, facts);

  std::vector<int32_t> number(edges.size, -1);
  auto block_holds = [&](const std::vector<int32_t>& block) {
    EdgeList<L> part;
    int size = 0;
    for (int e : block) {
      for (int v : {edges.sources[e], edges.targets[e]}) {
        if (number[v] < 0) number[v] = size++;
      }
      part.add(number[edges.sources[e]], edges.labels[e], number[edges.targets[e]]);
    }
    for (int e : block) number[edges.sources[e]] = number[edges.targets[e]] = -1;
    control.tick(256, kStage);
    return holds(part.view(size), block);
  };
  facts.clear();
  for (int e = 0; e < static_cast<int>(edges.count); ++e) {
    if (edges.sources[e] != edges.targets[e]) {
      if (every_fact || edges.labels[e] != algebra.full) facts.push_back(e);
    } else if ((every_fact || !meet(edges.labels[e], algebra.identity)) && !block_holds({e})) {
      return false;
    }
  }
  for (const std::vector<int32_t>& block : blocks(edges, facts, control)) {
    if (!block_holds(block)) return false;
  }
  return true;
}

// Without a class, true means only that a closed atomic network exists.
template <class L>
bool decide(const Rules<L>& rules, const Edges<L>& edges, Control& control) {
  return all_parts(rules.algebra, edges, false, control, [&](const Edges<L>& part, const auto&) {
    return Portfolio<L>(rules, part, control).solve();
  });
}

// An atom for each fact, all true at once.
template <class L>
std::optional<Array<L>> refine(const Rules<L>& rules, const Edges<L>& edges, uint64_t seed,
                               Control& control) {
  const Algebra<L>& algebra = rules.algebra;
  Array<L> atoms(edges.count, algebra.identity);
  auto holds = [&](const Edges<L>& part, const std::vector<int32_t>& facts) {
    Asked asked{part.count, part.sources, part.targets};
    Solver<L> solver(rules, part, asked, choose_layout(rules, part, asked, control), {seed},
                     control);
    if (!solver.solve(control)) return false;
    for (size_t e = 0; e < part.count; ++e) {
      int x = part.sources[e], y = part.targets[e];
      if (x == y) continue;
      int pair = solver.pair(x, y);
      solver.fix(pair, control);
      atoms[facts[e]] = x < y ? solver.label(pair) : algebra.converse(solver.label(pair));
    }
    return true;
  };
  if (!all_parts(algebra, edges, true, control, holds)) return std::nullopt;
  return atoms;
}

// The ascending numbers of some facts that are inconsistent on their own, if there are any.
template <class L>
std::optional<Array<int32_t>> clashing(const Rules<L>& rules, const Edges<L>& edges,
                                       Control& control) {
  Array<int32_t> used;
  auto holds = [&](const Edges<L>& part, const std::vector<int32_t>& facts) {
    Solver<L> solver(rules, part, {}, choose_layout(rules, part, {}, control), {0, true}, control);
    if (solver.solve(control)) return true;
    for (int e : solver.clashing_facts()) used.push_back(facts[e]);
    return false;
  };
  if (all_parts(rules.algebra, edges, false, control, holds)) return std::nullopt;
  std::sort(used.begin(), used.end());
  return used;
}

}  // namespace helly::search
