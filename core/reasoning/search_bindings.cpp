#include "bindings.h"
#include "search.h"
#include "search_scenarios.h"
#include "search_strongest.h"

namespace helly {
namespace {

template <class T>
nb::object array_or_none(std::optional<Array<T>>&& items) {
  return items ? to_numpy(std::move(*items)) : nb::none();
}

search::Asked asked_pairs(const Indices& sources, const Indices& targets, int size) {
  require(sources.size() == targets.size(), "sources and targets differ in length");
  return {sources.size(), checked(sources, size), checked(targets, size)};
}

bool decide(const AnyAlgebra& any, nb::handle edges, nb::handle settings) {
  return any.visit([&](const auto& algebra) {
    HeldEdges held(algebra, edges);
    return without_gil(settings,
                       [&](Control& control) { return search::decide(algebra, held, control); });
  });
}

nb::object refine(const AnyAlgebra& any, nb::handle edges, uint64_t seed, nb::handle settings) {
  return any.visit([&](const auto& algebra) {
    HeldEdges held(algebra, edges);
    return array_or_none(without_gil(
        settings, [&](Control& control) { return search::refine(algebra, held, seed, control); }));
  });
}

nb::object clashing(const AnyAlgebra& any, nb::handle edges, nb::handle settings) {
  return any.visit([&](const auto& algebra) {
    HeldEdges held(algebra, edges);
    return array_or_none(without_gil(
        settings, [&](Control& control) { return search::clashing(algebra, held, control); }));
  });
}

nb::object strongest(const AnyAlgebra& any, nb::handle edges, const Indices& sources,
                     const Indices& targets, nb::handle settings) {
  return any.visit([&](const auto& algebra) {
    HeldEdges held(algebra, edges);
    search::Asked asked = asked_pairs(sources, targets, held.size);
    return array_or_none(without_gil(settings, [&](Control& control) {
      return search::Strongest<LabelOf<decltype(algebra)>>(algebra, held, asked, control).find();
    }));
  });
}

class AnyScenarios {
 public:
  AnyScenarios(const AnyAlgebra& any, nb::handle edges, const Indices& sources,
               const Indices& targets, nb::handle settings)
      : algebra_(any) {
    any.visit([&](const auto& algebra) {
      using Scenarios = search::Scenarios<LabelOf<decltype(algebra)>>;
      HeldEdges held(algebra, edges);
      search::Asked asked = asked_pairs(sources, targets, held.size);
      walk_ = without_gil(settings, [&](Control& control) {
        return std::make_shared<Scenarios>(algebra, held, asked, control);
      });
    });
  }

  nb::object next(nb::handle settings) {
    return std::visit(
        [&](const auto& walk) {
          return array_or_none(
              without_gil(settings, [&](Control& control) { return walk->next(control); }));
        },
        walk_);
  }

 private:
  AnyAlgebra algebra_;  // keeps the tables alive
  AnyWidth<search::Scenarios> walk_;
};

}  // namespace

void bind_search(nb::module_& module) {
  module.def("search_decide", decide);
  module.def("search_refine", refine);
  module.def("search_clashing", clashing);
  module.def("search_strongest", strongest);
  nb::class_<AnyScenarios>(module, "Scenarios")
      .def(nb::init<const AnyAlgebra&, nb::handle, const Indices&, const Indices&, nb::handle>())
      .def("next", &AnyScenarios::next);
}

}  // namespace helly
