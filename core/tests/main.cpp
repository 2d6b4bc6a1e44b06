// Runs the tests whose names contain the argument, or all of them.
#include <cstring>

#include "simd/row_kernels.h"
#include "tests/check.h"

int main(int count, char** arguments) {
  int passed = 0;
  for (const helly::tests::Test& test : helly::tests::all_tests) {
    if (count > 1 && !std::strstr(test.name, arguments[1])) continue;
    test.run();
    ++passed;
  }
  CHECK(passed > 0);
  std::printf("%d tests passed, with the SIMD paths", passed);
  for (const std::string& path : helly::simd_paths()) std::printf(" %s", path.c_str());
  std::printf("\n");
}
