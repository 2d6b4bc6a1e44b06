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
#include "search/sparse_store.h"

namespace helly::search {

// The class among some that holds the most labels, or kNoClass.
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
  Solver(const Calculus<L>& calculus, const Edges<L>& edges, VariablePairs asked,
         const Layout& layout, Options options, Control& control)
      : algebra_(calculus.algebra),
        points_(layout.store == Layout::kOrder ? calculus.points : nullptr),
        class_bit_(
            best_class(algebra_, edges, algebra_.known & kTractable ? kTractable : kDistributive)),
        trail_(algebra_),
        store_(make_store(edges.size, layout, control)),
        clauses_(trail_, *store_),
        learner_(trail_, *store_, clauses_),
        brancher_(trail_, points_, class_bit_, options.seed) {
    trail_.traced = options.traced;
    for (size_t at = 0; points_ && at < asked.count; ++at) {
      if (asked.sources[at] != asked.targets[at]) pair(asked.sources[at], asked.targets[at]);
    }
    refuted_ = !add_facts(edges, control) || !propagate(control);
    if (refuted_) return;
    for (const Literal<L>& fact : stated_) brancher_.add_goal(fact.pair, fact.atoms);
  }

  // Called with each learnt clause and its glue. It may call `import_clause`, or throw.
  std::function<void(const Clause<L>&, int)> on_learnt;

  int pair(int x, int y) { return store_->pair(x, y); }
  const L& label(int pair) const { return trail_.pairs[pair].label; }
  const L& root_label(int pair) const { return trail_.pairs[pair].root; }
  const std::vector<Literal<L>>& stated() const { return stated_; }
  const std::vector<int>& atoms_loosest_first() const { return brancher_.atoms_loosest_first(); }
  int class_bit() const { return class_bit_; }
  int level() const { return trail_.level(); }
  size_t work() const { return store_->work; }
  int64_t conflicts() const { return conflicts_; }

  // Whether every atom of a solved network is possible, as in any closed convex one.
  bool is_minimal_when_solved() const { return points_ != nullptr; }

  // Whether the facts and the assumptions, each a single atom, hold together. Assumption k takes
  // level k + 1, and the levels that stand must agree with them. True leaves the solver solved.
  bool solve(Control& control, const std::vector<Literal<L>>& assumptions = {}) {
    const int assumed = static_cast<int>(assumptions.size());
    const int64_t conflicts_before = conflicts_;
    while (!refuted_) {
      if (!propagate(control)) {
        learn();
      } else if (conflicts_ >= restart_at_) {
        restart(assumed);
      } else if (level() < assumed) {
        const Literal<L>& next = assumptions[level()];
        if (trail_.is_false(next)) return false;
        decide(next);
      } else {
        const auto& candidates = brancher_.candidates(candidates_to_try(conflicts_before));
        if (candidates.empty()) {
          assert(std::all_of(assumptions.begin(), assumptions.end(),
                             [&](const Literal<L>& each) { return trail_.is_true(each); }));
          return true;
        }
        if (!decide_among(candidates, control)) learn();
      }
    }
    return false;
  }

  // Takes in a clause that another solver of the same facts has learnt. It goes back as far as is
  // needed for the clause to be watched properly.
  void import_clause(Clause<L> clause, int glue) {
    auto false_since = [&](const Literal<L>& literal) {
      if (!trail_.is_false(literal)) return level() + 1;
      return trail_.level_of(trail_.removal(literal.pair, literal.atoms));
    };
    const size_t watched = std::min<size_t>(2, clause.size());
    std::partial_sort(
        clause.begin(), clause.begin() + watched, clause.end(),
        [&](const Literal<L>& a, const Literal<L>& b) { return false_since(a) > false_since(b); });
    const int first = false_since(clause[0]);
    const int second = watched == 2 ? false_since(clause[1]) : 0;
    if (first == 0) refuted_ = true;
    if (refuted_) return;
    if (first > second) {
      backtrack(second);
      enforce(clause, glue);
    } else {
      backtrack(first - 1);
      clauses_.add(clause, glue, conflicts_);
    }
  }

  // Opens a level with a literal, and keeps it unless closure refutes it.
  bool attempt(const Literal<L>& literal, Control& control) {
    if (trail_.is_false(literal)) return false;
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
    if (refuted_) return;
    const L rest = without(algebra_.full, atoms);
    refuted_ = !store_->narrow(pair, rest, Cause::kDecision) || !propagate(control);
  }

  // Undoes the levels above this one.
  void backtrack(int level) {
    assert(level >= 0);
    if (level >= trail_.level()) return;
    propagated_ = trail_.level_starts[level];
    store_->undo(propagated_);
    trail_.level_starts.resize(level);
    trail_.clear_queue();
    brancher_.backtrack(level);
  }

