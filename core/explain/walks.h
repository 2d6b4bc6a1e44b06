// Finds the facts behind a relation or a clash, by composing along walks, shortest first.
//
// A walk is dropped when it adds nothing to the intersection already known at its end. Whatever is
// found is a proof in any calculus. Over a distributive subalgebra nothing is missed, and the
// Helly property leaves a clash just two walks.
#pragma once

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
  enum Outcome : uint8_t { kNotFound, kFound, kGaveUp };

  Walks(const Algebra<L>& algebra, const Edges<L>& edges, Control& control)
      : algebra(algebra), incidence_(algebra, edges, control), dropped_(edges.count, 0) {
    resize(edges.size);
  }

  const Algebra<L>& algebra;
  int size() const { return static_cast<int>(known_.size()); }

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
    appended_.at(source).pop_back();
    appended_.at(target).pop_back();
  }

  // Facts that entail `goal` from source to target. Walks among `near` variables are tried first.
  std::optional<Facts> entailing(int source, const L& goal, int target, const int32_t* near,
                                 size_t near_count, Control& control) {
    for (int rings = 0; near_count && rings < 2; ++rings) {
      ++fence_;
      for (size_t at = 0; at < near_count; ++at) {
        inside_[near[at]] = fence_;
        if (rings) for_each_step(near[at], [&](const Step& step) { inside_[step.to] = fence_; });
      }
      if (search({source, target, goal, true}, control) == kFound) return proof();
    }
    if (search({source, target, goal}, control) == kFound) return proof();
    return std::nullopt;
  }

  // The fewest clashing facts found from these starts. After the first, `budget` steps are spent.
  std::optional<Facts> clashing(const int32_t* starts, size_t count, double budget,
                                Control& control) {
    std::optional<Facts> best;
    for (size_t at = 0; at < count && budget > 0; ++at) {
      Query query{starts[at], -1, L{}};
      if (at) query.budget = budget;
      if (best) query.depth = static_cast<int>(best->size() / 2);
      if (search(query, control) == kFound) {
        Facts facts = proof();
        if (!best || facts.size() < best->size()) best = std::move(facts);
      }
      if (at) budget -= work_ + 8;
    }
    return best;
  }

  // The intersection of all walks from the source to each variable.
  Array<L> relations_from(int source, Control& control) {
    search({source, -1, L{}}, control);
    return known_;
  }

  // Drops a fact if the others that remain entail it within `budget` steps.
  Outcome drop_if_entailed(int fact, int source, const L& label, int target, double budget,
                           Control& control) {
    dropped_[fact] = true;
    Query query{source, target, label};
    query.budget = budget;
    Outcome outcome = search(query, control);
    dropped_[fact] = outcome == kFound;
    return outcome;
  }

 private:
  using Step = typename Incidence<L>::Step;

  struct Query {
    int source, target;
    L goal;
    bool fenced = false;
    int depth = INT32_MAX;
    double budget = 1e300;
  };

  struct Walk {
    int32_t end, fact, depth;
    int32_t shorter;  // this walk without its last fact
    int32_t earlier;  // the walk before it with the same end
    L label;
  };

  void resize(int size) {
    known_.resize(size, algebra.full);
    latest_.resize(size, -1);
    inside_.resize(size, 0);
  }

  template <class Visit>
  void for_each_step(int v, Visit visit) const {
    if (v < incidence_.size()) {
      for (const Step& step : incidence_.at(v)) visit(step);
    }
    if (appended_.empty()) return;
    auto found = appended_.find(v);
    if (found == appended_.end()) return;
    for (const Step& step : found->second) visit(step);
  }

  void record(int end, int fact, int depth, int shorter, const L& label) {
    walks_.push_back({end, fact, depth, shorter, latest_[end], label});
    latest_[end] = static_cast<int32_t>(walks_.size() - 1);
    known_[end] &= label;
  }

  // On success the last walk completes the proof.
  Outcome search(const Query& query, Control& control) {
    for (const Walk& walk : walks_) known_[walk.end] = algebra.full, latest_[walk.end] = -1;
    walks_.clear();
    work_ = 0;
    bool found = false;
    auto arrive = [&](int end) {
      bound_ = end == query.target ? query.goal : L{};
      found = within(known_[end], bound_);
    };
    record(query.source, -1, 0, -1, algebra.identity);
    arrive(query.source);
    for (int at = 0; !found && static_cast<size_t>(at) < walks_.size(); ++at) {
      Walk walk = walks_[at];
      if (walk.depth >= query.depth || work_ > query.budget) return kGaveUp;
      size_t before = work_;
      for_each_step(walk.end, [&](const Step& step) {
        ++work_;
        if (found || (query.fenced && inside_[step.to] != fence_)) return;
        L label = at ? algebra.compose(walk.label, step.label) : step.label;
        if (within(known_[step.to], label) || dropped_[step.fact]) return;
        record(step.to, step.fact, walk.depth + 1, at, label);
        arrive(step.to);
      });
      control.tick((work_ - before + 1) * sizeof(L), "tracing facts");
    }
    return found ? kFound : kNotFound;
  }

  // The facts of as few walks as the last search needs, preferring short ones.
  Facts proof() const {
    std::vector<int> chosen;
    for (int at = static_cast<int>(walks_.size()) - 1; at >= 0; at = walks_[at].earlier) {
      chosen.push_back(at);
    }
    for (size_t skipped = 1; skipped < chosen.size();) {
      L rest = algebra.full;
      for (int at : chosen) rest &= at == chosen[skipped] ? algebra.full : walks_[at].label;
      within(rest, bound_) ? void(chosen.erase(chosen.begin() + skipped)) : void(++skipped);
    }
    Facts facts;
    for (int at : chosen) {
      for (; at > 0; at = walks_[at].shorter) facts.push_back(walks_[at].fact);
    }
    std::sort(facts.begin(), facts.end());
    facts.erase(std::unique(facts.begin(), facts.end()), facts.end());
    return facts;
  }

  Incidence<L> incidence_;
  std::unordered_map<int, std::vector<Step>> appended_;
  Array<uint8_t> dropped_;
  Array<L> known_;  // at each variable, the intersection of the walks that end there
  Array<int32_t> latest_;
  Array<uint32_t> inside_;  // equal to fence_ at the variables that a fenced search may visit
  uint32_t fence_ = 0;
  std::vector<Walk> walks_;
  size_t work_ = 0;
  L bound_{};
};

}  // namespace helly
