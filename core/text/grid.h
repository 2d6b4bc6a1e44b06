// Rows of pooled cells, which is what tables and lists of facts are read into.
#pragma once

#include "text/column.h"
#include "text/pool.h"

namespace helly::text {

// Row r has the next widths[r] cells and starts on lines[r].
struct Grid {
  Pool pool;
  Column<int32_t> cells;
  Column<int32_t> widths;
  Column<uint32_t> lines;
};

}  // namespace helly::text
