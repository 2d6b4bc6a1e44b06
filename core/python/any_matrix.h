// A matrix as Python holds it.
#pragma once

#include "algebra/matrix.h"
#include "python/bindings.h"

namespace helly {

struct AnyMatrix {
  AnyAlgebra algebra;  // the matrix points into it
  AnyWidth<Matrix> held;
  double row_cells = 0;
};

}  // namespace helly
