// Which pair to split next, and into which part.
#pragma once

#include <numeric>

#include "search/points.h"

namespace helly::search {

constexpr int kNoClass = -1;

// SplitMix64: the same numbers with every standard library.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint32_t below(size_t bound) {
    uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return static_cast<uint32_t>(((z ^ z >> 31) >> 32) * bound >> 32);
  }

 private:
  uint64_t state_;
};

// A goal is a pair with its stated label. It is met once the hull of its current label lies within
// the stated one. Hulls are convex if there are points, else in the given class. With neither, a
// goal is met by a single atom.
template <class L>
class Brancher {
 public:
  Brancher(const Trail<L>& trail, const Points<L>* points, int class_bit, uint64_t seed)
      : algebra_(trail.algebra),
        trail_(trail),
        points_(points),
        class_(class_bit),
        seeded_(seed != 0),
        random_(seed),
        order_(algebra_.atoms) {
    std::vector<int> merit(algebra_.atoms);
    for (int atom = 0; atom < algebra_.atoms; ++atom) {
      merit[atom] = trail.weights.of_atom(atom) * (seed ? 16 + random_.below(16) : 1);
    }
    std::iota(order_.begin(), order_.end(), 0);
    std::sort(order_.begin(), order_.end(),
              [&](int a, int b) { return merit[a] != merit[b] ? merit[a] > merit[b] : a < b; });
  }

  const std::vector<int>& atoms_loosest_first() const { return order_; }

  void add_goal(int pair, const L& stated) {
    Goal goal{pair, stated};
    if (is_met(goal)) return;
    if (goal_of_.size() <= static_cast<size_t>(pair)) goal_of_.resize(trail_.pairs.size(), -1);
    goal_of_[pair] = static_cast<int>(goals_.size());
    goal.activity = 1.0 / (1 + trail_.weights(trail_.pairs[pair].label));
    if (seeded_) goal.activity *= 1 + random_.below(1024) / 256.0;
    goals_.push_back(goal);
    insert(goal_of_[pair]);
  }

  // A decision for each of the most active goals. There is none when every goal is met.
  const std::vector<Literal<L>>& candidates(size_t most) {
    candidates_.clear();
    while (!heap_.empty()) {
      Goal& goal = goals_[heap_[0]];
      const L& label = trail_.pairs[goal.pair].label;
      if (is_met(goal)) {
        goal.phase = label;
        met_.push_back({heap_[0], trail_.level()});
      } else {
        candidates_.push_back({goal.pair, split(goal, label)});
        if (candidates_.size() == most) break;
      }
      pop();
    }
    for (const Literal<L>& candidate : candidates_) {
      if (goals_[goal_of_[candidate.pair]].place < 0) insert(goal_of_[candidate.pair]);
    }
    return candidates_;
  }

  void backtrack(int level) {
    for (; !met_.empty() && met_.back().level > level; met_.pop_back()) insert(met_.back().goal);
  }

  // Favours the goals among the pairs that took part in a conflict.
  void reward(const std::vector<int32_t>& pairs) {
    for (size_t pair : pairs) {
      if (pair >= goal_of_.size() || goal_of_[pair] < 0) continue;
      Goal& goal = goals_[goal_of_[pair]];
      goal.activity += step_;
      if (goal.place >= 0) rise(goal.place);
    }
    if ((step_ /= kDecay) < 1e100) return;
    for (Goal& goal : goals_) goal.activity /= step_;
    step_ = 1;
  }

 private:
  static constexpr double kDecay = 0.97;
  static constexpr int kMostTries = 6;

  struct Goal {
    int32_t pair;
    L stated, phase{};
    int32_t place = -1;  // in the heap
    double activity = 0;
  };
  struct Met {
    int32_t goal, level;
  };

  L hull(const L& label) const {
    return points_ ? points_->hull(label) : algebra_.hull(class_, label);
  }

  bool is_met(const Goal& goal) const {
    const L& label = trail_.pairs[goal.pair].label;
    return is_atom(label) || (class_ != kNoClass && within(hull(label), goal.stated));
  }

  // A large hull that meets the goal: around the part that last met it, or else the roomiest.
  L split(const Goal& goal, const L& label) const {
    L best = meet(goal.phase, label), seen{};
    if (best) return class_ == kNoClass ? best : grow(best, label, goal.stated);
    int most = -1, tries = 0;
    for (int atom : order_) {
      L part = atom_label<L>(atom);
      if (!meet(part, without(label, seen))) continue;
      if (class_ == kNoClass) return part;
      seen |= part = grow(part, label, goal.stated);
      if (!points_) return part;
      int room = points_->room(meet(part, label));
      if (room > most) most = room, best = part;
      if (++tries == kMostTries) break;
    }
    return best;
  }

  L grow(L part, const L& label, const L& stated) const {
    if (!kNarrow<L> && points_) {  // the same, without a costly hull for each atom
      auto held = points_->claims_of(part);
      for (int atom : order_) {
        auto fewer = held & points_->claims_of_atom(atom);
        if (fewer == held || !meet(label, atom_label<L>(atom))) continue;
        if (within(points_->allowed_by(fewer), stated)) held = fewer;
      }
      return points_->allowed_by(held);
    }
    for (int atom : order_) {
      L grown = atom_label<L>(atom);
      if (!meet(grown, without(label, part))) continue;
      grown = hull(grown |= part);
      if (within(grown, stated)) part = grown;
    }
    return hull(part);
  }

  double activity(size_t place) const { return goals_[heap_[place]].activity; }

  void exchange(size_t a, size_t b) {
    std::swap(heap_[a], heap_[b]);
    goals_[heap_[a]].place = static_cast<int>(a);
    goals_[heap_[b]].place = static_cast<int>(b);
  }

  void rise(size_t place) {
    for (; place && activity(place) > activity((place - 1) / 2); place = (place - 1) / 2) {
      exchange(place, (place - 1) / 2);
    }
  }

  void insert(int goal) {
    goals_[goal].place = static_cast<int>(heap_.size());
    heap_.push_back(goal);
    rise(heap_.size() - 1);
  }

  void pop() {
    exchange(0, heap_.size() - 1);
    goals_[heap_.back()].place = -1;
    heap_.pop_back();
    for (size_t place = 0, child; (child = 2 * place + 1) < heap_.size(); place = child) {
      child += child + 1 < heap_.size() && activity(child + 1) > activity(child);
      if (activity(child) <= activity(place)) break;
      exchange(place, child);
    }
  }

  const Algebra<L>& algebra_;
  const Trail<L>& trail_;
  const Points<L>* const points_;
  const int class_;
  const bool seeded_;
  Random random_;
  std::vector<int> order_;
  std::vector<Goal> goals_;
  std::vector<int32_t> goal_of_, heap_;
  std::vector<Met> met_;
  std::vector<Literal<L>> candidates_;
  double step_ = 1;
};

}  // namespace helly::search
