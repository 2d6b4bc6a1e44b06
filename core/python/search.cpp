// The bindings of the search. Each question gives None for an inconsistent network.
#include "search/search.h"

#include "python/bindings.h"
#include "search/scenarios.h"
#include "search/strongest.h"

namespace helly {
namespace {

template <class T>
nb::object array_or_none(std::optional<Array<T>>&& items) {
  return items ? to_numpy(std::move(*items)) : nb::none();
}

struct AnyScenarios {
  AnyWidth<search::Scenarios> held;

  nb::object next(nb::handle settings) {
    return visit_width(held, [&](auto& scenarios) {
      return array_or_none(
          without_gil(settings, [&](Control& control) { return scenarios.next(control); }));
    });
  }
};

// The search for one calculus.
class AnySearch {
  // Calls use(calculus, edges) at the calculus's own width.
  template <class Use>
  auto visit(nb::handle facts, Use use) const {
    return visit_width(algebra_.held, [&](const auto& algebra) {
      using L = LabelOf<decltype(algebra)>;
      const auto* points = std::get_if<std::shared_ptr<search::Points<L>>>(&points_);
      return use(search::Calculus<L>{algebra, points ? points->get() : nullptr},
                 HeldEdges<L>(algebra, facts));
    });
  }

 public:
  // `no_later` is the table of search::Points, for objects of `points` points. There may be none.
  AnySearch(const AnyAlgebra& any, int points, const RawLabels& no_later) : algebra_(any) {
    visit_width(any.held, [&](const auto& algebra) {
      using Points = search::Points<LabelOf<decltype(algebra)>>;
      require(points >= 0 && points <= Points::kMaxPoints, "too many points to compare");
      const auto* table = checked_labels(no_later, points * points, algebra);
      if (points) points_ = std::make_shared<Points>(algebra, points, table);
    });
  }

  bool decide(nb::handle facts, nb::handle settings) const {
    return visit(facts, [&](const auto& calculus, const auto& edges) {
      return without_gil(
          settings, [&](Control& control) { return search::decide(calculus, edges, control); });
    });
  }

  nb::object refine(nb::handle facts, uint64_t seed, nb::handle settings) const {
    return visit(facts, [&](const auto& calculus, const auto& edges) {
      return array_or_none(without_gil(settings, [&](Control& control) {
        return search::refine(calculus, edges, seed, control);
      }));
    });
  }

  nb::object clashing(nb::handle facts, nb::handle settings) const {
    return visit(facts, [&](const auto& calculus, const auto& edges) {
      return array_or_none(without_gil(
          settings, [&](Control& control) { return search::clashing(calculus, edges, control); }));
    });
  }

  nb::object strongest(nb::handle facts, const Indices& sources, const Indices& targets,
                       nb::handle settings) const {
    return visit(facts, [&](const auto& calculus, const auto& edges) {
      using Strongest = search::Strongest<LabelOf<decltype(calculus.algebra)>>;
      const VariablePairs asked = checked_pairs(sources, targets, edges.size);
      return array_or_none(without_gil(settings, [&](Control& control) {
        return Strongest(calculus, edges, asked, control).find();
      }));
    });
  }

  AnyScenarios scenarios(nb::handle facts, const Indices& sources, const Indices& targets,
                         nb::handle settings) const {
    return visit(facts, [&](const auto& calculus, const auto& edges) {
      using Scenarios = search::Scenarios<LabelOf<decltype(calculus.algebra)>>;
      const VariablePairs asked = checked_pairs(sources, targets, edges.size);
      return AnyScenarios{without_gil(settings, [&](Control& control) {
        return std::make_shared<Scenarios>(calculus, edges, asked, control);
      })};
    });
  }

 private:
  AnyAlgebra algebra_;
  AnyWidth<search::Points> points_;
};

}  // namespace

void bind_search(nb::module_& module) {
  nb::class_<AnyScenarios>(module, "Scenarios").def("next", &AnyScenarios::next);
  nb::class_<AnySearch>(module, "Search")
      .def(nb::init<const AnyAlgebra&, int, const RawLabels&>())
      .def("decide", &AnySearch::decide)
      .def("refine", &AnySearch::refine)
      .def("clashing", &AnySearch::clashing)
      .def("strongest", &AnySearch::strongest)
      .def("scenarios", &AnySearch::scenarios, nb::keep_alive<0, 1>());
}

}  // namespace helly
