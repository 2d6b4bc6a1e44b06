// The row kernels, and the choice among their instruction sets at run time.
//
// A row keeps byte p of each label in plane p. For a fixed left operand, composition distributes
// over union, so it is an OR of 16-entry lookups, one for each nibble of the right operand.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace helly {

struct Row {
  uint8_t* cells;
  size_t gap;  // bytes from one plane to the next
};

// The lookups of one left operand: the union of those of its two bytes. Each is laid out as
// [plane of the result][nibble of the right operand][16].
struct Lookups {
  const uint8_t* low;
  const uint8_t* high;
};

// One term of a batch: a left operand's lookups, already united, and the row to compose it with.
struct Revision {
  const uint8_t* lookups;
  const uint8_t* source;
};

// Lengths count cells, in multiples of 64. `bits` gets one bit a cell.
struct RowKernels {
  // target &= left ⋄ source
  void (*revise)(Row target, Lookups left, Row source, size_t length);
  // The same for many terms, while the target stays in registers. Marks the cells that change.
  // The sources have the target's gap.
  void (*revise_all)(Row target, const Revision* terms, size_t count, size_t length,
                     uint64_t* bits);
  // target = left ⋄ source; marks and counts the results other than `full`
  size_t (*compose)(Row target, Lookups left, Row source, size_t length, unsigned full,
                    uint64_t* bits);
  // Marks and counts the cells other than `full`.
  size_t (*constrained)(Row row, size_t length, unsigned full, uint64_t* bits);
};

enum class Simd { kPortable, kAvx2, kAvx512, kNeon };

Simd active_simd();
const RowKernels& row_kernels(int planes);

// The paths that this processor runs, slowest first. The last is the default.
std::vector<std::string> simd_paths();
void use_simd(const std::string& name);

}  // namespace helly
