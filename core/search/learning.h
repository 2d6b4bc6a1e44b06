// Explains a conflict by the atoms that were lost on the way to it, and makes a clause of them.
//
// A change records only the triangle or clause that caused it. Which atoms of the other pairs had
// to be gone is worked out here, for just the atoms that matter, so that clauses stay general.
#pragma once

#include <queue>

#include "search/clauses.h"
#include "search/order_store.h"

namespace helly::search {

template <class L>
class Learner {
 public:
  Learner(Trail<L>& trail, Store<L>& store, Clauses<L>& clauses)
      : algebra_(trail.algebra), trail_(trail), store_(store), clauses_(clauses) {}

  // The first literal is the one to enforce, at `level`.
  Clause<L> clause;
  int level = 0, glue = 0;
  std::vector<int32_t> involved;  // the pairs that the explanation met

  // Resolves the trail's conflict to the first unique implication point of the current level.
  // Pairs that are not stated are resolved away at every level, which makes far shorter clauses.
  void learn(int64_t now) {
    now_ = now;
    reset();
    start_ = trail_.starts.back();
    explain_conflict();
    int asserted = -1;
    while (!pending_.empty()) {
      int at = pending_.top();
      pending_.pop();
      const Change<L>& change = trail_.changes[at];
      Mark& mark = marks_[change.pair];
      L atoms = meet(mark.needed, without(change.before, change.after));
      if (!atoms) continue;
      if (trail_.pairs[change.pair].stated) {
        if (at < start_ || asserted >= 0) continue;
        if (open_ == 1) {
          asserted = change.pair;
          continue;
        }
      }
      mark.needed = without(mark.needed, atoms);
      int earlier = mark.needed ? trail_.removal(change.pair, mark.needed) : -1;
      if (earlier >= 0) pending_.push(earlier);
      if (mark.open && earlier < start_) mark.open = false, --open_;
      explain(change, at, atoms, [&](int pair, const L& lost) { return need(pair, lost), true; });
    }
    collect(asserted);
  }

  // The facts behind a conflict at the root, and behind all lessons so far. The trail must hold
  // every change since the start, and is of no use afterwards.
  std::vector<int32_t> trace_facts() {
    reset();
    start_ = trail_.size();
    for (size_t pair = 0; pair < marks_.size(); ++pair) {
      Pair<L>& state = trail_.pairs[pair];
      if (state.used) marks_[pair].needed = without(algebra_.full, state.root);
      state.root = algebra_.full;
      state.last = -1;
    }
    std::vector<int32_t> facts;
    if (trail_.conflict.cause == Cause::kFact) facts.push_back(trail_.conflict.reason);
    explain_conflict();
    for (int at = trail_.size() - 1; at >= 0; --at) {
      const Change<L>& change = trail_.changes[at];
      L atoms = meet(marks_[change.pair].needed, without(change.before, change.after));
      trail_.pairs[change.pair].label = change.before;
      if (!atoms) continue;
      if (change.cause == Cause::kFact) facts.push_back(change.reason);
      explain(change, at, atoms, [&](int pair, const L& lost) { return need(pair, lost), true; });
    }
    return facts;
  }

 private:
  struct Mark {
    L needed{};    // lost atoms that the conflict rests on
    L implied{};   // lost atoms that follow from the needed ones
    L unproved{};  // lost atoms for which that could not be shown
    bool listed = false;
    bool open = false;  // some needed atom was lost at the current level
  };

  // One side of a path, as it was before a change. Sets of atoms are in the path's direction.
  struct Side {
    int pair;
    bool reversed;
    L label;
    L loose;  // the label, with the lost atoms that the clause does not yet rest on
  };

  OrderStore<L>& order() { return static_cast<OrderStore<L>&>(store_); }

  void reset() {
    marks_.resize(trail_.pairs.size());
    for (int pair : involved) marks_[pair] = {};
    for (int pair : visited_) marks_[pair] = {};
    involved.clear();
    visited_.clear();
    open_ = 0;
  }

  void need(int pair, L atoms) {
    Mark& mark = marks_[pair];
    atoms = without(meet(atoms, trail_.pairs[pair].root), mark.needed);
    if (!atoms) return;
    mark.needed |= atoms;
    if (!std::exchange(mark.listed, true)) involved.push_back(pair);
    int at = trail_.removal(pair, atoms);
    if (at >= start_ || (at >= 0 && !trail_.pairs[pair].stated)) pending_.push(at);
    if (!mark.open && at >= start_) mark.open = true, ++open_;
  }

  L turned(const L& atoms, bool reversed) const {
    return reversed ? algebra_.converse(atoms) : atoms;
  }

  Side side(int x, int y, int time) {
    int pair = store_.pair(x, y);
    trail_.pairs[pair].used = true;
    L label = trail_.label_before(pair, time);
    L loose = without(without(trail_.pairs[pair].root, marks_[pair].needed), marks_[pair].implied);
    return {pair, x > y, turned(label, x > y), turned(loose |= label, x > y)};
  }

  // The atoms of one side that compose with `other` into one of `results`.
  L supports(const Side& side, bool first, const L& other, const L& results) const {
    L lost = without(side.loose, side.label), found{};
    if (!lost) return lost;
    if (algebra_.known) {  // only a calculus that obeys the cycle law has classes
      L back = algebra_.converse(other);
      return meet(lost, first ? algebra_.compose(results, back) : algebra_.compose(back, results));
    }
    for_each_atom(lost, [&](int atom) {
      L one = atom_label<L>(atom);
      if (meet(results, first ? algebra_.compose(one, other) : algebra_.compose(other, one))) {
        found |= one;
      }
    });
    return found;
  }

