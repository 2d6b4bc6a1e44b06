// Threads, polling and arrays.
#include "base/team.h"
#include "tests/fixtures.h"

namespace helly::tests {

TEST(a_team_outlives_a_failing_task) {
  Team team(3);
  auto fail_once = [](size_t index, int) {
    if (index == 500) throw index;
  };
  CHECK(throws<size_t>([&] { team.run(1000, fail_once); }));
  std::atomic<size_t> sum{0};
  team.run(100, [&](size_t index, int) { sum += index; });
  CHECK(sum == 4950);
}

TEST(ranges_cover_each_index_once) {
  std::vector<int> visits(103);
  Team(3).run_ranges(visits.size(), 10, [&](size_t begin, size_t end, int) {
    for (size_t at = begin; at < end; ++at) ++visits.at(at);
  });
  CHECK(visits == std::vector<int>(103, 1));
}

TEST(a_report_stops_a_loop_that_ticks) {
  Control control;
  control.report = [](const char*, double progress) { throw progress; };
  CHECK(throws<double>([&] {
    while (true) control.tick(1, kPreparing);
  }));
}

TEST(only_large_allocations_are_asked_for) {
  Control control;
  control.allow = [](double bytes) { throw bytes; };
  CHECK(!throws<double>([&] { control.reserve(1e6); }));
  CHECK(throws<double>([&] { control.reserve(1e9); }));
}

TEST(arrays_start_on_a_cache_line) {
  for (size_t count : {1, 100, 3 << 20}) {
    Array<uint8_t> array;
    array.reserve(count);
    CHECK(reinterpret_cast<uintptr_t>(array.data()) % kCacheLine == 0);
  }
}

}  // namespace helly::tests