  // The facts that the refutation used. Only for a traced solver, once.
  std::vector<int32_t> clashing_facts() {
    assert(refuted_);
    return false_loop_ >= 0 ? std::vector<int32_t>{false_loop_} : learner_.trace_facts();
  }

 private:
  // A restart lets the activities that conflicts have shown replace the first decisions, which were
  // made without them. So restarts are frequent at first. Each costs closing the network again,
  // so the interval grows by half the conflicts so far, up to a limit.
  static constexpr int64_t kFirstRestart = 100;
  static constexpr int64_t kMaxRestartInterval = 1000;

  // Many clauses slow propagation down, so they are halved when they pass a limit. The limit rises
  // each time, so that a long proof can keep the clauses that it needs.
  static constexpr size_t kFirstClauseLimit = 2000;
  static constexpr size_t kClauseLimitStep = 200;

  // Looking ahead costs two propagations per candidate, and pays only while conflicts are frequent:
  // after so many of them in this search, and for so many decisions after each.
  static constexpr size_t kLookAheadCandidates = 6;
  static constexpr int64_t kConflictsBeforeLookAhead = 50;
  static constexpr int64_t kLookAheadDecisions = 50;

  // Checking the memory after each revision would cost as much as the revision.
  static constexpr size_t kWorkPerTick = 1 << 12;
  // A change's number must fit 32 bits, also after the trail has doubled once more.
  static constexpr size_t kMaxChanges = 1 << 29;

  std::unique_ptr<Store<L>> make_store(int size, const Layout& layout, Control& control) {
    control.reserve(layout.bytes);
    if (points_) return std::make_unique<OrderStore<L>>(trail_, *points_, size);
    if constexpr (kNarrow<L>) {
      if (layout.store == Layout::kDense) {
        return std::make_unique<DenseStore<L>>(trail_, size, layout.graph.get(), control);
      }
    }
    assert(layout.store == Layout::kSparse && layout.graph);
    return std::make_unique<SparseStore<L>>(trail_, layout.graph, control);
  }

  // False if a fact leaves its pair no atom.
  bool add_facts(const Edges<L>& edges, Control& control) {
    for (int e = 0; e < static_cast<int>(edges.count); ++e) {
      int x = edges.sources[e];
      int y = edges.targets[e];
      const L& atoms = edges.labels[e];
      control.tick(8, kSearching);
      if (x == y && !meet(atoms, algebra_.identity)) {
        false_loop_ = e;
        return false;
      }
      if (x == y || atoms == algebra_.full) continue;
      int stated = pair(x, y);
      if (label(stated) == algebra_.full) stated_.push_back({stated, atoms});
      if (!store_->narrow(stated, algebra_.converse_if(x > y, atoms), Cause::kFact, e)) {
        return false;
      }
    }
    if (class_bit_ == kNoClass) state_every_pair(edges.size, control);
    for (Literal<L>& fact : stated_) {
      fact.atoms = label(fact.pair);
      trail_.pairs[fact.pair].stated = true;
    }
    return true;
  }

  // Without a class, only an atom for every pair ends the search.
  void state_every_pair(int size, Control& control) {
    stated_.clear();
    for (int y = 0; y < size; ++y) {
      for (int x = 0; x < y; ++x) {
        stated_.push_back({pair(x, y), algebra_.full});
        if (!algebra_.absorbing) trail_.enqueue(pair(x, y));
      }
      control.tick(8 * y, kSearching);
    }
  }

  // Opens a level with a literal that is not false.
  void decide(const Literal<L>& literal) {
    assert(!trail_.is_false(literal));
    trail_.level_starts.push_back(trail_.size());
    trail_.pairs[literal.pair].stated = true;
    store_->work += 32;
    store_->narrow(literal.pair, literal.atoms, Cause::kDecision);
  }

  // Only the order of points propagates cheaply enough to look ahead.
  size_t candidates_to_try(int64_t conflicts_before) {
    if (!points_ || conflicts_ <= conflicts_before + kConflictsBeforeLookAhead) return 1;
    ++decisions_since_conflict_;
    return decisions_since_conflict_ < kLookAheadDecisions ? kLookAheadCandidates : 1;
  }

  // Tries both sides of each candidate, and takes the one whose sides both narrow the most.
  // False if a side meets a conflict, which is then left standing.
  bool decide_among(const std::vector<Literal<L>>& candidates, Control& control) {
    Literal<L> best = candidates[0];
    int64_t best_score = -1;
    for (size_t at = 0; at < candidates.size() && candidates.size() > 1; ++at) {
      const auto [pair, part] = candidates[at];
      int64_t score = 1;  // a product, which favours sides that are both strong
      for (const L& side : {part, without(label(pair), part)}) {
        int64_t before = store_->work;
        decide({pair, side});
        if (!propagate(control)) return false;
        score *= store_->work - before;
        backtrack(level() - 1);
      }
      if (score > best_score) {
        best_score = score;
        best = candidates[at];
      }
    }
    decide(best);
    return true;
  }

