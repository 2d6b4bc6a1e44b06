// Conflict-driven clause learning over the labels of a network, with closure as its propagation.
//
// The hulls of a closed network, in any class, form a closed network. So once the hull of each
// stated pair lies within its stated label, closure has proved consistency. From then on the
// solver is "solved": any member of the class that closure accepts on a pair is consistent too.
#pragma once

#include <stdexcept>

#include "search/branching.h"
#include "search/dense_store.h"
#include "search/layout.h"
#include "search/learning.h"

namespace helly::search {

// The class among some that holds the most labels.
template <class L>
int best_class(const Algebra<L>& algebra, const Edges<L>& edges, Classes among) {
  size_t held[kClassCount] = {};
  for (size_t e = 0; e < edges.count; ++e) {
    for_each_atom(meet(algebra.classes(edges.labels[e]), among), [&](int bit) { ++held[bit]; });
  }
  int best = kNoClass;
  for_each_atom(meet(algebra.known, among), [&](int bit) {
    if (best == kNoClass || held[bit] > held[best]) best = bit;
  });
  return best;
}

struct Options {
  uint64_t seed = 0;
  bool traced = false;  // keep what `clashing_facts` needs
};

template <class L>
class Solver {
 public:
  Solver(const Rules<L>& rules, const Edges<L>& edges, const Asked& asked, const Layout& layout,
         Options options, Control& control)
      : algebra_(rules.algebra),
        points_(layout.store == Layout::kOrder ? rules.points : nullptr),
        class_(
            best_class(algebra_, edges, algebra_.known & kTractable ? kTractable : kDistributive)),
        trail_(algebra_),
        store_(make_store(edges.size, layout, control)),
        clauses_(trail_, *store_),
        learner_(trail_, *store_, clauses_),
        brancher_(trail_, points_, class_, options.seed) {
    trail_.traced = options.traced;
    for (size_t at = 0; points_ && at < asked.count; ++at) {
      if (asked.sources[at] != asked.targets[at]) pair(asked.sources[at], asked.targets[at]);
    }
    refuted_ = !state(edges, control) || !propagate(control);
    if (refuted_) return;
    for (const Literal<L>& fact : stated_) brancher_.add_goal(fact.pair, fact.atoms);
  }

  // Called with each clause that is learnt, and its glue. It may call `adopt`, or throw.
  std::function<void(const Clause<L>&, int)> on_lesson;

  int pair(int x, int y) { return store_->pair(x, y); }
  const L& label(int pair) const { return trail_.pairs[pair].label; }
  const L& root_label(int pair) const { return trail_.pairs[pair].root; }
  const std::vector<Literal<L>>& stated() const { return stated_; }
  const std::vector<int>& atoms_loosest_first() const { return brancher_.atoms_loosest_first(); }
  int class_bit() const { return class_; }
  // Whether every atom of a solved network is possible, as in any closed convex one.
  bool ends_minimal() const { return points_; }
  int level() const { return trail_.level(); }
  size_t work() const { return store_->work; }
  int64_t conflicts() const { return conflicts_; }

  // Whether the facts and the assumptions, each a single atom, hold together. Assumption k takes
  // level k + 1, and the levels that stand must agree with them.
  bool solve(Control& control, const std::vector<Literal<L>>& assumptions = {}) {
    const int assumed = static_cast<int>(assumptions.size());
    const int64_t earlier = conflicts_;
    while (!refuted_) {
      if (!propagate(control)) {
        learn();
      } else if (conflicts_ >= restart_at_) {
        restart(assumed);
      } else if (level() < assumed) {
        const Literal<L>& next = assumptions[level()];
        if (!meet(label(next.pair), next.atoms)) return false;
        decide(next);
      } else {
        // Looking ahead pays only while conflicts are frequent.
        bool looking = points_ && conflicts_ > earlier + kPatience && ++calm_ < kPatience;
        const auto& candidates = brancher_.candidates(looking ? kCandidates : 1);
        if (candidates.empty()) return true;
        if (!decide_among(candidates, control)) learn();
      }
    }
    return false;
  }

