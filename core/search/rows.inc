// The search's row kernel, included once for each instruction set V with its HELLY_TARGET.

template <int Planes>
HELLY_TARGET size_t tighten(const uint8_t* target, Lookups left, const uint8_t* source,
                            const uint64_t* wanted, size_t blocks, uint8_t* results,
                            int32_t* columns) {
  V::Table table[Planes][2 * Planes];
  for (int plane = 0; plane < Planes; ++plane) {
    for (int nibble = 0; nibble < 2 * Planes; ++nibble) {
      int at = 16 * (2 * Planes * plane + nibble);
      table[plane][nibble] = V::table(left.low + at, (Planes == 1 ? left.low : left.high) + at);
    }
  }
  size_t count = 0;
  for (size_t block = 0; block < blocks; ++block) {
    uint64_t changed = 0;
    for (size_t lane = 0; lane < 64; lane += V::kWidth) {
      size_t at = 64 * Planes * block + lane;
      V::Vector lost = V::splat(0);
      for (int plane = 0; plane < Planes; ++plane) {
        V::Vector allowed = V::splat(0), old = V::load(target + at + 64 * plane);
        for (int byte = 0; byte < Planes; ++byte) {
          V::Vector right = V::load(source + at + 64 * byte);
          allowed |= V::look_up_low(table[plane][2 * byte], right) |
                     V::look_up_high(table[plane][2 * byte + 1], right);
        }
        V::store(results + at + 64 * plane, old & allowed);
        lost |= old & ~allowed;
      }
      changed |= V::nonzero(lost) << lane;
    }
    for (changed &= wanted[block]; changed; changed &= changed - 1) {
      columns[count++] = static_cast<int32_t>(64 * block) + __builtin_ctzll(changed);
    }
  }
  return count;
}
