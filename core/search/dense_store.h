// Propagation a row at a time, for narrow labels and a network that is small or dense.
//
// Invariant: the rows hold the trail's labels, in both directions.
#pragma once

#include "graph/triangulation.h"
#include "search/rows.h"
#include "search/store.h"

namespace helly::search {

template <class L>
class DenseStore final : public Store<L> {
 public:
  // It closes the triangles of a chordal graph, or all of them if it is given none.
  DenseStore(Trail<L>& trail, int size, const Triangulation* graph, Control& control)
      : Store<L>(trail), rows_(trail.algebra, size, control) {
    trail.pairs.reserve(size * (size - size_t{1}) / 2);
    for (int y = 0; y < size; ++y) {
      for (int x = 0; x < y; ++x) trail.add_pair(x, y);
      if (graph) {
        for (int64_t e = graph->starts[y]; e < graph->starts[y + 1]; ++e) {
          rows_.join(graph->order[y], graph->order[graph->later[e]]);
        }
      } else {
        for (int x = 0; x < y; ++x) rows_.join(x, y);
      }
      control.tick(4 * y, kSearching);
    }
  }

  int pair(int x, int y) override {
    assert(x != y);
    unsigned low = std::min(x, y);
    unsigned high = std::max(x, y);
    return static_cast<int>(high * (high - 1) / 2 + low);
  }

  bool revise(int pair) override {
    const Pair<L>& state = trail_.pairs[pair];
    return revise_row(state.source, state.label, state.target) &&
           revise_row(state.target, trail_.algebra.converse(state.label), state.source);
  }

  void undo(int first) override {
    trail_.unwind(first, [&](int, const Pair<L>& state) {
      rows_.set(state.source, state.target, state.label);
    });
  }

 private:
  using Store<L>::trail_;

  bool assign(int pair, const L& label, Cause cause, int reason) override {
    if (!trail_.record(pair, label, cause, reason)) return false;
    trail_.enqueue(pair);
    rows_.set(trail_.pairs[pair].source, trail_.pairs[pair].target, label);
    return true;
  }

  bool revise_row(int x, L left, int via) {
    return rows_.revise(x, left, via, this->work, [&](int y, L label) {
      L converse = trail_.algebra.converse(label);  // looked up either way, to avoid a branch
      return assign(pair(x, y), x < y ? label : converse, Cause::kPath, via);
    });
  }

  Rows<L> rows_;
};

}  // namespace helly::search
