// Several solvers of one network, with different seeds, that share their learnt clauses.
//
// Each solver is complete, so the first verdict is the answer. Clauses speak only of stated pairs,
// which every solver numbers alike. Solver 0 runs on the calling thread. It alone polls the
// caller's Control, and the others stop when it does.
#pragma once

#include "base/team.h"
#include "search/solver.h"

namespace helly::search {

template <class L>
class Portfolio {
 public:
  Portfolio(const Calculus<L>& calculus, const Edges<L>& edges, Control& control)
      : calculus_(calculus),
        edges_(edges),
        control_(control),
        layout_(choose_layout(calculus, edges, {}, control)) {}

  ~Portfolio() {
    finished_ = true;
    for (std::thread& worker : workers_) worker.join();
  }

  bool solve() {
    try {
      search(0, control_);
    } catch (const Stopped&) {
      assert(finished_);  // another solver has given the verdict
    }
    return verdict_;
  }

 private:
  // Most networks are done within this many conflicts, before a thread could start.
  static constexpr int kConflictsAlone = 100;
  // Each solver has its own copy of the network, and reads the clauses of all the others.
  static constexpr int kMaxSolvers = 8;
  // A larger solver is not worth copying. A copy gives up when it grows to several times this.
  static constexpr double kMaxSolverBytes = 1e8;
  // A clause over more levels seldom propagates in another search.
  static constexpr int kMaxSharedGlue = 12;
  // A solver that falls further behind than this misses the older clauses.
  static constexpr size_t kRingSize = 1 << 12;

  struct Stopped {};
  struct SharedClause {
    Clause<L> clause;
    int glue, solver;
  };

  void search(int number, Control& control) {
    Solver<L> solver(calculus_, edges_, {}, layout_, {static_cast<uint64_t>(number)}, control);
    size_t read = 0;
    if (number || (control.threads > 1 && layout_.bytes < kMaxSolverBytes)) {
      solver.on_learnt = [&](const Clause<L>& clause, int glue) {
        if (finished_) throw Stopped{};
        if (number == 0 && solver.conflicts() == kConflictsAlone) start_workers();
        for (SharedClause& shared : exchange({clause, glue, number}, read)) {
          solver.import_clause(std::move(shared.clause), shared.glue);
        }
      };
    }
    const bool verdict = solver.solve(control);
    assert(!finished_ || verdict == verdict_ || number != 0);
    verdict_ = verdict;
    finished_ = true;
  }

  // Posts a clause, and returns those that the others have posted since `read`.
  std::vector<SharedClause> exchange(SharedClause own, size_t& read) {
    std::lock_guard lock(mutex_);
    std::vector<SharedClause> others;
    for (read = std::max(read, posted_ - ring_.size()); read < posted_; ++read) {
      const SharedClause& shared = ring_[read % kRingSize];
      if (shared.solver != own.solver) others.push_back(shared);
    }
    if (own.glue <= kMaxSharedGlue) {
      if (ring_.size() < kRingSize) ring_.emplace_back();
      ring_[posted_++ % kRingSize] = std::move(own);
    }
    return others;
  }

  void start_workers() {
    int solvers = std::min(control_.threads, kMaxSolvers);
    start_threads(workers_, 1, solvers, [this](int number) { work(number); });
  }

  void work(int number) {
    Control control;
    control.report = [this](const char*, double) {
      if (finished_) throw Stopped{};
    };
    control.allow = [](double bytes) {
      if (bytes > 4 * kMaxSolverBytes) throw Stopped{};
    };
    try {
      search(number, control);
    } catch (...) {
      // A worker that gives up leaves the answer, or the same failure, to the calling thread.
    }
  }

  const Calculus<L>& calculus_;
  const Edges<L>& edges_;
  Control& control_;
  const Layout layout_;
  std::vector<std::thread> workers_;
  std::atomic<bool> finished_{false};
  std::atomic<bool> verdict_{false};
  std::mutex mutex_;
  std::vector<SharedClause> ring_;  // the latest that were posted
  size_t posted_ = 0;
};

}  // namespace helly::search