  // Calls rest(pair, lost atoms) for what made the change at `time` remove `atoms`, until it says
  // false. `left` gets the atoms that the explanation leaves possible.
  template <class Rest>
  bool explain(const Change<L>& change, int time, const L& atoms, Rest rest, L* left = nullptr) {
    if (change.cause == Cause::kClause) {
      clauses_.header(change.reason).needed = now_;
      for (auto *it = clauses_.begin(change.reason), *end = clauses_.end(change.reason); it != end;
           ++it) {
        trail_.pairs[it->pair].used = true;
        if (it->pair != change.pair) {
          if (!rest(it->pair, it->atoms)) return false;
        } else if (left) {
          *left = it->atoms;
        }
      }
    } else if (change.cause == Cause::kOrder) {
      if (left) *left = order().allowed(change);
      for (const Literal<L>& premise : order().premises(change, time)) {
        trail_.pairs[premise.pair].used = true;
        if (!rest(premise.pair, premise.atoms)) return false;
      }
    } else if (change.cause == Cause::kPath || change.cause == Cause::kPathBack) {
      int x = trail_.pairs[change.pair].source, y = trail_.pairs[change.pair].target;
      bool back = change.cause == Cause::kPathBack;
      if (back) std::swap(x, y);
      Side sides[2] = {side(x, change.reason, time), side(change.reason, y, time)};
      L results = turned(atoms, back), lost[2];
      // The side that changed later is spared as far as possible.
      int late = latest(sides[1].pair, time) > latest(sides[0].pair, time), early = 1 - late;
      lost[late] = supports(sides[late], late == 0, sides[early].label, results);
      sides[late].loose = without(sides[late].loose, lost[late]);
      lost[early] = supports(sides[early], early == 0, sides[late].loose, results);
      sides[early].loose = without(sides[early].loose, lost[early]);
      if (left) *left = turned(algebra_.compose(sides[0].loose, sides[1].loose), back);
      for (int s : {early, late}) {
        if (lost[s] && !rest(sides[s].pair, turned(lost[s], sides[s].reversed))) return false;
      }
    }
    return true;
  }

  int latest(int pair, int time) const {
    int at = trail_.pairs[pair].last;
    while (at >= time) at = trail_.changes[at].previous;
    return at;
  }

  void explain_conflict() {
    const Change<L>& conflict = trail_.conflict;
    L left = without(algebra_.full, conflict.before);
    auto rest = [&](int pair, const L& lost) { return need(pair, lost), true; };
    explain(conflict, trail_.size(), conflict.before, rest, &left);
    trail_.pairs[conflict.pair].used = true;
    need(conflict.pair, left);
  }

  // Whether the loss of some atoms at one change follows from earlier losses in the clause.
  bool follows(int at, const L& atoms, int depth) {
    const Change<L>& change = trail_.changes[at];
    if (change.cause == Cause::kChoice || depth > kDeepest) return false;
    if (depth && !(levels_met_ >> trail_.level_of(at) % 64 & 1)) return false;
    return explain(change, at, atoms,
                   [&](int pair, const L& lost) { return is_implied(pair, lost, depth + 1); });
  }

  bool is_implied(int pair, L atoms, int depth) {
    Mark& mark = marks_[pair];
    atoms = without(without(meet(atoms, trail_.pairs[pair].root), mark.needed), mark.implied);
    if (meet(atoms, mark.unproved)) return false;
    while (atoms) {
      int at = trail_.removal(pair, atoms);
      L part = without(meet(atoms, trail_.changes[at].before), trail_.changes[at].after);
      if (!std::exchange(mark.listed, true)) visited_.push_back(pair);
      if (!follows(at, part, depth)) return mark.unproved |= part, false;
      mark.implied |= part;
      atoms = without(atoms, part);
    }
    return true;
  }

  // Moves the needed atoms of a pair that follow from the rest of the clause to the implied ones.
  void minimise(int pair) {
    Mark& mark = marks_[pair];
    for (int at = trail_.pairs[pair].last; at >= 0; at = trail_.changes[at].previous) {
      const Change<L>& change = trail_.changes[at];
      L part = meet(mark.needed, without(change.before, change.after));
      if (!part) continue;
      if (!follows(at, part, 0)) return;
      mark.needed = without(mark.needed, part);
      mark.implied |= part;
    }
  }

  void collect(int asserted) {
    clause.assign(1, {asserted, marks_[asserted].needed});
    levels_.clear();
    levels_met_ = 0;
    for (int pair : involved) {
      if (pair == asserted || !marks_[pair].needed) continue;
      levels_met_ |= uint64_t{1} << trail_.level_of(trail_.removal(pair, marks_[pair].needed)) % 64;
    }
    level = 0;
    for (int pair : involved) {
      if (pair == asserted || !marks_[pair].needed) continue;
      minimise(pair);
      if (!marks_[pair].needed) continue;
      clause.push_back({pair, marks_[pair].needed});
      levels_.push_back(trail_.level_of(trail_.removal(pair, marks_[pair].needed)));
      if (levels_.back() > level) level = levels_.back(), std::swap(clause[1], clause.back());
    }
    std::sort(levels_.begin(), levels_.end());
    glue = static_cast<int>(std::unique(levels_.begin(), levels_.end()) - levels_.begin()) + 1;
    store_.work += 16 * (involved.size() + visited_.size());
  }

  static constexpr int kDeepest = 20;

  const Algebra<L>& algebra_;
  Trail<L>& trail_;
  Store<L>& store_;
  Clauses<L>& clauses_;
  std::vector<Mark> marks_;
  std::vector<int32_t> visited_, levels_;
  std::priority_queue<int32_t> pending_;  // changes to resolve
  uint64_t levels_met_ = 0;               // those of the clause, modulo 64
  int start_ = 0, open_ = 0;
  int64_t now_ = 0;
};

}  // namespace helly::search
