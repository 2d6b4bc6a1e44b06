// Consistency, one atom for each fact, and the facts that clash, for any network.
//
// If the calculus has a distributive class, solutions of biconnected blocks can be glued at their
// cut variables. So each block is searched alone, and conflicts in one do not undo another.
#pragma once

#include <optional>

#include "graph/blocks.h"
#include "search/portfolio.h"

namespace helly::search {

enum class Facts {
  kInformative,  // leave out universal labels and true loops, which would only join blocks
  kAll,
};

// Calls holds(part, the numbers of its facts) for independent parts of a network, until one fails.
template <class L, class Holds>
bool all_parts_hold(const Algebra<L>& algebra, const Edges<L>& edges, Facts wanted,
                    Control& control, Holds holds) {
  constexpr int kSmallSize = 16;  // one solver of this size costs less than several smaller ones
  std::vector<int32_t> facts(edges.count);
  std::iota(facts.begin(), facts.end(), 0);
  if (!(algebra.known & kDistributive) || edges.size <= kSmallSize) return holds(edges, facts);

  std::vector<int32_t> number(edges.size, -1);  // of a variable within its block
  auto block_holds = [&](const std::vector<int32_t>& block) {
    EdgeList<L> part;
    int size = 0;
    for (int e : block) {
      for (int v : {edges.sources[e], edges.targets[e]}) {
        if (number[v] < 0) number[v] = size++;
      }
      part.add(number[edges.sources[e]], edges.labels[e], number[edges.targets[e]]);
    }
    for (int e : block) {
      number[edges.sources[e]] = -1;
      number[edges.targets[e]] = -1;
    }
    control.tick(256, kSearching);
    return holds(part.view(size), block);
  };
  facts.clear();
  for (int e = 0; e < static_cast<int>(edges.count); ++e) {
    if (edges.sources[e] != edges.targets[e]) {
      if (wanted == Facts::kAll || edges.labels[e] != algebra.full) facts.push_back(e);
    } else if (wanted == Facts::kAll || !meet(edges.labels[e], algebra.identity)) {
      if (!block_holds({e})) return false;  // a loop is a part of its own
    }
  }
  for (const auto& block : biconnected_blocks(edges.size, edges, facts, control, kSearching)) {
    if (!block_holds(block)) return false;
  }
  return true;
}

// Without a class, true means only that a closed atomic network exists.
template <class L>
bool decide(const Calculus<L>& calculus, const Edges<L>& edges, Control& control) {
  auto holds = [&](const Edges<L>& part, const std::vector<int32_t>&) {
    return Portfolio<L>(calculus, part, control).solve();
  };
  return all_parts_hold(calculus.algebra, edges, Facts::kInformative, control, holds);
}

// An atom for each fact, all true at once. It takes one thread, so that the seed decides them.
template <class L>
std::optional<Array<L>> refine(const Calculus<L>& calculus, const Edges<L>& edges, uint64_t seed,
                               Control& control) {
  const Algebra<L>& algebra = calculus.algebra;
  Array<L> atoms(edges.count, algebra.identity);
  auto holds = [&](const Edges<L>& part, const std::vector<int32_t>& facts) {
    const VariablePairs asked = part;
    const Layout layout = choose_layout(calculus, part, asked, control);
    Solver<L> solver(calculus, part, asked, layout, {seed}, control);
    if (!solver.solve(control)) return false;
    for (size_t e = 0; e < part.count; ++e) {
      int x = part.sources[e];
      int y = part.targets[e];
      if (x == y) continue;
      int pair = solver.pair(x, y);
      solver.fix(pair, control);
      atoms[facts[e]] = algebra.converse_if(x > y, solver.label(pair));
      assert(within(atoms[facts[e]], part.labels[e]));
    }
    return true;
  };
  if (!all_parts_hold(algebra, edges, Facts::kAll, control, holds)) return std::nullopt;
  return atoms;
}

// The ascending numbers of some facts that are inconsistent on their own, if there are any.
template <class L>
std::optional<Array<int32_t>> clashing(const Calculus<L>& calculus, const Edges<L>& edges,
                                       Control& control) {
  Array<int32_t> used;
  auto holds = [&](const Edges<L>& part, const std::vector<int32_t>& facts) {
    Options options;
    options.traced = true;
    const Layout layout = choose_layout(calculus, part, {}, control);
    Solver<L> solver(calculus, part, {}, layout, options, control);
    if (solver.solve(control)) return true;
    for (int e : solver.clashing_facts()) used.push_back(facts[e]);
    return false;
  };
  if (all_parts_hold(calculus.algebra, edges, Facts::kInformative, control, holds)) {
    return std::nullopt;
  }
  std::sort(used.begin(), used.end());
  return used;
}

}  // namespace helly::search
