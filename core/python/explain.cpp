// The bindings of the walks behind an answer, and of dropping facts that others entail.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "explain/repeated.h"
#include "explain/walks.h"
#include "python/bindings.h"

namespace helly {
namespace {

struct AnyWalks {
  AnyWalks(const AnyAlgebra& any, nb::handle facts, nb::handle settings) : algebra(any) {
    visit_width(any.held, [&](const auto& tables) {
      using L = LabelOf<decltype(tables)>;
      HeldEdges<L> edges(tables, facts);
      held = without_gil(settings, [&](Control& control) {
        return std::make_shared<Walks<L>>(tables, edges, control);
      });
    });
  }

  AnyAlgebra algebra;  // the walks point into it
  AnyWidth<Walks> held;
};

using Proof = std::optional<std::vector<int32_t>>;

Proof entailing(const AnyWalks& any, int source, const RawLabels& goal, int target,
                const Indices& near, nb::handle settings) {
  return visit_width(any.held, [&](auto& walks) {
    require_variable(source, walks.size());
    require_variable(target, walks.size());
    auto label = checked_label(goal, walks.algebra);
    const int32_t* variables = checked_indices(near, walks.size());
    return without_gil(settings, [&](Control& control) {
      return walks.entailing(source, label, target, variables, near.size(), control);
    });
  });
}

Proof clashing(const AnyWalks& any, const Indices& starts, double budget, nb::handle settings) {
  return visit_width(any.held, [&](auto& walks) {
    const int32_t* variables = checked_indices(starts, walks.size());
    return without_gil(settings, [&](Control& control) {
      return walks.clashing(variables, starts.size(), budget, control);
    });
  });
}

nb::object relations_from(const AnyWalks& any, int source, nb::handle settings) {
  return visit_width(any.held, [&](auto& walks) {
    require_variable(source, walks.size());
    return to_numpy(without_gil(
        settings, [&](Control& control) { return walks.relations_from(source, control); }));
  });
}

void append(const AnyWalks& any, int source, const RawLabels& label, int target) {
  require(std::min(source, target) >= 0, "a variable is out of range");
  visit_width(any.held, [&](auto& walks) {
    walks.append(source, checked_label(label, walks.algebra), target);
  });
}

void pop(const AnyWalks& any, int source, int target) {
  visit_width(any.held, [&](auto& walks) { walks.pop(source, target); });
}

// Tries to drop each candidate in turn, and returns the outcomes.
nb::object drop_entailed(const AnyAlgebra& any, nb::handle facts, const Indices& candidates,
                         double budget, nb::handle settings) {
  return visit_width(any.held, [&](const auto& algebra) {
    using L = LabelOf<decltype(algebra)>;
    HeldEdges<L> edges(algebra, facts);
    const int32_t* chosen = checked_indices(candidates, edges.count);
    return to_numpy(without_gil(settings, [&](Control& control) {
      Walks<L> walks(algebra, edges, control);
      Array<uint8_t> outcomes(candidates.size());
      for (size_t at = 0; at < outcomes.size(); ++at) {
        int e = chosen[at];
        outcomes[at] = walks.drop_if_entailed(e, edges.sources[e], edges.labels[e],
                                              edges.targets[e], budget, control);
      }
      return outcomes;
    }));
  });
}

nb::object repeated(const AnyAlgebra& any, nb::handle facts, nb::handle settings) {
  return visit_width(any.held, [&](const auto& algebra) {
    HeldEdges edges(algebra, facts);
    return to_numpy(without_gil(
        settings, [&](Control& control) { return repeated_facts(algebra, edges, control); }));
  });
}

}  // namespace

void bind_explain(nb::module_& module) {
  nb::class_<AnyWalks>(module, "Walks")
      .def(nb::init<const AnyAlgebra&, nb::handle, nb::handle>())
      .def("entailing", entailing)
      .def("clashing", clashing)
      .def("relations_from", relations_from)
      .def("append", append)
      .def("pop", pop);
  module.def("drop_entailed", drop_entailed);
  module.def("repeated", repeated);
}

}  // namespace helly
