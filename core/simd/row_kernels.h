// The row operation, row_i &= R_ik ⋄ row_k, and the choice of its instruction set at run time.
//
// A row keeps byte p of each label in plane p. For a fixed left operand, composition distributes
// over union, so it is an OR of 16-entry lookups, one for each nibble of the right operand. A byte
// shuffle does one such lookup for a whole vector of cells. Every path gives the same result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace helly {

struct Row {
  uint8_t* cells;
  size_t plane_stride;  // bytes from one plane to the next
};

// The lookups of one left operand: the union of those of its two bytes. Each is laid out as
// [plane of the result][nibble of the right operand][16].
struct Lookups {
  const uint8_t* low;
  const uint8_t* high;
};

constexpr size_t lookup_bytes(size_t planes) { return planes * (2 * planes) * 16; }

// One term of a batch: a left operand's lookups, already united, and the row to compose it with.
struct Revision {
  const uint8_t* lookups;
  const uint8_t* source;
};

// Lengths count cells, in multiples of 64. `bits` gets one bit per cell.
struct RowKernels {
  // target &= left ⋄ source
  void (*revise)(Row target, Lookups left, Row source, size_t length);

  // The same for many terms, while the target stays in registers. Marks the cells that change.
  // The sources have the target's plane stride.
  void (*revise_all)(Row target, const Revision* terms, size_t count, size_t length,
                     uint64_t* bits);

  // target = left ⋄ source. Marks and counts the results other than `full`.
  size_t (*compose)(Row target, Lookups left, Row source, size_t length, unsigned full,
                    uint64_t* bits);

  // Marks and counts the cells other than `full`.
  size_t (*constrained)(Row row, size_t length, unsigned full, uint64_t* bits);

  // results = target ∩ (left ⋄ source). Lists and counts the `wanted` columns that differ from the
  // target. These rows are runs of blocks, each with one plane after another for 64 columns.
  size_t (*list_revisions)(const uint8_t* target, Lookups left, const uint8_t* source,
                           const uint64_t* wanted, size_t blocks, uint8_t* results,
                           int32_t* columns);
};

// The kernels of the path in use, for labels of one or two bytes.
const RowKernels& row_kernels(int planes);

// The paths that this processor runs, slowest first. The last is the default.
std::vector<std::string> simd_paths();
void use_simd(const std::string& name);

}  // namespace helly
