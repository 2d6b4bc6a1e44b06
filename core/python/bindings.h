// What the bindings of all kernels share: arrays in and out, and the choice of label width.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>
#include <stdexcept>
#include <variant>

#include "algebra/algebra.h"
#include "base/control.h"
#include "base/edges.h"

namespace helly {

namespace nb = nanobind;

// One of Of<L> for the five label widths.
template <template <class> class Of>
using AnyWidth = std::variant<std::shared_ptr<Of<uint8_t>>, std::shared_ptr<Of<uint16_t>>,
                              std::shared_ptr<Of<Wide<1>>>, std::shared_ptr<Of<Wide<3>>>,
                              std::shared_ptr<Of<Wide<8>>>>;

struct AnyAlgebra {
  AnyWidth<Algebra> held;

  // Calls use(algebra) with the algebra at its own width.
  template <class Use>
  auto visit(Use use) const {
    return std::visit([&](const auto& algebra) { return use(std::as_const(*algebra)); }, held);
  }
};

template <class Owner>
using LabelOf = typename std::decay_t<Owner>::Label;

template <class T>
using Numbers = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Indices = Numbers<int32_t>;
using RawLabels = nb::ndarray<nb::ro, nb::c_contig, nb::device::cpu>;

inline void require(bool holds, const char* what) {
  if (!holds) throw std::invalid_argument(what);
}

inline const int32_t* checked(const Indices& indices, size_t size) {
  const int32_t* items = indices.data();
  uint32_t highest = 0;
  for (size_t at = 0, count = indices.size(); at < count; ++at) {
    highest = std::max(highest, static_cast<uint32_t>(items[at]));
  }
  require(indices.size() == 0 || highest < size, "a variable is out of range");
  return items;
}

template <class L>
const L* checked(const RawLabels& labels, size_t count, const L& full) {
  require(labels.nbytes() == count * sizeof(L), "labels have the wrong size");
  const L* items = static_cast<const L*>(labels.data());
  L all{};
  for (size_t at = 0; at < count; ++at) all |= items[at];
  require(within(all, full), "a label has an atom that the calculus lacks");
  return items;
}

// A view of a Python `Edges`, which keeps its arrays alive. Create and destroy it with the GIL.
template <class L>
class HeldEdges : public Edges<L> {
 public:
  HeldEdges(const Algebra<L>& algebra, nb::handle edges)
      : sources_(nb::cast<Indices>(edges.attr("sources"))),
        targets_(nb::cast<Indices>(edges.attr("targets"))),
        labels_(nb::cast<RawLabels>(edges.attr("labels"))) {
    this->size = nb::cast<int>(edges.attr("size"));
    this->count = sources_.size();
    require(targets_.size() == this->count, "sources and targets differ in length");
    this->sources = checked(sources_, this->size);
    this->targets = checked(targets_, this->size);
    this->labels = checked(labels_, this->count, algebra.full);
  }

 private:
  Indices sources_, targets_;
  RawLabels labels_;
};

// Hands an array to NumPy without copying it.
template <class T>
nb::object to_numpy(Array<T>&& items) {
  auto* owned = new Array<T>(std::move(items));
  owned->reserve(1);
  nb::capsule owner(owned, [](void* array) noexcept { delete static_cast<Array<T>*>(array); });
  if constexpr (std::is_arithmetic_v<T>) {
    return nb::cast(nb::ndarray<nb::numpy, T>(owned->data(), {owned->size()}, owner));
  } else {
    return nb::cast(
        nb::ndarray<nb::numpy, uint64_t>(owned->data(), {owned->size(), sizeof(T) / 8}, owner));
  }
}

template <class L>
nb::object to_numpy(EdgeList<L>&& edges) {
  return nb::make_tuple(to_numpy(std::move(edges.sources)), to_numpy(std::move(edges.targets)),
                        to_numpy(std::move(edges.labels)));
}

// Calls work(control) without the GIL. Ctrl-C and the Python `Control` stop it by an exception.
template <class Work>
auto without_gil(nb::handle settings, Work work) {
  settings.attr("poll")();
  Control control;
  control.threads = nb::cast<int>(settings.attr("threads"));
  control.report = [settings](const char* stage, double done) {
    nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals()) throw nb::python_error();
    settings.attr("poll")(stage, done);
  };
  control.allow = [settings](double bytes) {
    nb::gil_scoped_acquire gil;
    settings.attr("reserve")(bytes);
  };
  nb::gil_scoped_release released;
  return work(control);
}

void bind_closure(nb::module_& module);
void bind_elimination(nb::module_& module);
void bind_explanation(nb::module_& module);
void bind_search(nb::module_& module);

}  // namespace helly
