// Compiles the row kernels once for each instruction set, and keeps track of the one in use.
// A target attribute cannot be a template argument, so the source is included once per set.
#include "simd/row_kernels.h"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <stdexcept>

#include "simd/vectors.h"

namespace helly {
namespace {

namespace portable {
using V = Portable;
#define HELLY_TARGET
#include "simd/row_kernels.inc"
#undef HELLY_TARGET
}  // namespace portable

#if defined(__x86_64__)
namespace avx2 {
using V = Avx2;
#define HELLY_TARGET HELLY_AVX2
#include "simd/row_kernels.inc"
#undef HELLY_TARGET
}  // namespace avx2

namespace avx512 {
using V = Avx512;
#define HELLY_TARGET HELLY_AVX512
#include "simd/row_kernels.inc"
#undef HELLY_TARGET
}  // namespace avx512
#elif defined(__aarch64__)
namespace neon {
using V = Neon;
#define HELLY_TARGET
#include "simd/row_kernels.inc"
#undef HELLY_TARGET
}  // namespace neon
#endif

struct Path {
  const char* name;
  const RowKernels* kernels;
};

std::vector<Path> supported_paths() {
  std::vector<Path> paths{{"portable", portable::kKernels}};
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("bmi")) return paths;
  if (__builtin_cpu_supports("avx2")) paths.push_back({"avx2", avx2::kKernels});
  if (__builtin_cpu_supports("avx512bw")) {
    paths.push_back({"avx512", avx512::kKernels});
  }
#elif defined(__aarch64__)
  paths.push_back({"neon", neon::kKernels});
#endif
  return paths;
}

const std::vector<Path> kPaths = supported_paths();
std::atomic<const Path*> active{&kPaths.back()};

}  // namespace

const RowKernels& row_kernels(int planes) {
  assert(planes == 1 || planes == 2);
  return active.load()->kernels[planes - 1];
}

std::vector<std::string> simd_paths() {
  std::vector<std::string> names;
  for (const Path& path : kPaths) names.push_back(path.name);
  return names;
}

void use_simd(const std::string& name) {
  for (const Path& path : kPaths) {
    if (name != path.name) continue;
    active = &path;
    return;
  }
  throw std::invalid_argument("this processor has no SIMD path named " + name);
}

}  // namespace helly
