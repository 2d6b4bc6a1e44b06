#include <nanobind/stl/optional.h>

#include <optional>

#include "closure/partial_path_consistency.h"
#include "closure/path_consistency.h"
#include "graph/strong_components.h"
#include "python/any_matrix.h"

namespace helly {
namespace {

std::optional<AnyMatrix> path_consistency(const AnyAlgebra& any, nb::handle facts,
                                          bool distributive, nb::handle settings) {
  return any.visit([&](const auto& algebra) {
    using L = LabelOf<decltype(algebra)>;
    HeldEdges<L> edges(algebra, facts);
    return without_gil(settings, [&](Control& control) -> std::optional<AnyMatrix> {
      auto matrix = std::make_shared<Matrix<L>>(algebra, edges.size, edges.size, control);
      // Starting a thread costs more than closing a small network.
      Team team(edges.size * sizeof(L) < 256 ? 1 : control.threads);
      matrix->fill(team, control);
      if (matrix->state(edges, control) >= 0) return std::nullopt;
      PathConsistency<L> method(algebra, *matrix, team, control);
      if (!method.close(distributive)) return std::nullopt;
      return AnyMatrix{any, matrix, method.cells()};
    });
  });
}

Triangulation triangulate_facts(int size, const Indices& sources, const Indices& targets,
                                nb::handle settings) {
  require(sources.size() == targets.size(), "sources and targets differ in length");
  const int32_t *from = checked(sources, size), *to = checked(targets, size);
  return without_gil(settings, [&](Control& control) {
    return triangulate(size, sources.size(), from, to, control);
  });
}

// `graph` must be the triangulation of these facts.
nb::object partial_path_consistency(const AnyAlgebra& any, nb::handle facts,
                                    const Triangulation& graph, bool distributive,
                                    bool verdict_only, nb::handle settings) {
  return any.visit([&](const auto& algebra) {
    using L = LabelOf<decltype(algebra)>;
    HeldEdges<L> edges(algebra, facts);
    EdgeList<L> constraints;
    bool closed = without_gil(settings, [&](Control& control) {
      PartialPathConsistency<L> method(algebra, graph, control);
      if (!method.close(edges, distributive, verdict_only)) return false;
      if (!verdict_only) constraints = method.constraints();
      return true;
    });
    return closed ? to_numpy(std::move(constraints)) : nb::none();
  });
}

template <class L>
size_t count_pairs(const Matrix<L>& matrix) {
  nb::gil_scoped_release released;
  std::vector<uint64_t> bits(matrix.words());
  size_t count = 0, size = matrix.rows();
  for (size_t i = 0; i < size; ++i) {
    count += matrix.constrained(i, bits.data()) - (bits[i / 64] >> i % 64 & 1);
    if (size % 64) count -= __builtin_popcountll(bits.back() >> size % 64);
  }
  return count / 2;
}

template <class L>
nb::object list_pairs(const Matrix<L>& matrix, nb::handle settings) {
  size_t count = count_pairs(matrix);
  EdgeList<L> pairs;
  without_gil(settings, [&](Control& control) {
    pairs.sources.reserve(count), pairs.targets.reserve(count), pairs.labels.reserve(count);
    matrix.for_each_pair([&](size_t i, size_t j) {
      pairs.add(static_cast<int>(i), matrix.get(i, j), static_cast<int>(j));
      control.tick(1, "listing pairs", static_cast<double>(i) / matrix.rows());
    });
  });
  return to_numpy(std::move(pairs));
}

template <class L>
nb::object read_cells(const Matrix<L>& matrix, const Indices& rows, const Indices& columns) {
  require(rows.size() == columns.size(), "rows and columns differ in length");
  const int32_t *is = checked(rows, matrix.rows()), *js = checked(columns, matrix.width());
  Array<L> labels(rows.size());
  for (size_t at = 0; at < labels.size(); ++at) labels[at] = matrix.get(is[at], js[at]);
  return to_numpy(std::move(labels));
}

// Cells a second that the bare row kernel revises, on rows that stay in the cache.
double row_kernel_rate(int planes, size_t length) {
  require((planes == 1 || planes == 2) && length > 0, "labels have one or two bytes");
  length = (length + 63) / 64 * 64;
  Array<uint8_t> cells(2 * planes * length, 0x5A), lookups(128, 0xFF);
  Row target{cells.data(), length}, source{cells.data() + planes * length, length};
  size_t rounds = 1 + (size_t{1} << 29) / length;
  auto start = Control::Clock::now();
  for (size_t round = 0; round < rounds; ++round) {
    row_kernels(planes).revise(target, {lookups.data(), lookups.data()}, source, length);
  }
  return rounds * length / std::chrono::duration<double>(Control::Clock::now() - start).count();
}

}  // namespace

void bind_closure(nb::module_& module) {
  nb::class_<AnyMatrix>(module, "Matrix")
      .def_ro("row_cells", &AnyMatrix::row_cells)
      .def("count",
           [](const AnyMatrix& any) {
             return std::visit([](auto& matrix) { return count_pairs(*matrix); }, any.held);
           })
      .def("pairs",
           [](const AnyMatrix& any, nb::handle settings) {
             return std::visit([&](auto& held) { return list_pairs(*held, settings); }, any.held);
           })
      .def("cells", [](const AnyMatrix& any, const Indices& rows, const Indices& columns) {
        return std::visit([&](auto& held) { return read_cells(*held, rows, columns); }, any.held);
      });
  nb::class_<Triangulation>(module, "Triangulation")
      .def_ro("triangles", &Triangulation::triangles)
      .def("arrays", [](Triangulation graph) {
        return nb::make_tuple(to_numpy(std::move(graph.order)), to_numpy(std::move(graph.starts)),
                              to_numpy(std::move(graph.later)));
      });
  module.def("triangulate", triangulate_facts);
  module.def("path_consistency", path_consistency);
  module.def("partial_path_consistency", partial_path_consistency);
  module.def("row_kernel_rate", row_kernel_rate);
  module.def("order_points",
             [](int size, const Indices& lows, const Indices& highs, nb::handle settings) {
               require(lows.size() == highs.size(), "lows and highs differ in length");
               const int32_t *from = checked(lows, size), *to = checked(highs, size);
               return to_numpy(without_gil(settings, [&](Control& control) {
                 return order_points(size, lows.size(), from, to, control);
               }));
             });
}

}  // namespace helly
