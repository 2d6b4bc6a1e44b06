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

search::Asked asked_pairs(const Indices& sources, const Indices& targets, int size) {
  require(sources.size() == targets.size(), "sources and targets differ in length");
  return {sources.size(), checked(sources, size), checked(targets, size)};
}

struct AnyScenarios {
  AnyWidth<search::Scenarios> held;

  nb::object next(nb::handle settings) {
    auto step = [&](const auto& walk) {
      return array_or_none(
          without_gil(settings, [&](Control& control) { return walk->next(control); }));
    };
    return std::visit(step, held);
  }
};

// The search for one calculus.
class Search {
  // Calls use(rules, edges) at the calculus's own width.
  template <class Use>
  auto visit(nb::handle edges, Use use) const {
    return algebra_.visit([&](const auto& algebra) {
      using L = LabelOf<decltype(algebra)>;
      const auto* points = std::get_if<std::shared_ptr<search::Points<L>>>(&points_);
      return use(search::Rules<L>{algebra, points ? points->get() : nullptr},
                 HeldEdges(algebra, edges));
    });
  }

 public:
  // `order` is the table of search::Points, for objects of `points` points. There may be none.
  Search(const AnyAlgebra& any, int points, const RawLabels& order) : algebra_(any) {
    any.visit([&](const auto& algebra) {
      using Points = search::Points<LabelOf<decltype(algebra)>>;
      require(points >= 0 && points <= Points::kMostPoints, "too many points to compare");
      const auto* table = checked(order, points * points, algebra.full);
      if (points) points_ = std::make_shared<Points>(algebra, points, table);
    });
  }

  bool decide(nb::handle edges, nb::handle settings) const {
    return visit(edges, [&](const auto& rules, const auto& held) {
      return without_gil(settings,
                         [&](Control& control) { return search::decide(rules, held, control); });
    });
  }

  nb::object refine(nb::handle edges, uint64_t seed, nb::handle settings) const {
    return visit(edges, [&](const auto& rules, const auto& held) {
      return array_or_none(without_gil(
          settings, [&](Control& control) { return search::refine(rules, held, seed, control); }));
    });
  }

  nb::object clashing(nb::handle edges, nb::handle settings) const {
    return visit(edges, [&](const auto& rules, const auto& held) {
      return array_or_none(without_gil(
          settings, [&](Control& control) { return search::clashing(rules, held, control); }));
    });
  }

  nb::object strongest(nb::handle edges, const Indices& sources, const Indices& targets,
                       nb::handle settings) const {
    return visit(edges, [&](const auto& rules, const auto& held) {
      using Strongest = search::Strongest<LabelOf<decltype(rules.algebra)>>;
      search::Asked asked = asked_pairs(sources, targets, held.size);
      return array_or_none(without_gil(settings, [&](Control& control) {
        return Strongest(rules, held, asked, control).find();
      }));
    });
  }

  AnyScenarios scenarios(nb::handle edges, const Indices& sources, const Indices& targets,
                         nb::handle settings) const {
    return visit(edges, [&](const auto& rules, const auto& held) {
      using Scenarios = search::Scenarios<LabelOf<decltype(rules.algebra)>>;
      search::Asked asked = asked_pairs(sources, targets, held.size);
      return AnyScenarios{without_gil(settings, [&](Control& control) {
        return std::make_shared<Scenarios>(rules, held, asked, control);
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
  nb::class_<Search>(module, "Search")
      .def(nb::init<const AnyAlgebra&, int, const RawLabels&>())
      .def("decide", &Search::decide)
      .def("refine", &Search::refine)
      .def("clashing", &Search::clashing)
      .def("strongest", &Search::strongest)
      .def("scenarios", &Search::scenarios, nb::keep_alive<0, 1>());
}

}  // namespace helly
