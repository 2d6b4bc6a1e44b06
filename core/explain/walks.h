// Finds the facts behind a relation or a clash, by composing along walks, shortest first.
//
// A walk is dropped when it adds nothing to the intersection already known at its end. Whatever is
// found is a proof in any calculus. Over a distributive subalgebra nothing is missed, and the
// Helly property leaves a clash just two walks.
#pragma once

#include <limits>
#include <optional>
#include <unordered_map>

#include "explain/incidence.h"

namespace helly {

// One thread at a time.
template <class L>
class Walks {
 public:
  using Label = L;
  using Facts = std::vector<int32_t>;
  enum Outcome : uint8_t { kNotProved, kProved, kGaveUp };

  Walks(const Algebra<L>& algebra, const Edges<L>& edges, Control& control)
      : algebra(algebra), incidence_(algebra, edges, control), dropped_(edges.count, 0) {
    resize(edges.size);
  }

  const Algebra<L>& algebra;
  int size() const { return static_cast<int>(known_.size()); }

  // Adds a fact, which takes the next number and may name new variables.
  void append(int source, const L& label, int target) {
    resize(std::max({size(), source + 1, target + 1}));
    auto fact = static_cast<int32_t>(dropped_.size());
    dropped_.push_back(source == target);
    appended_[source].push_back({target, fact, label});
    appended_[target].push_back({source, fact, algebra.converse(label)});
  }

  // Takes back the last `append`.
  void pop(int source, int target) {
    dropped_.pop_back();
    for (int v : {source, target}) {
      std::vector<Step>& steps = appended_.at(v);
      assert(static_cast<size_t>(steps.back().fact) == dropped_.size());
      steps.pop_back();
    }
  }

  // Facts that entail `goal` from source to target. Walks among the `near` variables are tried
  // first, then among those and their neighbours, and only then everywhere.
  std::optional<Facts> entailing(int source, const L& goal, int target, const int32_t* near,
                                 size_t near_count, Control& control) {
    Query query{source, target, goal};
    for (bool with_neighbours : {false, true}) {
      if (!near_count) break;
      query.region = mark_region(near, near_count, with_neighbours);
      if (search(query, control) == kProved) return proof();
    }
    query.region = kEverywhere;
    if (search(query, control) == kProved) return proof();
    return std::nullopt;
  }

  // The fewest clashing facts found from these starts. After the first, `budget` steps are spent.
  std::optional<Facts> clashing(const int32_t* starts, size_t count, double budget,
                                Control& control) {
    constexpr size_t kWorkPerStart = 8;
    std::optional<Facts> best;
    for (size_t at = 0; at < count && budget > 0; ++at) {
      Query query{starts[at]};
      if (at) query.budget = budget;
      // A clash is a cycle, so a shorter one is met within half the length of the best.
      if (best) query.max_length = static_cast<int>(best->size() / 2);
      if (search(query, control) == kProved) {
        Facts facts = proof();
        if (!best || facts.size() < best->size()) best = std::move(facts);
      }
      if (at) budget -= work_ + kWorkPerStart;
    }
    return best;
  }

  // The intersection of all walks from the source to each variable.
  Array<L> relations_from(int source, Control& control) {
    search({source}, control);
    return known_;
  }

  // Drops a fact if the others that remain entail it within `budget` steps.
  Outcome drop_if_entailed(int fact, int source, const L& label, int target, double budget,
                           Control& control) {
    dropped_[fact] = true;
    Query query{source, target, label};
    query.budget = budget;
    Outcome outcome = search(query, control);
    dropped_[fact] = outcome == kProved;
    return outcome;
  }

 private:
  using Step = typename Incidence<L>::Step;
  static constexpr uint32_t kEverywhere = 0;

  // A search succeeds when the walks to the target lie within the goal, or when any walks clash.
  struct Query {
    int source;
    int target = -1;
    L goal{};
    uint32_t region = kEverywhere;
    int max_length = INT32_MAX;
    double budget = std::numeric_limits<double>::infinity();
  };

  struct Walk {
    int32_t end, last_fact, length;
    int32_t prefix;   // this walk without its last fact
    int32_t earlier;  // the walk before it with the same end, or -1
    L label;
  };

