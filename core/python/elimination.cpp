// The bindings of variable elimination, and of the questions that its factor answers.
#include "elimination/elimination.h"

#include "elimination/completion.h"
#include "elimination/hubs.h"
#include "explain/redundancy.h"
#include "python/bindings.h"

namespace helly {
namespace {

// None past the budget, a variable at a clash, or else (order, starts, neighbours, labels, core).
nb::object eliminate(const AnyAlgebra& any, nb::handle facts, Classes subalgebras, bool chains,
                     bool uniform, const Indices& kept, double budget, nb::handle settings) {
  return visit_width(any.held, [&](const auto& algebra) -> nb::object {
    using L = LabelOf<decltype(algebra)>;
    HeldEdges<L> edges(algebra, facts);
    const int32_t* kept_variables = checked_indices(kept, edges.size);
    EliminationRules rules{subalgebras, chains, uniform, kept_variables, kept.size(), budget};
    EliminationRecord<L> record = without_gil(settings, [&](Control& control) {
      return Elimination<L>(algebra, edges, rules, control).run();
    });
    if (record.clash >= 0) return nb::int_(record.clash);
    if (record.gave_up) return nb::none();
    return nb::make_tuple(to_numpy(std::move(record.order)), to_numpy(std::move(record.starts)),
                          to_numpy(std::move(record.neighbours)),
                          to_numpy(std::move(record.labels)), to_numpy(std::move(record.core)));
  });
}

template <class L>
struct FactorWithPool : Factor<L> {
  using Factor<L>::Factor;
  ClimbPool<L> pool{*this};
};

// Any number of threads may query it, but none while another adds or undoes.
struct AnyFactor {
  AnyFactor(const AnyAlgebra& any, const Indices& rank, const Numbers<int64_t>& starts,
            const Indices& later, const RawLabels& labels, int spare)
      : algebra(any), rank(rank), starts(starts), later(later), labels(labels) {
    visit_width(any.held, [&](const auto& tables) {
      using L = LabelOf<decltype(tables)>;
      Factor<L>::check(starts.size() == rank.size() + 1 &&
                       labels.nbytes() == later.size() * sizeof(L));
      typename Factor<L>::Arrays arrays{static_cast<int>(rank.size()),
                                        later.size(),
                                        rank.data(),
                                        starts.data(),
                                        later.data(),
                                        static_cast<const L*>(labels.data())};
      held = std::make_shared<FactorWithPool<L>>(tables, arrays, spare);
    });
  }

  // The factor points into these.
  AnyAlgebra algebra;
  Indices rank;
  Numbers<int64_t> starts;
  Indices later;
  RawLabels labels;

  AnyWidth<FactorWithPool> held;
};

// With `hubs`, the expected size of all climbs together, they are all made first.
nb::object strongest(const AnyFactor& any, const Indices& sources, const Indices& targets,
                     size_t hubs, nb::handle settings) {
  return visit_width(any.held, [&](auto& factor) {
    using L = LabelOf<decltype(factor)>;
    const VariablePairs asked = checked_pairs(sources, targets, factor.capacity());
    return to_numpy(without_gil(settings, [&](Control& control) {
      if (hubs && !factor.spare()) return Hubs<L>(factor, hubs, control).strongest(asked, control);
      return factor.pool.strongest(asked, control);
    }));
  });
}

// The ranks that climbs from these variables reach, and the entries that they read.
nb::tuple climb(const AnyFactor& any, const Indices& variables) {
  Array<int32_t> reached;
  size_t work = 0;
  visit_width(any.held, [&](auto& factor) {
    const int32_t* origins = checked_indices(variables, factor.capacity());
    factor.pool.borrow([&](auto& climbs) {
      for (size_t at = 0; at < variables.size(); ++at) {
        work += climbs.from.run_from(origins[at]);
        reached.insert(reached.end(), climbs.from.reached().begin(), climbs.from.reached().end());
      }
    });
  });
  return nb::make_tuple(to_numpy(std::move(reached)), work);
}

AnyMatrix columns(const AnyFactor& any, const Indices& variables, nb::handle settings) {
  return visit_width(any.held, [&](const auto& factor) {
    using L = LabelOf<decltype(factor)>;
    require(factor.spare() == 0, "a factor that takes facts has no completion");
    const int32_t* chosen = checked_indices(variables, factor.capacity());
    return without_gil(settings, [&](Control& control) {
      Matrix<L> matrix = Completion<L>(factor, chosen, variables.size(), control).run();
      return AnyMatrix{any.algebra, std::make_shared<Matrix<L>>(std::move(matrix))};
    });
  });
}

nb::object needed(const AnyFactor& any, nb::handle facts, bool dense, nb::handle settings) {
  return visit_width(any.held, [&](auto& factor) {
    using L = LabelOf<decltype(factor)>;
    HeldEdges<L> edges(factor.algebra, facts);
    require(edges.size == factor.size() && factor.spare() == 0, "the facts are another network's");
    return to_numpy(without_gil(settings, [&](Control& control) {
      if (!dense) return needed_by_climbs<L>(factor, factor.pool, edges, control);
      Array<int32_t> all(edges.size);
      std::iota(all.begin(), all.end(), 0);
      Matrix<L> closure = Completion<L>(factor, all.data(), all.size(), control).run();
      return needed_by_closure(factor.algebra, closure, edges, control);
    }));
  });
}

bool add(const AnyFactor& any, int source, const RawLabels& label, int target, double budget) {
  return visit_width(any.held, [&](auto& factor) {
    require_variable(source, factor.capacity());
    require_variable(target, factor.capacity());
    return factor.add(source, checked_label(label, factor.algebra), target, budget);
  });
}

void undo(const AnyFactor& any) {
  visit_width(any.held, [](auto& factor) { factor.undo(); });
}

}  // namespace

void bind_elimination(nb::module_& module) {
  module.def("eliminate", eliminate);
  nb::class_<AnyFactor>(module, "Factor")
      .def(nb::init<const AnyAlgebra&, const Indices&, const Numbers<int64_t>&, const Indices&,
                    const RawLabels&, int>())
      .def("strongest", strongest)
      .def("climb", climb)
      .def("columns", columns)
      .def("needed", needed)
      .def("add", add)
      .def("undo", undo);
}

}  // namespace helly
