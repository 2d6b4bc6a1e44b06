// The whole test framework: TEST registers a function, and a failed CHECK ends the run.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <utility>
#include <vector>

namespace helly::tests {

struct Test {
  const char* name;
  void (*run)();
};

inline std::vector<Test> all_tests;

inline void check(bool holds, const char* condition, const char* file, int line) {
  if (holds) return;
  std::fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
  std::abort();
}

template <class Error, class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

}  // namespace helly::tests

#define CHECK(...) \
  helly::tests::check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

#define TEST(name)                                                                      \
  void name();                                                                          \
  [[maybe_unused]] const auto name##_entry = all_tests.emplace_back(Test{#name, name}); \
  void name()
