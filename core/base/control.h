// How a kernel reports progress, is stopped, asks for memory, and spreads work over threads.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace helly {

// Only the thread that called the kernel may use it. Its callbacks stop the kernel by throwing.
struct Control {
  using Clock = std::chrono::steady_clock;

  int threads = 1;
  std::function<void(const char* stage, double done)> report = [](const char*, double) {};
  std::function<void(double bytes)> allow = [](double) {};

  // `done` is a share, or -1 when unknown.
  [[gnu::noinline]] void poll(const char* stage, double done = -1) {
    if (Clock::now() < due_) return;
    report(stage, done);
    due_ = Clock::now() + kInterval;
  }

  // A poll cheap enough for inner loops: `work` counts steps of a few nanoseconds.
  void tick(size_t work, const char* stage, double done = -1) {
    if ((unpolled_ += work) < 1 << 14) return;
    unpolled_ = 0;
    poll(stage, done);
  }

  // Call before a large allocation, so that it is refused instead of exhausting the machine.
  void reserve(double bytes) const {
    if (bytes > 64e6) allow(bytes);
  }

 private:
  static constexpr std::chrono::milliseconds kInterval{20};
  Clock::time_point due_ = Clock::now() + kInterval;
  size_t unpolled_ = 0;
};

// Threads that start on first use and stay for one kernel call, so a parallel step can be short.
class Team {
 public:
  explicit Team(int threads) : size_(threads) {}
  ~Team() {
    closing_ = true;
    announce();
    for (std::thread& worker : workers_) worker.join();
  }

  int size() const { return size_; }

  // Calls task(index, worker) for each index below count. Worker 0 is the calling thread.
  // After a task throws, no new one starts, and the exception is rethrown here.
  [[gnu::noinline]] void run(size_t count, const std::function<void(size_t, int)>& task) {
    if (size_ == 1 || count < 2) {
      for (size_t index = 0; index < count; ++index) task(index, 0);
      return;
    }
    std::atomic<size_t> next{0};
    std::exception_ptr failure;
    std::function<void(int)> job = [&](int worker) {
      try {
        for (size_t index; (index = next++) < count;) task(index, worker);
      } catch (...) {
        next = count;
        std::lock_guard lock(mutex_);
        if (!failure) failure = std::current_exception();
      }
    };
    start_workers();
    job_ = &job;
    announce();
    job(0);
    job_ = nullptr;
    for (int round = 0; busy_; ++round) relax(round);
    if (failure) std::rethrow_exception(failure);
  }

 private:
  void start_workers() {
    try {
      for (int worker = static_cast<int>(workers_.size()) + 1; worker < size_; ++worker) {
        workers_.emplace_back([this, worker] { serve(worker); });
      }
    } catch (const std::system_error&) {
      // The threads that did start share the work.
    }
  }

  // The next step usually comes sooner than a lock could be passed or a sleeping thread woken.
  static void relax(int round) {
    if (round >= kSpins) return std::this_thread::yield();
#if defined(__x86_64__)
    __builtin_ia32_pause();
#endif
  }

  void announce() {
    ++generation_;
    if (!sleeping_) return;
    std::lock_guard lock(mutex_);
    wake_.notify_all();
  }

  void serve(int worker) {
    for (uint64_t seen = 0;;) {
      for (int round = 0; round < 2 * kSpins && generation_ == seen; ++round) relax(round);
      if (generation_ == seen) {
        std::unique_lock lock(mutex_);
        ++sleeping_;
        wake_.wait(lock, [&] { return generation_ != seen; });
        --sleeping_;
      }
      seen = generation_;
      if (closing_) return;
      // Counted as busy first, so the caller either waits for this thread or has taken the job
      // back.
      ++busy_;
      if (std::function<void(int)>* job = job_) (*job)(worker);
      --busy_;
    }
  }

  static constexpr int kSpins = 1000;
  int size_;
  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::atomic<std::function<void(int)>*> job_{nullptr};
  std::atomic<bool> closing_{false};
  std::atomic<uint64_t> generation_{0};
  std::atomic<int> busy_{0}, sleeping_{0};
};

}  // namespace helly
