// Threads that start on first use and stay for one kernel call, so a parallel step can be short.
//
// Invariant: when `run` returns, no worker is inside its job. A worker counts itself as busy before
// it reads the job, so the caller either waits for that worker or has already taken the job back.
#pragma once

#include <algorithm>
#include <atomic>
#include <cassert>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "base/bits.h"

namespace helly {

// Adds a thread that calls work(number) for each number from first to end - 1. Where the system
// refuses a thread, those that did start share the work.
template <class Work>
void start_threads(std::vector<std::thread>& threads, int first, int end, Work work) {
  try {
    for (int number = first; number < end; ++number) threads.emplace_back(work, number);
  } catch (const std::system_error&) {
  }
}

class Team {
 public:
  explicit Team(int threads) : size_(threads) { assert(threads >= 1); }
  ~Team() {
    closing_ = true;
    announce();
    for (std::thread& worker : workers_) worker.join();
  }

  int size() const { return size_; }

  // Calls task(index, worker) for each index below count. Worker 0 is the calling thread.
  // After a task throws, no new one starts, and the exception is rethrown here.
  [[gnu::noinline]] void run(size_t count, const std::function<void(size_t, int)>& task) {
    assert(!job_ && "a task may not start another parallel step");
    if (size_ == 1 || count < 2) {
      for (size_t index = 0; index < count; ++index) task(index, 0);
      return;
    }
    std::atomic<size_t> next{0};
    std::exception_ptr failure;
    std::function<void(int)> job = [&](int worker) {
      try {
        for (size_t index = next++; index < count; index = next++) task(index, worker);
      } catch (...) {
        next = count;
        std::lock_guard lock(mutex_);
        if (!failure) failure = std::current_exception();
      }
    };
    int started = static_cast<int>(workers_.size());
    start_threads(workers_, started + 1, size_, [this](int worker) { serve(worker); });
    job_ = &job;
    announce();
    job(0);
    job_ = nullptr;
    for (int round = 0; busy_; ++round) spin(round);
    if (failure) std::rethrow_exception(failure);
  }

  // Calls task(begin, end, worker) for runs of up to `length` indices that cover those below count.
  template <class Task>
  void run_ranges(size_t count, size_t length, Task task) {
    run(divide_up(count, length), [&](size_t part, int worker) {
      task(part * length, std::min(count, (part + 1) * length), worker);
    });
  }

 private:
  // The next step usually comes sooner than a sleeping thread could be woken. So a waiting thread
  // spins this many times, then yields as many times, and only then sleeps.
  static constexpr int kSpins = 1000;

  static void spin(int round) {
    if (round >= kSpins) {
      std::this_thread::yield();
      return;
    }
#if defined(__x86_64__)
    __builtin_ia32_pause();
#endif
  }

  // Tells the workers that there is a new job, or that the team is closing.
  void announce() {
    ++generation_;
    if (!sleeping_) return;
    std::lock_guard lock(mutex_);
    wake_.notify_all();
  }

  void wait_for_announcement(uint64_t seen) {
    for (int round = 0; round < 2 * kSpins && generation_ == seen; ++round) spin(round);
    if (generation_ != seen) return;
    std::unique_lock lock(mutex_);
    ++sleeping_;
    wake_.wait(lock, [&] { return generation_ != seen; });
    --sleeping_;
  }

  void serve(int worker) {
    uint64_t seen = 0;
    while (true) {
      wait_for_announcement(seen);
      seen = generation_;
      if (closing_) return;
      ++busy_;
      if (std::function<void(int)>* job = job_) (*job)(worker);
      --busy_;
    }
  }

  int size_;
  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::atomic<std::function<void(int)>*> job_{nullptr};
  std::atomic<bool> closing_{false};
  std::atomic<uint64_t> generation_{0};  // the number of announcements
  std::atomic<int> busy_{0};
  std::atomic<int> sleeping_{0};
};

}  // namespace helly
