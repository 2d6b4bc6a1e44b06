// What the bindings of all kernels share: the choice of label width, and running without the GIL.
//
// Kernels are templates on the label type, which Python cannot see. So each Any* class holds its
// object at one of five widths, and passes it to a generic lambda.
#pragma once

#include <memory>
#include <variant>

#include "base/control.h"
#include "python/arrays.h"

namespace helly {

// Wide<3> holds the 169 atoms of RA.
template <template <class> class Of>
using AnyWidth = std::variant<std::shared_ptr<Of<uint8_t>>, std::shared_ptr<Of<uint16_t>>,
                              std::shared_ptr<Of<Wide<1>>>, std::shared_ptr<Of<Wide<3>>>,
                              std::shared_ptr<Of<Wide<8>>>>;

// Calls use(object) with the object of an AnyWidth, at its own width.
template <class Held, class Use>
auto visit_width(const Held& held, Use use) {
  return std::visit([&](const auto& pointer) { return use(*pointer); }, held);
}

template <class Owner>
using LabelOf = typename std::decay_t<Owner>::Label;

struct AnyAlgebra {
  AnyWidth<Algebra> held;
};

template <class L>
class Matrix;

struct AnyMatrix {
  AnyAlgebra algebra;  // the matrix points into it
  AnyWidth<Matrix> held;
  double row_cells = 0;  // that went through the row kernel
};

// A Control that passes reports and requests on to a Python `Control`. That and Ctrl-C stop a
// kernel by an exception.
class PythonControl : public Control {
 public:
  explicit PythonControl(nb::handle settings);
  ~PythonControl();
};

// Calls work(control) without the GIL.
template <class Work>
auto without_gil(nb::handle settings, Work work) {
  PythonControl control(settings);
  nb::gil_scoped_release released;
  return work(control);
}

void bind_algebra(nb::module_& module);
void bind_closure(nb::module_& module);
void bind_elimination(nb::module_& module);
void bind_explain(nb::module_& module);
void bind_search(nb::module_& module);

}  // namespace helly
