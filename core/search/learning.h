// Explains a conflict by the atoms that were lost on the way to it, and makes a clause of them.
//
// A change records only the triangle or clause that caused it. Which atoms of the other pairs had
// to be gone is worked out here, for just the atoms that matter, so that clauses stay general.
// Invariant: the loss of all the needed atoms, with the root labels, implies the conflict. So the
// clause says that some pair has one of its needed atoms.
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

  // What `learn` found.
  Clause<L> clause;               // the first literal is the one to enforce
  int backjump_level = 0;         // the level at which to do so
  int glue = 0;                   // the number of levels in the clause
  std::vector<int32_t> involved;  // the pairs that the explanation met

  // Resolves the trail's conflict to the first unique implication point of the current level.
  // Pairs that are not stated are resolved away at every level, which makes far shorter clauses.
  void learn(int64_t now) {
    assert(trail_.level() > 0);
    now_ = now;
    reset();
    level_start_ = trail_.level_starts.back();
    explain_conflict();
    int asserted = -1;
    while (!pending_.empty()) {
      int at = pending_.top();
      pending_.pop();
      const Change<L>& change = trail_.changes[at];
      Mark& mark = marks_[change.pair];
      L atoms = meet(mark.needed, change.lost());
      if (!atoms) continue;
      if (trail_.pairs[change.pair].stated) {
        if (at < level_start_ || asserted >= 0) continue;
        if (open_pairs_ == 1) {
          asserted = change.pair;
          continue;
        }
      }
      assert(change.cause != Cause::kDecision);
      mark.needed = without(mark.needed, atoms);
      int earlier = mark.needed ? trail_.removal(change.pair, mark.needed) : -1;
      if (earlier >= 0) pending_.push(earlier);
      if (mark.open && earlier < level_start_) {
        mark.open = false;
        --open_pairs_;
      }
      need_causes(change, at, atoms);
    }
    assert(asserted >= 0 && "the level below was closed, so the conflict rests on this one");
    build_clause(asserted);
  }

  // The facts behind a conflict at the root, and behind all clauses learnt so far. The trail must
  // hold every change since the start, and is of no use afterwards.
  std::vector<int32_t> trace_facts() {
    assert(trail_.traced && trail_.level() == 0);
    reset();
    level_start_ = trail_.size();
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
      L atoms = meet(marks_[change.pair].needed, change.lost());
      trail_.pairs[change.pair].label = change.before;
      if (!atoms) continue;
      if (change.cause == Cause::kFact) facts.push_back(change.reason);
      need_causes(change, at, atoms);
    }
    return facts;
  }

 private:
  // Minimising follows causes recursively. Deeper ones seldom remove a literal.
  static constexpr int kMaxDepth = 20;

  struct Mark {
    L needed{};           // lost atoms that the conflict rests on
    L implied{};          // lost atoms that follow from the needed ones
    L unproved{};         // lost atoms for which that could not be shown
    bool listed = false;  // among `involved` or `visited_`
    bool open = false;    // some needed atom was lost at the current level
  };

  // One side of a path, as it was before a change. Sets of atoms are in the path's direction.
  struct Side {
    int pair;
    bool reversed;
    L label;
    L loose;  // the label, with the lost atoms that the clause does not yet rest on
  };

  void reset() {
    marks_.resize(trail_.pairs.size());
    for (int pair : involved) marks_[pair] = {};
    for (int pair : visited_) marks_[pair] = {};
    involved.clear();
    visited_.clear();
    open_pairs_ = 0;
  }

  // Makes the conflict rest on the loss of some atoms, and queues that for resolution if it must
  // not stay in the clause.
  void need(int pair, L atoms) {
    Mark& mark = marks_[pair];
    atoms = without(meet(atoms, trail_.pairs[pair].root), mark.needed);
    if (!atoms) return;
    assert(trail_.is_false({pair, atoms}));
    mark.needed |= atoms;
    if (!mark.listed) involved.push_back(pair);
    mark.listed = true;
    int at = trail_.removal(pair, atoms);
    if (at >= level_start_ || (at >= 0 && !trail_.pairs[pair].stated)) pending_.push(at);
    if (!mark.open && at >= level_start_) {
      mark.open = true;
      ++open_pairs_;
    }
  }

  void need_causes(const Change<L>& change, int time, const L& atoms, L* allowed = nullptr) {
    auto need_premise = [&](int pair, const L& lost) {
      need(pair, lost);
      return true;
    };
    explain(change, time, atoms, need_premise, allowed);
  }

  // The cause of the conflict allows only atoms that its pair has lost.
  void explain_conflict() {
    const Change<L>& conflict = trail_.conflict;
    L allowed = without(algebra_.full, conflict.before);
    need_causes(conflict, trail_.size(), conflict.before, &allowed);
    trail_.pairs[conflict.pair].used = true;
    need(conflict.pair, allowed);
  }

  // Calls premise(pair, lost atoms) for what made the change at `time` remove `atoms`, until it
  // says false. `allowed`, if given, gets the atoms that the explanation leaves possible.
  template <class Premise>
  bool explain(const Change<L>& change, int time, const L& atoms, Premise premise, L* allowed) {
    if (change.cause == Cause::kClause) return explain_clause(change, premise, allowed);
    if (change.cause == Cause::kOrder) return explain_order(change, time, premise, allowed);
    if (change.cause == Cause::kPath || change.cause == Cause::kPathBack) {
      return explain_path(change, time, atoms, premise, allowed);
    }
    return true;
  }

  template <class Premise>
  bool explain_clause(const Change<L>& change, Premise premise, L* allowed) {
    clauses_.touch(change.reason, now_);
    const Literal<L>* end = clauses_.end(change.reason);
    for (const Literal<L>* literal = clauses_.begin(change.reason); literal != end; ++literal) {
      trail_.pairs[literal->pair].used = true;
      if (literal->pair != change.pair) {
        if (!premise(literal->pair, literal->atoms)) return false;
      } else if (allowed) {
        *allowed = literal->atoms;
      }
    }
    return true;
  }

  template <class Premise>
  bool explain_order(const Change<L>& change, int time, Premise premise, L* allowed) {
    auto& order = static_cast<OrderStore<L>&>(store_);  // no other store gives this cause
    if (allowed) *allowed = order.allowed(change);
    for (const Literal<L>& lost : order.premises(change, time)) {
      trail_.pairs[lost.pair].used = true;
      if (!premise(lost.pair, lost.atoms)) return false;
    }
    return true;
  }

  template <class Premise>
  bool explain_path(const Change<L>& change, int time, const L& atoms, Premise premise,
                    L* allowed) {
    int x = trail_.pairs[change.pair].source;
    int y = trail_.pairs[change.pair].target;
    const bool back = change.cause == Cause::kPathBack;
    if (back) std::swap(x, y);
    Side sides[2] = {side(x, change.reason, time), side(change.reason, y, time)};
    const L results = algebra_.converse_if(back, atoms);

    // The side that changed later is spared as far as possible, so that the jump back is long.
    const int late =
        trail_.change_before(sides[1].pair, time) > trail_.change_before(sides[0].pair, time);
    const int early = 1 - late;
    L lost[2];
    lost[late] = lost_supports(sides[late], late == 0, sides[early].label, results);
    sides[late].loose = without(sides[late].loose, lost[late]);
    lost[early] = lost_supports(sides[early], early == 0, sides[late].loose, results);
    sides[early].loose = without(sides[early].loose, lost[early]);
    assert(!meet(algebra_.compose(sides[0].loose, sides[1].loose), results));

    if (allowed) {
      *allowed = algebra_.converse_if(back, algebra_.compose(sides[0].loose, sides[1].loose));
    }
    for (int s : {early, late}) {
      if (!lost[s]) continue;
      if (!premise(sides[s].pair, algebra_.converse_if(sides[s].reversed, lost[s]))) return false;
    }
    return true;
  }

  Side side(int x, int y, int time) {
    int pair = store_.pair(x, y);
    trail_.pairs[pair].used = true;
    L label = trail_.label_before(pair, time);
    L loose = without(without(trail_.pairs[pair].root, marks_[pair].needed), marks_[pair].implied);
    loose |= label;
    bool reversed = x > y;
    return {pair, reversed, algebra_.converse_if(reversed, label),
            algebra_.converse_if(reversed, loose)};
  }

  // The lost atoms of a side that compose with `other` into one of `results`.
  L lost_supports(const Side& side, bool is_first, const L& other, const L& results) const {
    L lost = without(side.loose, side.label);
    if (!lost) return lost;
    if (algebra_.known) {  // only a calculus that obeys the cycle law has classes
      L back = algebra_.converse(other);
      return meet(lost,
                  is_first ? algebra_.compose(results, back) : algebra_.compose(back, results));
    }
    L supports{};
    for_each_atom(lost, [&](int atom) {
      L one = atom_label<L>(atom);
      if (meet(results, is_first ? algebra_.compose(one, other) : algebra_.compose(other, one))) {
        supports |= one;
      }
    });
    return supports;
  }

  // The level at which a pair lost the last of its needed atoms.
  int needed_level(int pair) const {
    return trail_.level_of(trail_.removal(pair, marks_[pair].needed));
  }

  // Whether the loss of some atoms at one change follows from earlier losses in the clause. It can
  // only if the clause has a literal of that level.
  bool follows(int at, const L& atoms, int depth) {
    const Change<L>& change = trail_.changes[at];
    if (change.cause == Cause::kDecision || depth > kMaxDepth) return false;
    if (depth && !(clause_levels_ & bit_of(trail_.level_of(at)))) return false;
    auto premise = [&](int pair, const L& lost) { return is_implied(pair, lost, depth + 1); };
    return explain(change, at, atoms, premise, nullptr);
  }

  // The same for atoms that a pair lost at any time. Either answer is remembered.
  bool is_implied(int pair, L atoms, int depth) {
    Mark& mark = marks_[pair];
    atoms = without(without(meet(atoms, trail_.pairs[pair].root), mark.needed), mark.implied);
    if (meet(atoms, mark.unproved)) return false;
    while (atoms) {
      int at = trail_.removal(pair, atoms);
      assert(at >= 0);
      L part = meet(atoms, trail_.changes[at].lost());
      if (!mark.listed) visited_.push_back(pair);
      mark.listed = true;
      if (!follows(at, part, depth)) {
        mark.unproved |= part;
        return false;
      }
      mark.implied |= part;
      atoms = without(atoms, part);
    }
    return true;
  }

  // Moves the needed atoms of a pair that follow from the rest of the clause to the implied ones.
  void minimise(int pair) {
    Mark& mark = marks_[pair];
    for (int at = trail_.pairs[pair].last; at >= 0; at = trail_.changes[at].previous) {
      L part = meet(mark.needed, trail_.changes[at].lost());
      if (!part) continue;
      if (!follows(at, part, 0)) return;
      mark.needed = without(mark.needed, part);
      mark.implied |= part;
    }
  }

  // The second literal is one of the highest level below the current one, so that it is watched.
  void build_clause(int asserted) {
    auto is_other_literal = [&](int pair) { return pair != asserted && marks_[pair].needed; };
    clause_levels_ = 0;
    for (int pair : involved) {
      if (is_other_literal(pair)) clause_levels_ |= bit_of(needed_level(pair));
    }
    clause.assign(1, {asserted, marks_[asserted].needed});
    levels_.clear();
    backjump_level = 0;
    for (int pair : involved) {
      if (!is_other_literal(pair)) continue;
      minimise(pair);
      if (!marks_[pair].needed) continue;
      assert(trail_.pairs[pair].stated);
      clause.push_back({pair, marks_[pair].needed});
      levels_.push_back(needed_level(pair));
      if (levels_.back() <= backjump_level) continue;
      backjump_level = levels_.back();
      std::swap(clause[1], clause.back());
    }
    assert(backjump_level < trail_.level());
    sort_unique(levels_);
    glue = static_cast<int>(levels_.size()) + 1;
    store_.work += 16 * (involved.size() + visited_.size());
  }

  const Algebra<L>& algebra_;
  Trail<L>& trail_;
  Store<L>& store_;
  Clauses<L>& clauses_;
  std::vector<Mark> marks_;       // by pair
  std::vector<int32_t> visited_;  // the pairs that only minimising met
  std::vector<int32_t> levels_;
  std::priority_queue<int32_t> pending_;  // changes to resolve, latest first
  uint64_t clause_levels_ = 0;            // one bit per level, modulo 64
  int level_start_ = 0;                   // the first change of the current level
  int open_pairs_ = 0;
  int64_t now_ = 0;  // the number of the conflict
};

}  // namespace helly::search
