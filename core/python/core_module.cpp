// The extension module, and the passage of a calculus into it.
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "python/bindings.h"

namespace helly {
namespace {

template <class L>
std::vector<L> copied(const RawLabels& labels) {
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
  definition.table = copied<L>(nb::cast<RawLabels>(tables[1]));
  definition.identity = copied<L>(nb::cast<RawLabels>(tables[2])).at(0);
  for (nb::handle members : tables[3]) {
    definition.classes.push_back(copied<L>(nb::cast<RawLabels>(members)));
  }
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

void construct(AnyAlgebra* place, const nb::tuple& tables, const std::vector<nb::tuple>& factors) {
  size_t atoms = nb::len(nb::handle(tables[0]));
  require(atoms >= 1 && atoms <= 512, "a calculus has 1 to 512 atoms");
  new (place) AnyAlgebra(atoms <= 8     ? make_algebra<uint8_t>(tables, factors)
                         : atoms <= 16  ? make_algebra<uint16_t>(tables, factors)
                         : atoms <= 64  ? make_algebra<Wide<1>>(tables, factors)
                         : atoms <= 192 ? make_algebra<Wide<3>>(tables, factors)
                                        : make_algebra<Wide<8>>(tables, factors));
}

// An array of change(algebra, label) for each label.
template <class Change>
nb::object map_labels(const AnyAlgebra& any, const RawLabels& labels, Change change) {
  return any.visit([&](const auto& algebra) {
    size_t count = labels.shape(0);
    const auto* items = checked(labels, count, algebra.full);
    Array<decltype(change(algebra, algebra.full))> results(count);
    for (size_t at = 0; at < count; ++at) results[at] = change(algebra, items[at]);
    return to_numpy(std::move(results));
  });
}

Classes shared_classes(const AnyAlgebra& any, const RawLabels& labels) {
  return any.visit([&](const auto& algebra) {
    size_t count = labels.shape(0);
    const auto* items = checked(labels, count, algebra.full);
    Classes shared = algebra.known;
    for (size_t at = 0; at < count; ++at) shared &= algebra.classes(items[at]);
    return shared;
  });
}

void bind_algebra(nb::module_& module) {
  nb::class_<AnyAlgebra>(module, "Algebra")
      .def("__init__", construct)
      .def_prop_ro("known",
                   [](const AnyAlgebra& any) { return any.visit([](auto& a) { return a.known; }); })
      .def("shared_classes", shared_classes)
      .def("classes",
           [](const AnyAlgebra& any, const RawLabels& labels) {
             return map_labels(any, labels, [](auto& a, auto label) { return a.classes(label); });
           })
      .def("converses",
           [](const AnyAlgebra& any, const RawLabels& labels) {
             return map_labels(any, labels, [](auto& a, auto label) { return a.converse(label); });
           })
      .def("hulls", [](const AnyAlgebra& any, int class_bit, const RawLabels& labels) {
        return map_labels(any, labels, [&](auto& a, auto label) {
          require(class_bit >= 0 && class_bit < kClassCount && a.known >> class_bit & 1,
                  "no such class");
          return a.hull(class_bit, label);
        });
      });
}

}  // namespace
}  // namespace helly

NB_MODULE(_core, module) {
  nanobind::set_leak_warnings(false);  // cached algebras live until the interpreter ends
  module.def("simd_paths", helly::simd_paths);
  module.def("use_simd", helly::use_simd);
  helly::bind_algebra(module);
  helly::bind_closure(module);
  helly::bind_elimination(module);
  helly::bind_explanation(module);
  helly::bind_search(module);
}
