// The facts that say nothing, or no more than another fact about the same pair.
#pragma once

#include "explain/incidence.h"

namespace helly {

// Of equal facts the first stays. A fact is compared only with the last one kept for its pair, so
// the time is linear. The facts that are not marked are equivalent to all of them.
template <class L>
Array<uint8_t> repeated_facts(const Algebra<L>& algebra, const Edges<L>& edges, Control& control) {
  Incidence<L> incidence(algebra, edges, control);
  Array<uint8_t> repeated(edges.count, 1);
  std::vector<const typename Incidence<L>::Step*> kept_to(edges.size, nullptr);
  for (int v = 0; v < edges.size; ++v) {
    for (const auto& step : incidence.at(v)) {
      if (step.to < v) continue;
      auto& kept = kept_to[step.to];
      if (kept && within(kept->label, step.label)) continue;
      if (kept && within(step.label, kept->label)) repeated[kept->fact] = 1;
      repeated[step.fact] = 0;
      kept = &step;
    }
    for (const auto& step : incidence.at(v)) kept_to[step.to] = nullptr;
    control.tick(incidence.at(v).size() + 1, "comparing facts");
  }
  return repeated;
}

}  // namespace helly