  void resize(int size) {
    known_.resize(size, algebra.full);
    latest_.resize(size, -1);
    region_of_.resize(size, kEverywhere);
  }

  // Gives some variables a new region number, which saves clearing the marks of the last one.
  uint32_t mark_region(const int32_t* variables, size_t count, bool with_neighbours) {
    const uint32_t region = ++regions_;
    for (size_t at = 0; at < count; ++at) {
      region_of_[variables[at]] = region;
      if (!with_neighbours) continue;
      for_each_step(variables[at], [&](const Step& step) { region_of_[step.to] = region; });
    }
    return region;
  }

  template <class Visit>
  void for_each_step(int v, Visit visit) const {
    if (v < incidence_.size()) {
      for (const Step& step : incidence_.at(v)) visit(step);
    }
    if (appended_.empty()) return;
    auto appended = appended_.find(v);
    if (appended == appended_.end()) return;
    for (const Step& step : appended->second) visit(step);
  }

  // Keeps a walk, and says whether it completes a proof.
  bool record(const Query& query, int end, int fact, int length, int prefix, const L& label) {
    walks_.push_back({end, fact, length, prefix, latest_[end], label});
    latest_[end] = static_cast<int32_t>(walks_.size() - 1);
    known_[end] &= label;
    proved_bound_ = end == query.target ? query.goal : L{};
    return within(known_[end], proved_bound_);
  }

  // Breadth first, with walks_ as the queue. On success the last walk completes the proof.
  Outcome search(const Query& query, Control& control) {
    for (const Walk& walk : walks_) {
      known_[walk.end] = algebra.full;
      latest_[walk.end] = -1;
    }
    walks_.clear();
    work_ = 0;
    const uint32_t region = query.region;
    bool proved = record(query, query.source, -1, 0, -1, algebra.identity);
    for (int at = 0; !proved && static_cast<size_t>(at) < walks_.size(); ++at) {
      const Walk walk = walks_[at];
      if (walk.length >= query.max_length || work_ > query.budget) return kGaveUp;
      const auto compose_with = algebra.composer(walk.label);
      size_t steps = 0;
      for_each_step(walk.end, [&](const Step& step) {
        ++steps;
        if (proved || (region != kEverywhere && region_of_[step.to] != region)) return;
        L label = at ? compose_with(step.label) : step.label;
        if (within(known_[step.to], label) || dropped_[step.fact]) return;
        proved = record(query, step.to, step.fact, walk.length + 1, at, label);
      });
      work_ += steps;
      control.tick((steps + 1) * sizeof(L), "tracing facts");
    }
    return proved ? kProved : kNotProved;
  }

  // The facts of as few walks as the last search needs. Long walks are tried without first.
  Facts proof() const {
    assert(within(known_[walks_.back().end], proved_bound_));
    std::vector<int> chosen;
    for (int at = static_cast<int>(walks_.size()) - 1; at >= 0; at = walks_[at].earlier) {
      chosen.push_back(at);
    }
    for (size_t skipped = 1; skipped < chosen.size();) {
      L rest = algebra.full;
      for (int at : chosen) {
        if (at != chosen[skipped]) rest &= walks_[at].label;
      }
      if (within(rest, proved_bound_)) {
        chosen.erase(chosen.begin() + skipped);
      } else {
        ++skipped;
      }
    }
    Facts facts;
    for (int at : chosen) {
      for (; at > 0; at = walks_[at].prefix) facts.push_back(walks_[at].last_fact);
    }
    sort_unique(facts);
    return facts;
  }

  Incidence<L> incidence_;
  std::unordered_map<int, std::vector<Step>> appended_;  // by variable
  Array<uint8_t> dropped_;                               // by fact
  Array<L> known_;             // by variable: the intersection of the walks that end there
  Array<int32_t> latest_;      // by variable: the last of those walks
  Array<uint32_t> region_of_;  // by variable
  uint32_t regions_ = 0;
  std::vector<Walk> walks_;
  size_t work_ = 0;   // the steps that the last search tried
  L proved_bound_{};  // what the walks to the last walk's end had to lie within
};

}  // namespace helly