  // Takes in a clause that another solver of the same facts has learnt.
  void adopt(Clause<L> clause, int glue) {
    // The level from which a literal has been false.
    auto since = [&](const Literal<L>& literal) {
      if (meet(label(literal.pair), literal.atoms)) return level() + 1;
      return trail_.level_of(trail_.removal(literal.pair, literal.atoms));
    };
    auto later = [&](const Literal<L>& a, const Literal<L>& b) { return since(a) > since(b); };
    size_t watched = std::min<size_t>(2, clause.size());
    std::partial_sort(clause.begin(), clause.begin() + watched, clause.end(), later);
    const int first = since(clause[0]), second = watched == 2 ? since(clause[1]) : 0;
    if ((refuted_ = refuted_ || first == 0)) return;
    if (first > second) return backtrack(second), enforce(clause, glue);
    backtrack(first - 1);
    clauses_.add(clause, glue, conflicts_);
  }

  // Opens a level with a literal, and keeps it unless closure refutes it.
  bool attempt(const Literal<L>& literal, Control& control) {
    if (!meet(label(literal.pair), literal.atoms)) return false;
    decide(literal);
    if (propagate(control)) return true;
    backtrack(level() - 1);
    return false;
  }

  // Leaves a pair of a solved network with one atom, and the network solved.
  void fix(int pair, Control& control) {
    for (int atom : atoms_loosest_first()) {
      if (is_atom(label(pair)) || attempt({pair, atom_label<L>(atom)}, control)) return;
    }
    throw std::domain_error("closure does not decide this calculus, against its declaration");
  }

  // Removes atoms that are known to be impossible, and returns to the root.
  void exclude(int pair, const L& atoms, Control& control) {
    backtrack(0);
    refuted_ = refuted_ || !store_->narrow(pair, without(algebra_.full, atoms), Cause::kChoice) ||
               !propagate(control);
  }

  void backtrack(int level) {
    if (level >= trail_.level()) return;
    store_->undo(head_ = trail_.starts[level]);
    trail_.starts.resize(level);
    trail_.clear_queue();
    brancher_.backtrack(level);
  }

  // The facts that the refutation used. Only for a traced solver, once.
  std::vector<int32_t> clashing_facts() {
    return false_loop_ >= 0 ? std::vector<int32_t>{false_loop_} : learner_.trace_facts();
  }

 private:
  static constexpr int kCandidates = 6, kPatience = 50;

  std::unique_ptr<Store<L>> make_store(int size, const Layout& layout, Control& control) {
    control.reserve(layout.bytes);
    if (points_) return std::make_unique<OrderStore<L>>(trail_, *points_, size);
    if constexpr (kNarrow<L>) {
      if (layout.store == Layout::kDense) {
        return std::make_unique<DenseStore<L>>(trail_, size, layout.graph.get(), control);
      }
    }
    return std::make_unique<SparseStore<L>>(trail_, layout.graph, control);
  }

  bool state(const Edges<L>& edges, Control& control) {
    for (int e = 0; e < static_cast<int>(edges.count); ++e) {
      int x = edges.sources[e], y = edges.targets[e];
      const L& atoms = edges.labels[e];
      control.tick(8, kStage);
      if (x == y && !meet(atoms, algebra_.identity)) return false_loop_ = e, false;
      if (x == y || atoms == algebra_.full) continue;
      int stated = pair(x, y);
      if (label(stated) == algebra_.full) stated_.push_back({stated, atoms});
      if (!store_->narrow(stated, x < y ? atoms : algebra_.converse(atoms), Cause::kFact, e)) {
        return false;
      }
    }
    if (class_ == kNoClass) stated_.clear();
    for (int y = 0; class_ == kNoClass && y < edges.size; ++y) {
      for (int x = 0; x < y; ++x) {
        stated_.push_back({pair(x, y), algebra_.full});
        if (!algebra_.absorbing) trail_.enqueue(pair(x, y));
      }
      control.tick(8 * y, kStage);
    }
    for (Literal<L>& fact : stated_) {
      fact.atoms = label(fact.pair);
      trail_.pairs[fact.pair].stated = true;
    }
    return true;
  }

  void decide(const Literal<L>& literal) {
    trail_.starts.push_back(trail_.size());
    trail_.pairs[literal.pair].stated = true;
    store_->work += 32;
    store_->narrow(literal.pair, literal.atoms, Cause::kChoice);
  }

