// The extension module _core, and the parts of its bindings that serve every label width.
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "python/bindings.h"

namespace helly {

EdgeArrays::EdgeArrays(nb::handle edges)
    : sources(nb::cast<Indices>(edges.attr("sources"))),
      targets(nb::cast<Indices>(edges.attr("targets"))),
      labels(nb::cast<RawLabels>(edges.attr("labels"))),
      size(nb::cast<int>(edges.attr("size"))),
      pairs(checked_pairs(sources, targets, size)) {}

EdgeArrays::~EdgeArrays() = default;

PythonControl::PythonControl(nb::handle settings) {
  settings.attr("poll")();  // a run of short kernels must stop too
  threads = nb::cast<int>(settings.attr("threads"));
  report = [settings](const char* stage, double progress) {
    nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals()) throw nb::python_error();
    settings.attr("poll")(stage, progress);
  };
  allow = [settings](double bytes) {
    nb::gil_scoped_acquire gil;
    settings.attr("reserve")(bytes);
  };
}

PythonControl::~PythonControl() = default;

namespace {

// Cells per second that the bare row kernel revises, on rows that stay in the cache.
double row_kernel_rate(int planes, size_t length) {
  constexpr size_t kCells = size_t{1} << 29;  // some milliseconds' worth
  require((planes == 1 || planes == 2) && length > 0, "labels have one or two bytes");
  length = round_up(length, 64);
  Array<uint8_t> cells(2 * planes * length, 0x5A);
  Array<uint8_t> lookups(lookup_bytes(2), 0xFF);
  Row target{cells.data(), length};
  Row source{cells.data() + planes * length, length};
  size_t rounds = 1 + kCells / length;
  auto start = Control::Clock::now();
  for (size_t round = 0; round < rounds; ++round) {
    row_kernels(planes).revise(target, {lookups.data(), lookups.data()}, source, length);
  }
  return rounds * length / std::chrono::duration<double>(Control::Clock::now() - start).count();
}

}  // namespace
}  // namespace helly

NB_MODULE(_core, module) {
  nanobind::set_leak_warnings(false);  // cached algebras live until the interpreter ends
  module.def("simd_paths", helly::simd_paths);
  module.def("use_simd", helly::use_simd);
  module.def("row_kernel_rate", helly::row_kernel_rate);
  helly::bind_algebra(module);
  helly::bind_closure(module);
  helly::bind_elimination(module);
  helly::bind_explain(module);
  helly::bind_search(module);
}
