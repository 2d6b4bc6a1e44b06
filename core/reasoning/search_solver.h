// Conflict-driven clause learning over the labels of a network, with closure as its propagation.
//
// The hulls of a closed network, in any class, form a closed network. So once the hull of each
// stated pair lies within its stated label, closure has proved consistency. From then on the
// solver is "solved": any member of the class that closure accepts on a pair is consistent too.
#pragma once

#include <stdexcept>

#include "search_branching.h"
#include "search_dense.h"
#include "search_graphs.h"
#include "search_learning.h"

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
  // `graph` comes from choose_graph.
  Solver(const Algebra<L>& algebra, const Edges<L>& edges,
         std::shared_ptr<const Triangulation> graph, Options options, Control& control)
      : algebra_(algebra),
        traced_(options.traced),
        class_(best_class(algebra, edges, algebra.known & kTractable ? kTractable : kDistributive)),
        trail_(algebra),
        store_(make_store(edges.size, std::move(graph), control)),
        clauses_(trail_, *store_),
        learner_(trail_, *store_, clauses_),
        brancher_(trail_, class_, options.seed) {
    refuted_ = !state(edges, control) || !propagate(control);
    if (refuted_) return;
    for (const Literal<L>& fact : stated_) brancher_.add_goal(fact.pair, fact.atoms);
  }

  int pair(int x, int y) { return store_->pair(x, y); }
  const L& label(int pair) const { return trail_.pairs[pair].label; }
  const L& root_label(int pair) const { return trail_.pairs[pair].root; }
  const std::vector<Literal<L>>& stated() const { return stated_; }
  const std::vector<int>& atoms_loosest_first() const { return brancher_.atoms_loosest_first(); }
  int class_bit() const { return class_; }
  int level() const { return trail_.level(); }
  size_t work() const { return store_->work; }
  int64_t conflicts() const { return conflicts_; }

  // Whether the facts and the assumptions, each a single atom, hold together. Assumption k takes
  // level k + 1, and the levels that stand must agree with them.
  bool solve(Control& control, const std::vector<Literal<L>>& assumptions = {}) {
    const int assumed = static_cast<int>(assumptions.size());
    while (!refuted_) {
      if (!propagate(control)) {
        learn();
      } else if (conflicts_ >= restart_at_) {
        restart(assumed);
      } else {
        Literal<L> next = level() < assumed ? assumptions[level()] : brancher_.choose();
        if (next.pair < 0) return true;
        if (!meet(label(next.pair), next.atoms)) return false;
        decide(next);
      }
    }
    return false;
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
  std::unique_ptr<Store<L>> make_store(int size, std::shared_ptr<const Triangulation> graph,
                                       Control& control) {
    if constexpr (kNarrow<L>) {
      if (!graph) return std::make_unique<DenseStore<L>>(trail_, size, control);
    }
    return std::make_unique<SparseStore<L>>(trail_, std::move(graph), control);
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
    for (Literal<L>& fact : stated_) fact.atoms = label(fact.pair);
    return true;
  }

  void decide(const Literal<L>& literal) {
    trail_.starts.push_back(trail_.size());
    store_->work += 32;
    store_->narrow(literal.pair, literal.atoms, Cause::kChoice);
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
    size_t bytes =
        trail_.changes.size() * sizeof(Change<L>) + trail_.pairs.size() * sizeof(Pair<L>);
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
    if (!traced_) trail_.changes.clear(), head_ = settled_ = 0;
  }

  void learn() {
    if ((refuted_ = level() == 0)) return;
    learner_.learn(++conflicts_);
    brancher_.reward(learner_.involved);
    backtrack(learner_.level);
    const Clause<L>& clause = learner_.clause;
    if (clause.size() == 1) {
      store_->narrow(clause[0].pair, clause[0].atoms, Cause::kChoice);
    } else {
      int added = clauses_.add(clause, learner_.glue, conflicts_);
      store_->narrow(clause[0].pair, clause[0].atoms, Cause::kClause, added);
    }
  }

  void restart(int assumed) {
    restart_at_ = conflicts_ + 100;
    if (clauses_.count() < most_clauses_) return backtrack(assumed);
    backtrack(0);
    clauses_.reduce();
    most_clauses_ += 200;
  }

  const Algebra<L>& algebra_;
  const bool traced_;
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
  size_t most_clauses_ = 2000, ticked_ = 0, reserved_ = 0;
};

}  // namespace helly::search
