#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "explain/redundancy.h"
#include "explain/walks.h"
#include "python/bindings.h"

namespace helly {
namespace {

class AnyWalks {
 public:
  AnyWalks(const AnyAlgebra& any, nb::handle facts, nb::handle settings) : algebra_(any) {
    any.visit([&](const auto& algebra) {
      using L = LabelOf<decltype(algebra)>;
      HeldEdges<L> edges(algebra, facts);
      held_ = without_gil(settings, [&](Control& control) {
        return std::make_shared<Walks<L>>(algebra, edges, control);
      });
    });
  }

  template <class Use>
  auto visit(Use use) const {
    return std::visit([&](const auto& walks) { return use(*walks); }, held_);
  }

 private:
  AnyAlgebra algebra_;
  AnyWidth<Walks> held_;
};

using Facts = std::optional<std::vector<int32_t>>;

Facts entailing(const AnyWalks& any, int source, const RawLabels& goal, int target,
                const Indices& near, nb::handle settings) {
  return any.visit([&](auto& walks) {
    require(std::min(source, target) >= 0 && std::max(source, target) < walks.size(),
            "a variable is out of range");
    auto label = *checked(goal, 1, walks.algebra.full);
    const int32_t* first = checked(near, walks.size());
    return without_gil(settings, [&](Control& control) {
      return walks.entailing(source, label, target, first, near.size(), control);
    });
  });
}

Facts clashing(const AnyWalks& any, const Indices& starts, double budget, nb::handle settings) {
  return any.visit([&](auto& walks) {
    const int32_t* first = checked(starts, walks.size());
    return without_gil(settings, [&](Control& control) {
      return walks.clashing(first, starts.size(), budget, control);
    });
  });
}

nb::object relations_from(const AnyWalks& any, int source, nb::handle settings) {
  return any.visit([&](auto& walks) {
    require(source >= 0 && source < walks.size(), "a variable is out of range");
    return to_numpy(without_gil(
        settings, [&](Control& control) { return walks.relations_from(source, control); }));
  });
}

void append(const AnyWalks& any, int source, const RawLabels& label, int target) {
  require(std::min(source, target) >= 0, "a variable is out of range");
  any.visit(
      [&](auto& walks) { walks.append(source, *checked(label, 1, walks.algebra.full), target); });
}

// Tries to drop each candidate in turn, and returns the outcomes.
nb::object drop_entailed(const AnyAlgebra& any, nb::handle facts, const Indices& candidates,
                         double budget, nb::handle settings) {
  return any.visit([&](const auto& algebra) {
    using L = LabelOf<decltype(algebra)>;
    HeldEdges<L> edges(algebra, facts);
    const int32_t* chosen = checked(candidates, edges.count);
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
  return any.visit([&](const auto& algebra) {
    HeldEdges edges(algebra, facts);
    return to_numpy(without_gil(
        settings, [&](Control& control) { return repeated_facts(algebra, edges, control); }));
  });
}

}  // namespace

void bind_explanation(nb::module_& module) {
  nb::class_<AnyWalks>(module, "Walks")
      .def(nb::init<const AnyAlgebra&, nb::handle, nb::handle>())
      .def("entailing", entailing)
      .def("clashing", clashing)
      .def("relations_from", relations_from)
      .def("append", append)
      .def("pop", [](const AnyWalks& any, int source, int target) {
        any.visit([&](auto& walks) { walks.pop(source, target); });
      });
  module.def("drop_entailed", drop_entailed);
  module.def("repeated", repeated);
}

}  // namespace helly
