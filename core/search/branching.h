// Which pair to split next, and into which part.
//
// A goal is a pair with its stated label. It is met once the hull of its current label lies within
// the stated one. Hulls are convex if there are points, else in the given class. With neither, a
// goal is met by a single atom.
// Invariant: every goal that is not met is in the heap.
#pragma once

#include <numeric>

#include "base/random.h"
#include "search/activity_heap.h"
#include "search/points.h"
#include "search/trail.h"

namespace helly::search {

constexpr int kNoClass = -1;

template <class L>
class Brancher {
 public:
  // Seed 0 gives the plain heuristics. Any other perturbs them, so that searches differ.
  Brancher(const Trail<L>& trail, const Points<L>* points, int class_bit, uint64_t seed)
      : algebra_(trail.algebra),
        trail_(trail),
        points_(points),
        class_bit_(class_bit),
        perturbed_(seed != 0),
        random_(seed),
        loosest_first_(algebra_.atoms) {
    std::vector<int> weight(algebra_.atoms);
    for (int atom = 0; atom < algebra_.atoms; ++atom) {
      weight[atom] = trail.weights.of_atom(atom);
      if (perturbed_) weight[atom] *= 16 + random_.below(16);  // within a factor of 2
    }
    std::iota(loosest_first_.begin(), loosest_first_.end(), 0);
    std::sort(loosest_first_.begin(), loosest_first_.end(),
              [&](int a, int b) { return weight[a] != weight[b] ? weight[a] > weight[b] : a < b; });
  }

  const std::vector<int>& atoms_loosest_first() const { return loosest_first_; }

  // Until there are conflicts, the tightest labels are split first.
  void add_goal(int pair, const L& stated) {
    assert(trail_.level() == 0);
    Goal goal{pair, stated};
    if (is_met(goal)) return;
    if (goal_of_.size() <= static_cast<size_t>(pair)) goal_of_.resize(trail_.pairs.size(), -1);
    goal_of_[pair] = static_cast<int>(goals_.size());
    goals_.push_back(goal);
    double activity = 1.0 / (1 + trail_.weights(trail_.pairs[pair].label));
    if (perturbed_) activity *= 1 + random_.below(1024) / 256.0;  // within a factor of 5
    heap_.add(activity);
  }

  // A decision for each of the most active goals. There is none when every goal is met.
  const std::vector<Literal<L>>& candidates(size_t most) {
    candidates_.clear();
    while (!heap_.empty()) {
      Goal& goal = goals_[heap_.top()];
      const L& label = trail_.pairs[goal.pair].label;
      if (is_met(goal)) {
        goal.phase = label;
        met_.push_back({heap_.top(), trail_.level()});
      } else {
        candidates_.push_back({goal.pair, split(goal, label)});
        assert(!trail_.is_false(candidates_.back()) && !trail_.is_true(candidates_.back()));
        if (candidates_.size() == most) break;
      }
      heap_.pop();
    }
    for (const Literal<L>& candidate : candidates_) {
      int goal = goal_of_[candidate.pair];
      if (!heap_.contains(goal)) heap_.insert(goal);
    }
    assert(!candidates_.empty() ||
           std::all_of(goals_.begin(), goals_.end(), [&](auto& goal) { return is_met(goal); }));
    return candidates_;
  }

  void backtrack(int level) {
    for (; !met_.empty() && met_.back().level > level; met_.pop_back()) {
      heap_.insert(met_.back().goal);
    }
  }

  // Favours the goals among the pairs that took part in a conflict.
  void bump(const std::vector<int32_t>& pairs) {
    for (size_t pair : pairs) {
      if (pair < goal_of_.size() && goal_of_[pair] >= 0) heap_.bump(goal_of_[pair]);
    }
    heap_.decay();
  }

 private:
  // Each part that is compared costs a pass over the atoms, and the loosest atoms come first.
  static constexpr int kMaxParts = 6;

  struct Goal {
    int32_t pair;
    L stated;
    L phase{};  // its label when it was last met
  };
  struct Met {
    int32_t goal, level;
  };

  L hull(const L& label) const {
    return points_ ? points_->hull(label) : algebra_.hull(class_bit_, label);
  }

  bool is_met(const Goal& goal) const {
    const L& label = trail_.pairs[goal.pair].label;
    return is_atom(label) || (class_bit_ != kNoClass && within(hull(label), goal.stated));
  }

  // A large hull that meets the goal. It is grown from the saved phase, so that a jump back does
  // not lose what was solved. Without one it is the part that leaves the most freedom.
  L split(const Goal& goal, const L& label) const {
    L best = meet(goal.phase, label);
    if (best) return class_bit_ == kNoClass ? best : grow(best, label, goal.stated);
    L covered{};
    int best_volume = -1;
    int parts = 0;
    for (int atom : loosest_first_) {
      L part = atom_label<L>(atom);
      if (!meet(part, without(label, covered))) continue;
      if (class_bit_ == kNoClass) return part;
      part = grow(part, label, goal.stated);
      if (!points_) return part;
      covered |= part;
      int volume = points_->volume(meet(part, label));
      if (volume > best_volume) {
        best_volume = volume;
        best = part;
      }
      if (++parts == kMaxParts) break;
    }
    return best;
  }

  // Adds the label's atoms to a part, loosest first, while its hull stays within the stated label.
  L grow(L part, const L& label, const L& stated) const {
    if (!kNarrow<L> && points_) return grow_by_inequalities(part, label, stated);
    for (int atom : loosest_first_) {
      L added = atom_label<L>(atom);
      if (!meet(added, without(label, part))) continue;
      L grown = hull(static_cast<L>(part | added));
      if (within(grown, stated)) part = grown;
    }
    return hull(part);
  }

  // The same, without an expensive hull for each atom.
  L grow_by_inequalities(const L& part, const L& label, const L& stated) const {
    auto held = points_->inequalities_of(part);
    for (int atom : loosest_first_) {
      auto fewer = held & points_->inequalities_of_atom(atom);
      if (fewer == held || !meet(label, atom_label<L>(atom))) continue;
      if (within(points_->allowed_by(fewer), stated)) held = fewer;
    }
    return points_->allowed_by(held);
  }

  const Algebra<L>& algebra_;
  const Trail<L>& trail_;
  const Points<L>* const points_;
  const int class_bit_;
  const bool perturbed_;
  Random random_;
  std::vector<int> loosest_first_;
  std::vector<Goal> goals_;
  std::vector<int32_t> goal_of_;  // by pair, or -1
  ActivityHeap heap_;             // of goals
  std::vector<Met> met_;          // the goals that left the heap, by level
  std::vector<Literal<L>> candidates_;
};

}  // namespace helly::search