  // Tries both sides of each candidate, and takes the one whose sides both narrow the most.
  // False if a side meets a conflict, which is then left standing.
  bool decide_among(const std::vector<Literal<L>>& candidates, Control& control) {
    Literal<L> best = candidates[0];
    int64_t most = -1;
    for (size_t at = 0; at < candidates.size() && candidates.size() > 1; ++at) {
      const auto [pair, part] = candidates[at];
      int64_t merit = 1;
      for (const L& side : {part, without(label(pair), part)}) {
        int64_t before = store_->work;
        decide({pair, side});
        if (!propagate(control)) return false;
        merit *= store_->work - before;
        backtrack(level() - 1);
      }
      if (merit > most) most = merit, best = candidates[at];
    }
    decide(best);
    return true;
  }

  // Closes the network under clauses and triangles. False on a conflict.
  bool propagate(Control& control) {
    for (;;) {
      for (; head_ < trail_.size(); ++head_) {
        if (!clauses_.propagate(trail_.changes[head_])) return false;
      }
      if (level() == 0) settle();
      if (store_->work - ticked_ > 1 << 12) tick(control);
      int pair = trail_.dequeue();
      if (pair < 0) return true;
      if (!store_->revise(pair)) return false;
    }
  }

  void tick(Control& control) {
    control.tick(store_->work - std::exchange(ticked_, store_->work), kStage);
    size_t bytes = trail_.changes.size() * sizeof(Change<L>) +
                   trail_.pairs.size() * sizeof(Pair<L>) + store_->bytes();
    if (bytes < 2 * reserved_) return;
    if (reserved_) control.reserve(2.0 * bytes);
    if (trail_.changes.size() > 1 << 29) throw std::bad_alloc();
    reserved_ = bytes;
  }

  // Makes the changes at the root permanent. A clause may be dropped later, so it is traced now.
  void settle() {
    for (; settled_ < trail_.size(); ++settled_) {
      Change<L>& change = trail_.changes[settled_];
      Pair<L>& state = trail_.pairs[change.pair];
      state.root = state.label;
      state.last = -1;
      if (change.cause != Cause::kClause) continue;
      change.cause = Cause::kChoice;
      std::for_each(clauses_.begin(change.reason), clauses_.end(change.reason),
                    [&](const Literal<L>& literal) { trail_.pairs[literal.pair].used = true; });
    }
    if (!trail_.traced) trail_.changes.clear(), head_ = settled_ = 0;
  }

  void learn() {
    if ((refuted_ = level() == 0)) return;
    learner_.learn(++conflicts_);
    brancher_.reward(learner_.involved);
    backtrack(learner_.level);
    enforce(learner_.clause, learner_.glue);
    calm_ = 0;
    if (on_lesson) on_lesson(learner_.clause, learner_.glue);
  }

  // Keeps a clause in which only the first literal is not false.
  void enforce(const Clause<L>& clause, int glue) {
    if (clause.size() == 1) {
      store_->narrow(clause[0].pair, clause[0].atoms, Cause::kChoice);
    } else {
      int added = clauses_.add(clause, glue, conflicts_);
      store_->narrow(clause[0].pair, clause[0].atoms, Cause::kClause, added);
    }
  }

  void restart(int assumed) {
    restart_at_ = conflicts_ + std::min<int64_t>(100 + conflicts_ / 2, 1000);
    if (clauses_.count() < most_clauses_) return backtrack(assumed);
    backtrack(0);
    clauses_.reduce();
    most_clauses_ += 200;
  }

  const Algebra<L>& algebra_;
  const Points<L>* const points_;
  const int class_;
  Trail<L> trail_;
  const std::unique_ptr<Store<L>> store_;
  Clauses<L> clauses_;
  Learner<L> learner_;
  Brancher<L> brancher_;
  std::vector<Literal<L>> stated_;  // every pair, where there is no class
  bool refuted_ = false;
  int false_loop_ = -1;
  int head_ = 0, settled_ = 0;  // the changes before these are propagated, and permanent
  int64_t conflicts_ = 0, restart_at_ = 100;
  int64_t calm_ = 0;  // decisions since the last conflict
  size_t most_clauses_ = 2000, ticked_ = 0, reserved_ = 0;
};

}  // namespace helly::search
