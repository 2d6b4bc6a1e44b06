// Several solvers of one network, with different seeds, that pass their clauses to each other.
#pragma once

#include "search/solver.h"

namespace helly::search {

// The calling thread searches alone at first, since most networks are done before a thread could
// start. It alone polls the caller's Control, and the others stop when it does.
template <class L>
class Portfolio {
 public:
  Portfolio(const Rules<L>& rules, const Edges<L>& edges, Control& control)
      : rules_(rules),
        edges_(edges),
        control_(control),
        layout_(choose_layout(rules, edges, {}, control)) {}

  ~Portfolio() {
    over_ = true;
    for (std::thread& helper : helpers_) helper.join();
  }

  bool solve() {
    try {
      search(0, control_);
    } catch (const Overtaken&) {
    }
    return verdict_;
  }

 private:
  static constexpr int kAlone = 100, kMostGlue = 12, kMostSolvers = 8;
  static constexpr size_t kMostLessons = 1 << 12;
  static constexpr double kMostBytes = 1e8;  // of a solver that is worth copying

  struct Overtaken {};
  struct Lesson {
    Clause<L> clause;
    int glue, author;
  };

  void search(int author, Control& control) {
    Solver<L> solver(rules_, edges_, {}, layout_, {static_cast<uint64_t>(author)}, control);
    size_t read = 0;
    if (author || (control.threads > 1 && layout_.bytes < kMostBytes)) {
      solver.on_lesson = [&](const Clause<L>& clause, int glue) {
        if (over_) throw Overtaken{};
        if (author == 0 && solver.conflicts() == kAlone) start_helpers();
        for (Lesson& lesson : exchange({clause, glue, author}, read)) {
          solver.adopt(std::move(lesson.clause), lesson.glue);
        }
      };
    }
    verdict_ = solver.solve(control);
    over_ = true;
  }

  // Posts a lesson, and returns those of the others since `read`.
  std::vector<Lesson> exchange(Lesson lesson, size_t& read) {
    std::lock_guard lock(mutex_);
    std::vector<Lesson> news;
    for (read = std::max(read, posted_ - board_.size()); read < posted_; ++read) {
      const Lesson& other = board_[read % kMostLessons];
      if (other.author != lesson.author) news.push_back(other);
    }
    if (lesson.glue <= kMostGlue) {
      if (board_.size() < kMostLessons) board_.emplace_back();
      board_[posted_++ % kMostLessons] = std::move(lesson);
    }
    return news;
  }

  void start_helpers() {
    try {
      for (int author = 1; author < std::min(control_.threads, kMostSolvers); ++author) {
        helpers_.emplace_back([this, author] { help(author); });
      }
    } catch (const std::system_error&) {
      // The threads that did start share the work.
    }
  }

  void help(int author) {
    Control control;
    control.report = [this](const char*, double) {
      if (over_) throw Overtaken{};
    };
    control.allow = [](double bytes) {
      if (bytes > 4 * kMostBytes) throw Overtaken{};
    };
    try {
      search(author, control);
    } catch (...) {
      // A helper that gives up leaves the answer, or the same failure, to the calling thread.
    }
  }

  const Rules<L>& rules_;
  const Edges<L>& edges_;
  Control& control_;
  const Layout layout_;
  std::vector<std::thread> helpers_;
  std::atomic<bool> over_{false}, verdict_{false};
  std::mutex mutex_;
  std::vector<Lesson> board_;  // a ring of the latest
  size_t posted_ = 0;
};

}  // namespace helly::search
