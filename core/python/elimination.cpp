#include "elimination/elimination.h"

#include "elimination/completion.h"
#include "elimination/hubs.h"
#include "explain/redundancy.h"
#include "python/any_matrix.h"

namespace helly {
namespace {

// Returns None past the budget, a variable at a clash, or (order, starts, neighbours, labels,
// core).
nb::object eliminate(const AnyAlgebra& any, nb::handle facts, Classes subalgebras, bool chains,
                     bool uniform, const Indices& kept, double budget, nb::handle settings) {
  return any.visit([&](const auto& algebra) -> nb::object {
    using L = LabelOf<decltype(algebra)>;
    HeldEdges<L> edges(algebra, facts);
    EliminationRules rules{subalgebras, chains, uniform, checked(kept, edges.size),
                           kept.size(), budget};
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
struct Solved {
  using Label = L;
  Solved(const Algebra<L>& algebra, typename Factor<L>::Arrays arrays, int spare)
      : factor(algebra, arrays, spare), climbs(factor) {}

  size_t capacity() const { return static_cast<size_t>(factor.size()) + factor.spare(); }

  Factor<L> factor;
  Climbs<L> climbs;
};

// Any number of threads may query it, but none while another adds or undoes.
class AnyFactor {
 public:
  AnyFactor(const AnyAlgebra& any, const Indices& rank, const Numbers<int64_t>& starts,
            const Indices& later, const RawLabels& labels, int spare)
      : algebra_(any), rank_(rank), starts_(starts), later_(later), labels_(labels) {
    any.visit([&](const auto& algebra) {
      using L = LabelOf<decltype(algebra)>;
      require(starts.size() == rank.size() + 1 && labels.nbytes() == later.size() * sizeof(L),
              "the index is damaged");
      typename Factor<L>::Arrays arrays{static_cast<int>(rank.size()),
                                        later.size(),
                                        rank.data(),
                                        starts.data(),
                                        later.data(),
                                        static_cast<const L*>(labels.data())};
      held_ = std::make_shared<Solved<L>>(algebra, arrays, spare);
    });
  }

  template <class Use>
  auto visit(Use use) const {
    return std::visit([&](const auto& solved) { return use(*solved); }, held_);
  }

  const AnyAlgebra& algebra() const { return algebra_; }

 private:
  AnyAlgebra algebra_;
  Indices rank_;
  Numbers<int64_t> starts_;
  Indices later_;
  RawLabels labels_;
  AnyWidth<Solved> held_;
};

// With `hubs`, the expected size of all climbs together, they are all made first.
nb::object strongest(const AnyFactor& any, const Indices& sources, const Indices& targets,
                     size_t hubs, nb::handle settings) {
  require(sources.size() == targets.size(), "sources and targets differ in length");
  return any.visit([&](auto& solved) {
    const int32_t* from = checked(sources, solved.capacity());
    const int32_t* to = checked(targets, solved.capacity());
    return to_numpy(without_gil(settings, [&](Control& control) {
      if (hubs && !solved.factor.spare()) {
        return Hubs(solved.factor, hubs, control).strongest(from, to, sources.size(), control);
      }
      return solved.climbs.strongest(from, to, sources.size(), control);
    }));
  });
}

// The ranks that climbs from these variables reach, and the entries that they read.
nb::tuple climb(const AnyFactor& any, const Indices& variables) {
  return any.visit([&](auto& solved) {
    const int32_t* origins = checked(variables, solved.capacity());
    Array<int32_t> reached;
    size_t work = 0;
    solved.climbs.borrow([&](auto& pair) {
      for (size_t at = 0; at < variables.size(); ++at) {
        work += pair.from.run_from(origins[at]);
        reached.insert(reached.end(), pair.from.reached().begin(), pair.from.reached().end());
      }
    });
    return nb::make_tuple(to_numpy(std::move(reached)), work);
  });
}

AnyMatrix columns(const AnyFactor& any, const Indices& variables, nb::handle settings) {
  return any.visit([&](auto& solved) {
    using L = LabelOf<decltype(solved)>;
    require(solved.factor.spare() == 0, "a factor that takes facts has no completion");
    const int32_t* chosen = checked(variables, solved.capacity());
    return without_gil(settings, [&](Control& control) {
      auto matrix = complete(solved.factor, chosen, variables.size(), control);
      return AnyMatrix{any.algebra(), std::make_shared<Matrix<L>>(std::move(matrix))};
    });
  });
}

nb::object needed(const AnyFactor& any, nb::handle facts, bool dense, nb::handle settings) {
  return any.visit([&](auto& solved) {
    const auto& factor = solved.factor;
    HeldEdges edges(factor.algebra, facts);
    require(edges.size == factor.size() && factor.spare() == 0, "the facts are another network's");
    return to_numpy(without_gil(settings, [&](Control& control) {
      if (!dense) return needed_by_climbs(factor, solved.climbs, edges, control);
      Array<int32_t> all(edges.size);
      std::iota(all.begin(), all.end(), 0);
      auto closure = complete(factor, all.data(), all.size(), control);
      return needed_by_closure(factor.algebra, closure, edges, control);
    }));
  });
}

bool add(const AnyFactor& any, int source, const RawLabels& label, int target, double budget) {
  return any.visit([&](auto& solved) {
    require(std::min(source, target) >= 0 &&
                static_cast<size_t>(std::max(source, target)) < solved.capacity(),
            "a variable is out of range");
    return solved.factor.add(source, *checked(label, 1, solved.factor.algebra.full), target,
                             budget);
  });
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
      .def("undo", [](const AnyFactor& any) { any.visit([](auto& s) { s.factor.undo(); }); });
}

}  // namespace helly
