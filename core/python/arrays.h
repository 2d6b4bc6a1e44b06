// Arrays from and to NumPy, without copies.
//
// Kernels trust their arguments, so every index and label is checked here, on its way in.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <stdexcept>

#include "algebra/algebra.h"
#include "base/edges.h"

namespace helly {

namespace nb = nanobind;

template <class T>
using Numbers = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Indices = Numbers<int32_t>;
using RawLabels = nb::ndarray<nb::ro, nb::c_contig, nb::device::cpu>;

inline void require(bool holds, const char* complaint) {
  if (!holds) throw std::invalid_argument(complaint);
}

inline void require_variable(int variable, size_t size) {
  require(variable >= 0 && static_cast<size_t>(variable) < size, "a variable is out of range");
}

inline const int32_t* checked_indices(const Indices& indices, size_t size) {
  const int32_t* items = indices.data();
  const size_t count = indices.size();
  uint32_t highest = 0;  // a negative index counts as a very high one
  for (size_t at = 0; at < count; ++at) {
    highest = std::max(highest, static_cast<uint32_t>(items[at]));
  }
  require(count == 0 || highest < size, "a variable is out of range");
  return items;
}

inline VariablePairs checked_pairs(const Indices& sources, const Indices& targets, size_t size) {
  require(sources.size() == targets.size(), "sources and targets differ in length");
  return {sources.size(), checked_indices(sources, size), checked_indices(targets, size)};
}

template <class L>
const L* checked_labels(const RawLabels& labels, size_t count, const Algebra<L>& algebra) {
  require(labels.nbytes() == count * sizeof(L), "labels have the wrong size");
  const L* items = static_cast<const L*>(labels.data());
  L all{};
  for (size_t at = 0; at < count; ++at) all |= items[at];
  require(within(all, algebra.full), "a label has an atom that the calculus lacks");
  return items;
}

template <class L>
L checked_label(const RawLabels& label, const Algebra<L>& algebra) {
  return *checked_labels(label, 1, algebra);
}

// The arrays of a Python `Edges`. Reading them does not depend on the label width, so it is
// compiled once.
struct EdgeArrays {
  explicit EdgeArrays(nb::handle edges);
  ~EdgeArrays();

  Indices sources, targets;
  RawLabels labels;
  int size;
  VariablePairs pairs;
};

// A view of a Python `Edges`, which keeps its arrays alive. Create and destroy it with the GIL.
template <class L>
class HeldEdges : public Edges<L> {
 public:
  HeldEdges(const Algebra<L>& algebra, nb::handle edges) : arrays_(edges) {
    const L* labels = checked_labels(arrays_.labels, arrays_.pairs.count, algebra);
    Edges<L>::operator=({arrays_.pairs, labels, arrays_.size});
  }

 private:
  EdgeArrays arrays_;
};

// Hands an array to NumPy, which frees it. A wide label becomes a row of words.
template <class T>
[[gnu::noinline]] nb::object to_numpy(Array<T>&& items) {
  auto* owned = new Array<T>(std::move(items));
  owned->reserve(1);  // NumPy wants an address even for no items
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

}  // namespace helly
