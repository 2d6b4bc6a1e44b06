// Learnt clauses: disjunctions of literals on different pairs, two of them watched.
#pragma once

#include "search/trail.h"

namespace helly::search {

template <class L>
using Clause = std::vector<Literal<L>>;

// A literal is false once its pair has lost all its atoms, and true once it has no others.
template <class L>
class Clauses {
 public:
  struct Header {
    uint32_t start, size;
    int32_t glue;    // the number of levels in it when it was learnt
    int64_t needed;  // the latest conflict that it helped to explain
  };

  Clauses(Trail<L>& trail, Store<L>& store) : trail_(trail), store_(store) {}

  size_t count() const { return headers_.size(); }
  Header& header(int clause) { return headers_[clause]; }
  Literal<L>* begin(int clause) { return &literals_[headers_[clause].start]; }
  Literal<L>* end(int clause) { return begin(clause) + headers_[clause].size; }

  // Watches the first two literals, which must be the last to have become false, if any has.
  int add(const Clause<L>& literals, int glue, int64_t now) {
    headers_.push_back({static_cast<uint32_t>(literals_.size()),
                        static_cast<uint32_t>(literals.size()), glue, now});
    literals_.insert(literals_.end(), literals.begin(), literals.end());
    return attach(static_cast<int>(count()) - 1);
  }

  // Enforces the clauses that a change leaves with one literal. False on a conflict.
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
      if (is_true(watch.other)) continue;
      Literal<L>*literals = begin(watch.clause), *last = end(watch.clause);
      if (literals[0].pair == change.pair) std::swap(literals[0], literals[1]);
      watch.other = literals[0];
      if (is_true(literals[0])) continue;
      Literal<L>* open = literals + 2;
      while (open != last && !meet(trail_.pairs[open->pair].label, open->atoms)) ++open;
      store_.work += 4 + (open - literals) / 2;
      if (open == last) {
        holds = store_.narrow(literals[0].pair, literals[0].atoms, Cause::kClause, watch.clause);
      } else {
        std::swap(literals[1], *open);
        add_watch(watch.clause, literals[1], literals[0]);
        watches[at--] = watches[--size];
      }
    }
    watches_[list].resize(size);
    return holds;
  }

  // Drops the less useful half. Only at the root, where no change cites a clause.
  void reduce() {
    std::vector<int64_t> merits;
    for (const Header& header : headers_) merits.push_back(merit(header));
    std::nth_element(merits.begin(), merits.begin() + merits.size() / 2, merits.end());
    int64_t median = merits[merits.size() / 2];
    for (std::vector<Watch>& list : watches_) list.clear();
    uint32_t kept = 0, filled = 0;
    for (int clause = 0; clause < static_cast<int>(count()); ++clause) {
      Header header = headers_[clause];
      auto satisfied = [&](const Literal<L>& literal) { return is_true(literal); };
      if (merit(header) < median || std::any_of(begin(clause), end(clause), satisfied)) continue;
      for (uint32_t at = 0; at < header.size; ++at) {
        literals_[filled + at] = literals_[header.start + at];
      }
      header.start = std::exchange(filled, filled + header.size);
      headers_[kept] = header;
      attach(static_cast<int>(kept++));
    }
    headers_.resize(kept);
    literals_.resize(filled);
  }

 private:
  struct Watch {
    int32_t clause;
    L atoms;
    Literal<L> other;  // while this is true, the clause need not be read
  };

  static int64_t merit(const Header& header) { return header.needed - int64_t{300} * header.glue; }

  bool is_true(const Literal<L>& literal) const {
    return within(trail_.pairs[literal.pair].label, literal.atoms);
  }

  int attach(int clause) {
    const Literal<L>* literals = begin(clause);
    add_watch(clause, literals[0], literals[1]);
    add_watch(clause, literals[1], literals[0]);
    return clause;
  }

  void add_watch(int clause, const Literal<L>& literal, const Literal<L>& other) {
    int32_t& list = trail_.pairs[literal.pair].watches;
    if (list < 0) list = static_cast<int32_t>(watches_.size()), watches_.emplace_back();
    watches_[list].push_back({clause, literal.atoms, other});
  }

  Trail<L>& trail_;
  Store<L>& store_;
  std::vector<Header> headers_;
  std::vector<Literal<L>> literals_;
  std::vector<std::vector<Watch>> watches_;
};

}  // namespace helly::search
