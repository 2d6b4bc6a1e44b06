// The row kernels, included once for each instruction set V with its HELLY_TARGET attribute.
// row_kernels.h says what each one does.

// Composes one left operand, whose lookups it keeps in registers, with vectors of cells.
template <int Planes>
struct Composer {
  V::Table table[Planes][2 * Planes];

  HELLY_TARGET explicit Composer(Lookups left) {
    for (int plane = 0; plane < Planes; ++plane) {
      for (int nibble = 0; nibble < 2 * Planes; ++nibble) {
        int at = 16 * (2 * Planes * plane + nibble);
        table[plane][nibble] = V::table(left.low + at, (Planes == 1 ? left.low : left.high) + at);
      }
    }
  }

  HELLY_TARGET void operator()(const uint8_t* cells, size_t plane_stride, V::Vector* result) const {
    for (int plane = 0; plane < Planes; ++plane) result[plane] = V::splat(0);
    for (int byte = 0; byte < Planes; ++byte) {
      V::Vector right = V::load(cells + byte * plane_stride);
      for (int plane = 0; plane < Planes; ++plane) {
        result[plane] |= V::look_up_low(table[plane][2 * byte], right) |
                         V::look_up_high(table[plane][2 * byte + 1], right);
      }
    }
  }
};

template <int Planes>
HELLY_TARGET void revise(Row target, Lookups left, Row source, size_t length) {
  assert(length % 64 == 0);
  const Composer<Planes> composer(left);
  for (size_t at = 0; at < length; at += V::kWidth) {
    V::Vector result[Planes];
    composer(source.cells + at, source.plane_stride, result);
    for (int plane = 0; plane < Planes; ++plane) {
      uint8_t* cells = target.cells + plane * target.plane_stride + at;
      V::store(cells, V::load(cells) & result[plane]);
    }
  }
}

template <int Planes>
HELLY_TARGET size_t compose(Row target, Lookups left, Row source, size_t length, unsigned full,
                            uint64_t* bits) {
  assert(length % 64 == 0);
  const Composer<Planes> composer(left);
  size_t count = 0;
  for (size_t start = 0; start < length; start += 64) {
    uint64_t word = 0;
    for (size_t lane = 0; lane < 64; lane += V::kWidth) {
      V::Vector result[Planes];
      composer(source.cells + start + lane, source.plane_stride, result);
      V::Vector missing = V::splat(0);
      for (int plane = 0; plane < Planes; ++plane) {
        V::store(target.cells + plane * target.plane_stride + start + lane, result[plane]);
        missing |= result[plane] ^ V::splat(static_cast<uint8_t>(full >> 8 * plane));
      }
      word |= V::nonzero(missing) << lane;
    }
    bits[start / 64] = word;
    count += __builtin_popcountll(word);
  }
  return count;
}

template <int Planes>
HELLY_TARGET size_t constrained(Row row, size_t length, unsigned full, uint64_t* bits) {
  assert(length % 64 == 0);
  size_t count = 0;
  for (size_t start = 0; start < length; start += 64) {
    uint64_t word = 0;
    for (size_t lane = 0; lane < 64; lane += V::kWidth) {
      V::Vector missing = V::splat(0);
      for (int plane = 0; plane < Planes; ++plane) {
        missing |= V::load(row.cells + plane * row.plane_stride + start + lane) ^
                   V::splat(static_cast<uint8_t>(full >> 8 * plane));
      }
      word |= V::nonzero(missing) << lane;
    }
    bits[start / 64] = word;
    count += __builtin_popcountll(word);
  }
  return count;
}

// Takes a strip of `Cells` columns through all the terms, and what is left in narrower strips.
template <int Planes, size_t Cells>
HELLY_TARGET void revise_strips(Row target, const Revision* terms, size_t count, size_t start,
                                size_t length, uint64_t* bits) {
  constexpr size_t kVectors = Cells / V::kWidth;
  for (; start + Cells <= length; start += Cells) {
    V::Vector bound[kVectors][Planes];
    for (auto& planes : bound) {
      for (V::Vector& vector : planes) vector = V::splat(255);
    }
    for (const Revision* term = terms; term != terms + count; ++term) {
      const Composer<Planes> composer({term->lookups, term->lookups});
      const uint8_t* source = term->source + start;
#pragma GCC unroll 8
      for (size_t v = 0; v < kVectors; ++v) {
        V::Vector result[Planes];
        composer(source + v * V::kWidth, target.plane_stride, result);
        for (int plane = 0; plane < Planes; ++plane) bound[v][plane] &= result[plane];
      }
    }
    uint64_t words[Cells / 64] = {};
#pragma GCC unroll 8
    for (size_t v = 0; v < kVectors; ++v) {
      V::Vector lost = V::splat(0);
      for (int plane = 0; plane < Planes; ++plane) {
        uint8_t* cells = target.cells + plane * target.plane_stride + start + v * V::kWidth;
        V::Vector old = V::load(cells);
        lost |= old & ~bound[v][plane];
        V::store(cells, old & bound[v][plane]);
      }
      words[v * V::kWidth / 64] |= V::nonzero(lost) << v * V::kWidth % 64;
    }
    for (size_t w = 0; w < Cells / 64; ++w) bits[start / 64 + w] = words[w];
  }
  if constexpr (Cells > 64) {
    if (start < length) revise_strips<Planes, Cells / 2>(target, terms, count, start, length, bits);
  }
}

template <int Planes>
HELLY_TARGET void revise_all(Row target, const Revision* terms, size_t count, size_t length,
                             uint64_t* bits) {
  assert(length % 64 == 0);
  // As many vectors as fit in the registers beside the tables.
  constexpr size_t kVectors = Planes == 2 && V::kRegisters < 32 ? 2 : 8;
  constexpr size_t kCells = std::max<size_t>(64, kVectors * V::kWidth);
  revise_strips<Planes, kCells>(target, terms, count, 0, length, bits);
}

template <int Planes>
HELLY_TARGET size_t list_revisions(const uint8_t* target, Lookups left, const uint8_t* source,
                                   const uint64_t* wanted, size_t blocks, uint8_t* results,
                                   int32_t* columns) {
  const Composer<Planes> composer(left);
  size_t count = 0;
  for (size_t block = 0; block < blocks; ++block) {
    uint64_t changed = 0;
    for (size_t lane = 0; lane < 64; lane += V::kWidth) {
      size_t at = 64 * Planes * block + lane;
      V::Vector allowed[Planes];
      composer(source + at, 64, allowed);
      V::Vector lost = V::splat(0);
      for (int plane = 0; plane < Planes; ++plane) {
        V::Vector old = V::load(target + at + 64 * plane);
        V::store(results + at + 64 * plane, old & allowed[plane]);
        lost |= old & ~allowed[plane];
      }
      changed |= V::nonzero(lost) << lane;
    }
    for (changed &= wanted[block]; changed; changed &= changed - 1) {
      columns[count++] = static_cast<int32_t>(64 * block) + __builtin_ctzll(changed);
    }
  }
  return count;
}

constexpr RowKernels kKernels[] = {
    {revise<1>, revise_all<1>, compose<1>, constrained<1>, list_revisions<1>},
    {revise<2>, revise_all<2>, compose<2>, constrained<2>, list_revisions<2>}};