  // Closes the network under clauses and triangles. Clauses go first, because they are cheaper.
  // False on a conflict.
  bool propagate(Control& control) {
    while (true) {
      for (; propagated_ < trail_.size(); ++propagated_) {
        if (!clauses_.propagate(trail_.changes[propagated_])) return false;
      }
      if (level() == 0) commit_root();
      if (store_->work - reported_work_ > kWorkPerTick) tick(control);
      int pair = trail_.dequeue();
      if (pair < 0) return true;
      if (!store_->revise(pair)) return false;
    }
  }

  // Reports the work, and asks for memory each time that the use of it has doubled.
  void tick(Control& control) {
    const size_t work = store_->work - reported_work_;
    reported_work_ = store_->work;
    control.tick(work, kSearching);
    size_t bytes = trail_.changes.size() * sizeof(Change<L>) +
                   trail_.pairs.size() * sizeof(Pair<L>) + store_->bytes();
    if (bytes < 2 * reserved_bytes_) return;
    if (reserved_bytes_) control.reserve(2.0 * bytes);
    if (trail_.changes.size() > kMaxChanges) throw std::bad_alloc();
    reserved_bytes_ = bytes;
  }

  // Makes the changes at the root permanent. A clause may be dropped later, so the pairs that it
  // rests on are marked as used at once.
  void commit_root() {
    for (; committed_ < trail_.size(); ++committed_) {
      Change<L>& change = trail_.changes[committed_];
      Pair<L>& state = trail_.pairs[change.pair];
      state.root = state.label;
      state.last = -1;
      if (change.cause != Cause::kClause) continue;
      change.cause = Cause::kDecision;
      std::for_each(clauses_.begin(change.reason), clauses_.end(change.reason),
                    [&](const Literal<L>& literal) { trail_.pairs[literal.pair].used = true; });
    }
    if (trail_.traced) return;
    trail_.changes.clear();
    propagated_ = 0;
    committed_ = 0;
  }

  // Learns a clause from the conflict, and jumps back to where that clause narrows a label.
  void learn() {
    refuted_ = level() == 0;
    if (refuted_) return;
    ++conflicts_;
    learner_.learn(conflicts_);
    brancher_.bump(learner_.involved);
    backtrack(learner_.backjump_level);
    enforce(learner_.clause, learner_.glue);
    decisions_since_conflict_ = 0;
    if (on_learnt) on_learnt(learner_.clause, learner_.glue);
  }

  // Keeps a clause in which only the first literal is not false, and makes that one true.
  void enforce(const Clause<L>& clause, int glue) {
    assert(!trail_.is_false(clause[0]));
    assert(std::all_of(clause.begin() + 1, clause.end(),
                       [&](const Literal<L>& literal) { return trail_.is_false(literal); }));
    if (clause.size() == 1) {
      assert(level() == 0);
      store_->narrow(clause[0].pair, clause[0].atoms, Cause::kDecision);
    } else {
      int added = clauses_.add(clause, glue, conflicts_);
      store_->narrow(clause[0].pair, clause[0].atoms, Cause::kClause, added);
    }
  }

  // Undoes the decisions. The assumptions stay, unless the clauses are to be reduced.
  void restart(int assumed) {
    restart_at_ = conflicts_ + std::min(kFirstRestart + conflicts_ / 2, kMaxRestartInterval);
    if (clauses_.count() < clause_limit_) {
      backtrack(assumed);
      return;
    }
    backtrack(0);
    clauses_.reduce();
    clause_limit_ += kClauseLimitStep;
  }

  const Algebra<L>& algebra_;
  const Points<L>* const points_;  // null unless the store is their order
  const int class_bit_;
  Trail<L> trail_;
  const std::unique_ptr<Store<L>> store_;
  Clauses<L> clauses_;
  Learner<L> learner_;
  Brancher<L> brancher_;
  std::vector<Literal<L>> stated_;  // every pair, where there is no class
  bool refuted_ = false;
  int false_loop_ = -1;  // a fact that denies that a variable equals itself
  int propagated_ = 0;   // the clauses have seen the changes before this one
  int committed_ = 0;    // the changes before this one are permanent
  int64_t conflicts_ = 0;
  int64_t restart_at_ = kFirstRestart;
  int64_t decisions_since_conflict_ = 0;
  size_t clause_limit_ = kFirstClauseLimit;
  size_t reported_work_ = 0;
  size_t reserved_bytes_ = 0;
};

}  // namespace helly::search
