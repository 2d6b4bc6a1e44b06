// The few byte-vector operations that row kernels need, once for each instruction set.
//
// Code that uses one must carry its HELLY_* attribute. No file is built with -march flags, so one
// build runs on every processor. `Portable` says what each operation means.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(__x86_64__)
#include <immintrin.h>
#define HELLY_AVX2 __attribute__((target("avx2,bmi,popcnt")))
#define HELLY_AVX512 __attribute__((target("avx512f,avx512bw,bmi,popcnt")))
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace helly {

struct Portable {
  using Vector = uint8_t;
  static constexpr size_t kWidth = 1;      // bytes per vector
  static constexpr size_t kRegisters = 0;  // vectors that the processor holds at once
  struct Table {
    uint8_t entry[16];
  };

  static Vector load(const uint8_t* from) { return *from; }
  static void store(uint8_t* to, Vector v) { *to = v; }
  static Vector splat(uint8_t byte) { return byte; }
  // The union of two tables of 16 bytes.
  static Table table(const uint8_t* a, const uint8_t* b) {
    Table united;
    for (int at = 0; at < 16; ++at) united.entry[at] = a[at] | b[at];
    return united;
  }
  // The table's entry for the low or the high nibble of each byte.
  static Vector look_up_low(const Table& table, Vector v) { return table.entry[v & 15]; }
  static Vector look_up_high(const Table& table, Vector v) { return table.entry[v >> 4]; }
  // One bit for each byte that is not zero.
  static uint64_t nonzero(Vector v) { return v != 0; }
};

#if defined(__x86_64__)

struct Avx2 {
  using Vector = __m256i;
  using Table = __m256i;
  static constexpr size_t kWidth = 32;
  static constexpr size_t kRegisters = 16;

  HELLY_AVX2 static Vector load(const uint8_t* from) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
  }
  HELLY_AVX2 static void store(uint8_t* to, Vector v) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), v);
  }
  HELLY_AVX2 static Vector splat(uint8_t byte) { return _mm256_set1_epi8(static_cast<char>(byte)); }
  HELLY_AVX2 static Table table(const uint8_t* a, const uint8_t* b) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(a))) |
           _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(b)));
  }
  HELLY_AVX2 static Vector look_up_low(Table table, Vector v) {
    return _mm256_shuffle_epi8(table, v & splat(15));
  }
  HELLY_AVX2 static Vector look_up_high(Table table, Vector v) {
    return look_up_low(table, _mm256_srli_epi16(v, 4));
  }
  HELLY_AVX2 static uint64_t nonzero(Vector v) {
    return static_cast<uint32_t>(~_mm256_movemask_epi8(_mm256_cmpeq_epi8(v, splat(0))));
  }
};

struct Avx512 {
  using Vector = __m512i;
  using Table = __m512i;
  static constexpr size_t kWidth = 64;
  static constexpr size_t kRegisters = 32;

  HELLY_AVX512 static Vector load(const uint8_t* from) { return _mm512_loadu_si512(from); }
  HELLY_AVX512 static void store(uint8_t* to, Vector v) { _mm512_storeu_si512(to, v); }
  HELLY_AVX512 static Vector splat(uint8_t byte) {
    return _mm512_set1_epi8(static_cast<char>(byte));
  }
  HELLY_AVX512 static Table table(const uint8_t* a, const uint8_t* b) {
    return broadcast(a) | broadcast(b);
  }
  HELLY_AVX512 static Vector look_up_low(Table table, Vector v) {
    return _mm512_shuffle_epi8(table, v & splat(15));
  }
  HELLY_AVX512 static Vector look_up_high(Table table, Vector v) {
    return look_up_low(table, _mm512_srli_epi16(v, 4));
  }
  HELLY_AVX512 static uint64_t nonzero(Vector v) { return _mm512_test_epi8_mask(v, v); }

 private:
  // The masked form, because GCC 12 warns of an uninitialised value inside the plain one.
  HELLY_AVX512 static Table broadcast(const uint8_t* from) {
    return _mm512_maskz_broadcast_i32x4(0xFFFF,
                                        _mm_loadu_si128(reinterpret_cast<const __m128i*>(from)));
  }
};

#elif defined(__aarch64__)

struct Neon {
  using Vector = uint8x16_t;
  using Table = uint8x16_t;
  static constexpr size_t kWidth = 16;
  static constexpr size_t kRegisters = 32;

  static Vector load(const uint8_t* from) { return vld1q_u8(from); }
  static void store(uint8_t* to, Vector v) { vst1q_u8(to, v); }
  static Vector splat(uint8_t byte) { return vdupq_n_u8(byte); }
  static Table table(const uint8_t* a, const uint8_t* b) { return load(a) | load(b); }
  static Vector look_up_low(Table table, Vector v) { return vqtbl1q_u8(table, v & splat(15)); }
  static Vector look_up_high(Table table, Vector v) { return vqtbl1q_u8(table, vshrq_n_u8(v, 4)); }
  static uint64_t nonzero(Vector v) {
    // NEON has no byte mask, so each byte keeps its own bit, and each half is summed.
    Vector bits = vtstq_u8(v, v) & vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    return vaddv_u8(vget_low_u8(bits)) | uint64_t{vaddv_u8(vget_high_u8(bits))} << 8;
  }
};

#endif

}  // namespace helly
