// Learnt clauses: disjunctions of literals on different pairs, two of them watched.
//
// A literal is false once its pair has lost all its atoms, and true once it has no others.
// Invariant: after propagation, a watched literal is false only if its clause has a true one. So a
// clause is read only when a watched literal becomes false, and backtracking needs no work here.
#pragma once

#include "search/store.h"

namespace helly::search {

template <class L>
using Clause = std::vector<Literal<L>>;

template <class L>
class Clauses {
 public:
  Clauses(Trail<L>& trail, Store<L>& store) : trail_(trail), store_(store) {}

  size_t count() const { return headers_.size(); }
  Literal<L>* begin(int clause) { return &literals_[headers_[clause].start]; }
  Literal<L>* end(int clause) { return begin(clause) + headers_[clause].size; }

  // Notes that a clause helped to explain conflict number `now`.
  void touch(int clause, int64_t now) { headers_[clause].last_used = now; }

  // Watches the first two literals, which must be the last to have become false, if any has.
  int add(const Clause<L>& literals, int glue, int64_t now) {
    assert(literals.size() >= 2 && literals[0].pair != literals[1].pair);
    const int clause = static_cast<int>(count());
    headers_.push_back({static_cast<uint32_t>(literals_.size()),
                        static_cast<uint32_t>(literals.size()), glue, now});
    literals_.insert(literals_.end(), literals.begin(), literals.end());
    attach(clause);
    return clause;
  }

  // Enforces the clauses that a change leaves with one literal. False on a conflict.
  // The change is a copy, because enforcing a clause can move the trail.
  bool propagate(const Change<L> change) {
    int list = trail_.pairs[change.pair].watches;
    if (list < 0) return true;
    size_t size = watches_[list].size();
    Watch* watches = watches_[list].data();
    store_.work += size / 2;
    bool holds = true;
    for (size_t at = 0; at < size && holds; ++at) {
      Watch& watch = watches[at];
      if (meet(watch.atoms, change.after) || !meet(watch.atoms, change.before)) continue;
      if (trail_.is_true(watch.blocker)) continue;
      Literal<L>* literals = begin(watch.clause);
      Literal<L>* last = end(watch.clause);
      if (literals[0].pair == change.pair) std::swap(literals[0], literals[1]);
      assert(literals[1].pair == change.pair && trail_.is_false(literals[1]));
      watch.blocker = literals[0];
      if (trail_.is_true(literals[0])) continue;
      Literal<L>* open = literals + 2;
      while (open != last && trail_.is_false(*open)) ++open;
      store_.work += 4 + (open - literals) / 2;
      if (open == last) {
        holds = store_.narrow(literals[0].pair, literals[0].atoms, Cause::kClause, watch.clause);
      } else {
        std::swap(literals[1], *open);
        add_watch(watch.clause, literals[1], literals[0]);
        watch = watches[--size];
        --at;  // so that the watch that has moved here is looked at
      }
    }
    watches_[list].resize(size);
    return holds;
  }

  // Drops the less useful half, and those that are true. Only at the root, where no change cites a
  // clause, since the rest are numbered anew.
  void reduce() {
    assert(trail_.level() == 0 && count() > 0);
    std::vector<int64_t> scores;
    for (const Header& header : headers_) scores.push_back(score(header));
    std::nth_element(scores.begin(), scores.begin() + scores.size() / 2, scores.end());
    const int64_t median = scores[scores.size() / 2];
    auto is_true = [&](const Literal<L>& literal) { return trail_.is_true(literal); };

    for (std::vector<Watch>& list : watches_) list.clear();
    int kept = 0;
    uint32_t filled = 0;
    for (int clause = 0; clause < static_cast<int>(count()); ++clause) {
      Header header = headers_[clause];
      if (score(header) < median || std::any_of(begin(clause), end(clause), is_true)) continue;
      for (uint32_t at = 0; at < header.size; ++at) {
        literals_[filled + at] = literals_[header.start + at];
      }
      header.start = filled;
      filled += header.size;
      headers_[kept] = header;
      attach(kept);
      ++kept;
    }
    headers_.resize(kept);
    literals_.resize(filled);
  }

 private:
  struct Header {
    uint32_t start, size;
    int32_t glue;       // the number of levels in it when it was learnt
    int64_t last_used;  // the latest conflict that it helped to explain
  };

  struct Watch {
    int32_t clause;
    L atoms;
    Literal<L> blocker;  // while this is true, the clause need not be read
  };

  // A clause over few levels propagates often, and one that was used lately is likely to be used
  // again. One more level of glue counts as much as this many conflicts without use.
  static int64_t score(const Header& header) {
    constexpr int64_t kConflictsPerGlue = 300;
    return header.last_used - kConflictsPerGlue * header.glue;
  }

  void attach(int clause) {
    const Literal<L>* literals = begin(clause);
    add_watch(clause, literals[0], literals[1]);
    add_watch(clause, literals[1], literals[0]);
  }

  void add_watch(int clause, const Literal<L>& literal, const Literal<L>& blocker) {
    int32_t& list = trail_.pairs[literal.pair].watches;
    if (list < 0) {
      list = static_cast<int32_t>(watches_.size());
      watches_.emplace_back();
    }
    watches_[list].push_back({clause, literal.atoms, blocker});
  }

  Trail<L>& trail_;
  Store<L>& store_;
  std::vector<Header> headers_;
  std::vector<Literal<L>> literals_;
  std::vector<std::vector<Watch>> watches_;
};

}  // namespace helly::search
