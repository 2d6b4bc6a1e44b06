// The bindings of the closures, of the matrix that they fill, and of the graph algorithms.
#include <nanobind/stl/optional.h>

#include "closure/partial_path_consistency.h"
#include "closure/path_consistency.h"
#include "graph/strong_components.h"
#include "python/bindings.h"

namespace helly {
namespace {

// The closed matrix, or None on an empty label.
std::optional<AnyMatrix> path_consistency(const AnyAlgebra& any, nb::handle facts,
                                          bool distributive, nb::handle settings) {
  return visit_width(any.held, [&](const auto& algebra) {
    using L = LabelOf<decltype(algebra)>;
    HeldEdges<L> edges(algebra, facts);
    return without_gil(settings, [&](Control& control) -> std::optional<AnyMatrix> {
      auto matrix = std::make_shared<Matrix<L>>(algebra, edges.size, edges.size, control);
      Team team(PathConsistency<L>::useful_threads(edges.size, control));
      matrix->fill(team, control);
      if (matrix->add_facts(edges, control) >= 0) return std::nullopt;
      PathConsistency<L> method(algebra, *matrix, team, control);
      if (!method.close(distributive)) return std::nullopt;
      return AnyMatrix{any, matrix, method.cells()};
    });
  });
}

// The constrained edges, or None on an empty label. `graph` must be the facts' triangulation.
nb::object partial_path_consistency(const AnyAlgebra& any, nb::handle facts,
                                    const Triangulation& graph, bool distributive,
                                    bool verdict_only, nb::handle settings) {
  return visit_width(any.held, [&](const auto& algebra) {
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

size_t count_pairs(const AnyMatrix& any) {
  nb::gil_scoped_release released;
  return visit_width(any.held, [](const auto& matrix) { return matrix.count_pairs(); });
}

nb::object list_pairs(const AnyMatrix& any, nb::handle settings) {
  const size_t count = count_pairs(any);
  return visit_width(any.held, [&](const auto& matrix) {
    return to_numpy(without_gil(settings, [&](Control& control) {
      EdgeList<LabelOf<decltype(matrix)>> pairs;
      pairs.reserve(count);
      matrix.for_each_pair([&](size_t i, size_t j) {
        pairs.add(static_cast<int>(i), matrix.get(i, j), static_cast<int>(j));
        control.tick(1, "listing pairs", static_cast<double>(i) / matrix.rows());
      });
      return pairs;
    }));
  });
}

nb::object read_cells(const AnyMatrix& any, const Indices& rows, const Indices& columns) {
  require(rows.size() == columns.size(), "rows and columns differ in length");
  return visit_width(any.held, [&](const auto& matrix) {
    const int32_t* i = checked_indices(rows, matrix.rows());
    const int32_t* j = checked_indices(columns, matrix.width());
    Array<LabelOf<decltype(matrix)>> labels(rows.size());
    for (size_t at = 0; at < labels.size(); ++at) labels[at] = matrix.get(i[at], j[at]);
    return to_numpy(std::move(labels));
  });
}

Triangulation triangulate_pairs(int size, const Indices& sources, const Indices& targets,
                                nb::handle settings) {
  const VariablePairs edges = checked_pairs(sources, targets, size);
  return without_gil(settings, [&](Control& control) { return triangulate(size, edges, control); });
}

// It takes a copy, whose arrays NumPy can keep.
nb::tuple triangulation_arrays(Triangulation graph) {
  return nb::make_tuple(to_numpy(std::move(graph.order)), to_numpy(std::move(graph.starts)),
                        to_numpy(std::move(graph.later)));
}

nb::object point_positions(int size, const Indices& lows, const Indices& highs,
                           nb::handle settings) {
  const VariablePairs constraints = checked_pairs(lows, highs, size);
  return to_numpy(without_gil(
      settings, [&](Control& control) { return order_points(size, constraints, control); }));
}

}  // namespace

void bind_closure(nb::module_& module) {
  nb::class_<AnyMatrix>(module, "Matrix")
      .def_ro("row_cells", &AnyMatrix::row_cells)
      .def("count", count_pairs)
      .def("pairs", list_pairs)
      .def("cells", read_cells);
  nb::class_<Triangulation>(module, "Triangulation")
      .def_ro("triangles", &Triangulation::triangles)
      .def("arrays", triangulation_arrays);
  module.def("triangulate", triangulate_pairs);
  module.def("path_consistency", path_consistency);
  module.def("partial_path_consistency", partial_path_consistency);
  module.def("order_points", point_positions);
}

}  // namespace helly
