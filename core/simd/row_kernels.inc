// The row kernels, included once for each instruction set V with its HELLY_TARGET attribute.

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

  HELLY_TARGET void operator()(Row source, size_t at, V::Vector* result) const {
    for (int plane = 0; plane < Planes; ++plane) result[plane] = V::splat(0);
    for (int byte = 0; byte < Planes; ++byte) {
      V::Vector right = V::load(source.cells + byte * source.gap + at);
      for (int plane = 0; plane < Planes; ++plane) {
        result[plane] |= V::look_up_low(table[plane][2 * byte], right) |
                         V::look_up_high(table[plane][2 * byte + 1], right);
      }
    }
  }
};

template <int Planes>
HELLY_TARGET void revise(Row target, Lookups left, Row source, size_t length) {
  const Composer<Planes> composer(left);
  for (size_t at = 0; at < length; at += V::kWidth) {
    V::Vector result[Planes];
    composer(source, at, result);
    for (int plane = 0; plane < Planes; ++plane) {
      uint8_t* cells = target.cells + plane * target.gap + at;
      V::store(cells, V::load(cells) & result[plane]);
    }
  }
}

template <int Planes>
HELLY_TARGET size_t compose(Row target, Lookups left, Row source, size_t length, unsigned full,
                            uint64_t* bits) {
  const Composer<Planes> composer(left);
  size_t count = 0;
  for (size_t start = 0; start < length; start += 64) {
    uint64_t word = 0;
    for (size_t lane = 0; lane < 64; lane += V::kWidth) {
      V::Vector result[Planes], missing = V::splat(0);
      composer(source, start + lane, result);
      for (int plane = 0; plane < Planes; ++plane) {
        V::store(target.cells + plane * target.gap + start + lane, result[plane]);
        missing |= result[plane] ^ V::splat(static_cast<uint8_t>(full >> 8 * plane));
      }
      word |= V::nonzero(missing) << lane;
    }
    count += __builtin_popcountll(bits[start / 64] = word);
  }
  return count;
}

template <int Planes>
HELLY_TARGET size_t constrained(Row row, size_t length, unsigned full, uint64_t* bits) {
  size_t count = 0;
  for (size_t start = 0; start < length; start += 64) {
    uint64_t word = 0;
    for (size_t lane = 0; lane < 64; lane += V::kWidth) {
      V::Vector missing = V::splat(0);
      for (int plane = 0; plane < Planes; ++plane) {
        missing |= V::load(row.cells + plane * row.gap + start + lane) ^
                   V::splat(static_cast<uint8_t>(full >> 8 * plane));
      }
      word |= V::nonzero(missing) << lane;
    }
    count += __builtin_popcountll(bits[start / 64] = word);
  }
  return count;
}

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
      Row source{const_cast<uint8_t*>(term->source) + start, target.gap};
#pragma GCC unroll 8
      for (size_t v = 0; v < kVectors; ++v) {
        V::Vector result[Planes];
        composer(source, v * V::kWidth, result);
        for (int plane = 0; plane < Planes; ++plane) bound[v][plane] &= result[plane];
      }
    }
    uint64_t words[Cells / 64] = {};
#pragma GCC unroll 8
    for (size_t v = 0; v < kVectors; ++v) {
      V::Vector lost = V::splat(0);
      for (int plane = 0; plane < Planes; ++plane) {
        uint8_t* cells = target.cells + plane * target.gap + start + v * V::kWidth;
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
  // As many vectors as fit beside the tables.
  constexpr size_t kVectors = Planes == 2 && V::kRegisters < 32 ? 2 : 8;
  constexpr size_t kCells = kVectors * V::kWidth < 64 ? 64 : kVectors * V::kWidth;
  revise_strips<Planes, kCells>(target, terms, count, 0, length, bits);
}

constexpr RowKernels kKernels[] = {{revise<1>, revise_all<1>, compose<1>, constrained<1>},
                                   {revise<2>, revise_all<2>, compose<2>, constrained<2>}};
