// How a kernel reports progress, is stopped, and asks for memory.
//
// Every loop that can run long calls `tick` or `poll`. The caller's callbacks stop a kernel by
// throwing, so a kernel keeps all that it owns in objects with destructors.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>

namespace helly {

constexpr const char* kPreparing = "preparing";

// Only the thread that called the kernel may use it.
class Control {
 public:
  using Clock = std::chrono::steady_clock;
  static constexpr double kUnknownProgress = -1;

  int threads = 1;
  std::function<void(const char* stage, double progress)> report = [](const char*, double) {};
  std::function<void(double bytes)> allow = [](double) {};

  // Reports, if a report is due. `progress` runs from 0 to 1.
  [[gnu::noinline]] void poll(const char* stage, double progress = kUnknownProgress) {
    if (Clock::now() < due_) return;
    report(stage, progress);
    due_ = Clock::now() + kReportInterval;
  }

  // A poll cheap enough for inner loops: `work` counts steps of a few nanoseconds.
  void tick(size_t work, const char* stage, double progress = kUnknownProgress) {
    unpolled_work_ += work;
    if (__builtin_expect(unpolled_work_ < kWorkPerPoll, true)) return;
    unpolled_work_ = 0;
    poll(stage, progress);
  }

  // Call before a large allocation, so that it is refused instead of exhausting the machine.
  void reserve(double bytes) const {
    if (bytes > kUncheckedBytes) allow(bytes);
  }

 private:
  // Short enough for Ctrl-C to feel instant, and long enough for a report to cost nothing.
  static constexpr std::chrono::milliseconds kReportInterval{20};
  // Tens of microseconds, beside which reading the clock is free.
  static constexpr size_t kWorkPerPoll = 1 << 14;
  // Asking takes Python's lock, which a small allocation is not worth.
  static constexpr double kUncheckedBytes = 64e6;

  Clock::time_point due_ = Clock::now() + kReportInterval;
  size_t unpolled_work_ = 0;
};

}  // namespace helly
