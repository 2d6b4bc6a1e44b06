// The passage of a calculus into the core, and its operations on arrays of labels.
#include <nanobind/stl/vector.h>

#include "python/bindings.h"

namespace helly {
namespace {

template <class L>
std::vector<L> copy_labels(nb::handle array) {
  const auto labels = nb::cast<RawLabels>(array);
  require(labels.nbytes() % sizeof(L) == 0, "labels have the wrong size");
  const L* first = static_cast<const L*>(labels.data());
  return {first, first + labels.nbytes() / sizeof(L)};
}

// `tables` is (converses, composition, identity, members of each class).
template <class L>
Definition<L> define(const nb::tuple& tables) {
  Definition<L> definition;
  definition.converses = nb::cast<std::vector<int>>(tables[0]);
  definition.atoms = static_cast<int>(definition.converses.size());
  definition.table = copy_labels<L>(tables[1]);
  definition.identity = copy_labels<L>(tables[2]).at(0);
  for (nb::handle members : tables[3]) definition.classes.push_back(copy_labels<L>(members));
  require(definition.table.size() == definition.converses.size() * definition.atoms &&
              definition.classes.size() <= kClassCount,
          "the tables do not fit the atoms");
  return definition;
}

template <class L>
AnyAlgebra make_algebra(const nb::tuple& tables, const std::vector<nb::tuple>& factors) {
  if constexpr (!kNarrow<L>) {
    if (factors.size() == 2) {
      auto first = std::make_shared<NarrowAlgebra<uint16_t>>(define<uint16_t>(factors[0]));
      auto second = std::make_shared<NarrowAlgebra<uint16_t>>(define<uint16_t>(factors[1]));
      return {std::make_shared<Algebra<L>>(define<L>(tables), first, second)};
    }
  }
  return {std::make_shared<Algebra<L>>(define<L>(tables))};
}

AnyAlgebra narrowest_algebra(const nb::tuple& tables, const std::vector<nb::tuple>& factors) {
  size_t atoms = nb::len(nb::handle(tables[0]));
  require(atoms >= 1 && atoms <= 512, "a calculus has 1 to 512 atoms");
  if (atoms <= 8) return make_algebra<uint8_t>(tables, factors);
  if (atoms <= 16) return make_algebra<uint16_t>(tables, factors);
  if (atoms <= 64) return make_algebra<Wide<1>>(tables, factors);
  if (atoms <= 192) return make_algebra<Wide<3>>(tables, factors);
  return make_algebra<Wide<8>>(tables, factors);
}

void construct(AnyAlgebra* place, const nb::tuple& tables, const std::vector<nb::tuple>& factors) {
  new (place) AnyAlgebra(narrowest_algebra(tables, factors));
}

Classes known_classes(const AnyAlgebra& any) {
  return visit_width(any.held, [](const auto& algebra) { return algebra.known; });
}

Classes shared_classes(const AnyAlgebra& any, const RawLabels& labels) {
  return visit_width(any.held, [&](const auto& algebra) {
    size_t count = labels.shape(0);
    const auto* items = checked_labels(labels, count, algebra);
    // With no early exit, because large networks are the ones that lie in a class.
    Classes shared = algebra.known;
    for (size_t at = 0; at < count; ++at) shared &= algebra.classes(items[at]);
    return shared;
  });
}

// An array of operation(algebra, label) for each label.
template <class Operation>
nb::object map_labels(const AnyAlgebra& any, const RawLabels& labels, Operation operation) {
  return visit_width(any.held, [&](const auto& algebra) {
    size_t count = labels.shape(0);
    const auto* items = checked_labels(labels, count, algebra);
    Array<decltype(operation(algebra, algebra.full))> results(count);
    for (size_t at = 0; at < count; ++at) results[at] = operation(algebra, items[at]);
    return to_numpy(std::move(results));
  });
}

nb::object classes(const AnyAlgebra& any, const RawLabels& labels) {
  return map_labels(any, labels, [](auto& algebra, auto label) { return algebra.classes(label); });
}

nb::object converses(const AnyAlgebra& any, const RawLabels& labels) {
  return map_labels(any, labels, [](auto& algebra, auto label) { return algebra.converse(label); });
}

nb::object hulls(const AnyAlgebra& any, int class_bit, const RawLabels& labels) {
  const bool exists =
      class_bit >= 0 && class_bit < kClassCount && known_classes(any) >> class_bit & 1;
  require(exists || labels.shape(0) == 0, "no such class");
  return map_labels(any, labels,
                    [&](auto& algebra, auto label) { return algebra.hull(class_bit, label); });
}

}  // namespace

void bind_algebra(nb::module_& module) {
  nb::class_<AnyAlgebra>(module, "Algebra")
      .def("__init__", construct)
      .def_prop_ro("known", known_classes)
      .def("shared_classes", shared_classes)
      .def("classes", classes)
      .def("converses", converses)
      .def("hulls", hulls);
}

}  // namespace helly
