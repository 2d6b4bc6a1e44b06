// Propagation by the transitive closure of the order of the objects' points.
//
// Only stated and asked pairs have labels. What holds between the others is a bit in a matrix,
// which costs far less to change than a label with its reason. Reasons are found later, as paths.
#pragma once

#include "search/points.h"

namespace helly::search {

// After each added claim the order is closed, and every label has lost the atoms that it forbids.
// So a claim that would close a strict cycle has always met an empty label first.
template <class L>
class OrderStore final : public Store<L> {
 public:
  OrderStore(Trail<L>& trail, const Points<L>& points, int size)
      : Store<L>(trail),
        points_(points),
        size_(size),
        shift_(points.count > 2 ? 2 : points.count - 1),
        nodes_(size << shift_),
        words_((nodes_ + 63) / 64),
        pair_of_(static_cast<size_t>(size) * size, -1),
        cells_(2 * nodes_ * words_, Cell{}),
        scratch_(4 * words_),
        watched_(nodes_ * words_),
        saved_at_(2 * nodes_),
        hits_(nodes_ * words_ + 1),
        gaining_(2 * nodes_),
        arcs_(nodes_),
        visits_(2 * nodes_) {
    for (const Claim& claim : points.claims) {
      if (claim.backward || !within(trail.algebra.identity, claim.atoms)) continue;
      for (int x = 0; x < size; ++x) {
        int from = node(x, claim.from), to = node(x, claim.to);
        row(from)[to / 64][claim.strict] |= bit(to);
        row(nodes_ + to)[from / 64][claim.strict] |= bit(from);
        if (claim.strict) arcs_[from].push_back({to, -1, 0, 0, true, true});
      }
    }
  }

  // Every pair must be named before the first revision.
  int pair(int x, int y) override {
    int32_t& pair = pair_of_[static_cast<size_t>(x) * size_ + y];
    if (pair >= 0) return pair;
    pair = trail_.add_pair(std::min(x, y), std::max(x, y));
    pair_of_[static_cast<size_t>(y) * size_ + x] = pair;
    for (const Claim& claim : points_.claims) {
      auto [from, to] = ends(trail_.pairs[pair], claim);
      watched_[from * words_ + to / 64] |= bit(to);
    }
    return pair;
  }

  bool revise(int pair) override {
    const Pair<L>& state = trail_.pairs[pair];
    this->work += 16;
    for (auto rest = points_.claims_of(state.label); rest; rest &= rest - 1) {
      int number = __builtin_ctz(rest);
      rest &= ~points_.claims[number].implied;
      const Claim& claim = points_.claims[number];
      auto [from, to] = ends(state, claim);
      if (row(from)[to / 64][claim.strict] & bit(to)) continue;
      bool root = trail_.level() == 0;
      if (!root) open_level(), added_.push_back(from);
      int time = root && !trail_.traced ? 0 : trail_.size();
      arcs_[from].push_back({to, pair, time, static_cast<uint8_t>(number), claim.strict, root});
      if (!narrow_labels(add(from, to, claim.strict))) return false;
    }
    return true;
  }

  void undo(int first) override {
    this->unwind(first, [](int, const Pair<L>&) {});
    if (is_explained_.size() > static_cast<size_t>(first)) is_explained_.resize(first);
    for (; !levels_.empty() && levels_.back().time > first; levels_.pop_back()) {
      const Level& level = levels_.back();
      for (const size_t words = words_; logged_ > level.logged;) {
        const Cell* saved = &log_[logged_ -= words + 1];
        Cell* cells = row(saved[words][0]);
        for (size_t w = 0; w < words; ++w) cells[w] = saved[w];
      }
      for (; added_.size() > level.added; added_.pop_back()) arcs_[added_.back()].pop_back();
    }
    ++epoch_;
  }

  size_t bytes() const override { return log_.size() * sizeof(Cell); }

  const L& allowed(const Change<L>& change) const { return points_.claims[change.reason].atoms; }

  // The lost atoms that led to the change at `time`.
  const std::vector<Literal<L>>& premises(const Change<L>& change, int time) {
    if (paths_.size() <= static_cast<size_t>(time)) paths_.resize(trail_.size() + 1);
    is_explained_.resize(trail_.size() + 1);
    if (!is_explained_[time]) find_path(change, time, paths_[time]);
    is_explained_[time] = time < trail_.size();
    return paths_[time];
  }

 private:
  using Store<L>::trail_;
  using Claim = typename Points<L>::Claim;
  // For 64 points: which are no earlier than a row's point, and which are later. The rows from
  // nodes_ on hold the reverse order.
  using Cell = uint64_t __attribute__((vector_size(16)));

  struct Arc {
    int32_t to, pair, time;
    uint8_t claim;
    bool strict, root;
  };
  struct Level {
    int level, time;
    size_t logged, added;
  };
  struct Hit {
    uint32_t from, word;
    uint64_t bits;
  };
  struct Step {
    int32_t place, parent;
    const Arc* arc;
  };
  struct Visit {
    uint64_t search;
    Step step;
  };

  static uint64_t bit(unsigned node) { return uint64_t{1} << node % 64; }
  int node(int variable, int point) const { return variable << shift_ | point; }
  Cell* row(size_t node) { return &cells_[node * words_]; }

  std::pair<int, int> ends(const Pair<L>& pair, const Claim& claim) const {
    return {node(claim.backward ? pair.target : pair.source, claim.from),
            node(claim.backward ? pair.source : pair.target, claim.to)};
  }

  void open_level() {
    if (!levels_.empty() && levels_.back().level == trail_.level()) return;
    levels_.push_back({trail_.level(), trail_.size(), logged_, added_.size()});
    ++epoch_;
  }

  // Lists the points that `near` reaches in a way that `far` does not, as 2 * point + strictness.
  size_t list_gains(const Cell* near, const Cell* far, bool strict, uint32_t* list) const {
    size_t count = 0;
    for (size_t w = 0; w < words_; ++w) {
      uint64_t strictly = near[w][!strict];
      for (uint64_t bits = (near[w][0] & ~far[w][0]) | (strictly & ~far[w][1]); bits;
           bits &= bits - 1) {
        int at = __builtin_ctzll(bits);
        list[count++] = static_cast<uint32_t>(2 * (64 * w + at) + (strictly >> at & 1));
      }
    }
    return count;
  }

  // Closes the order over a new arc. Counts the hits: the words with news for a label.
  size_t add(size_t from, size_t to, bool strict) {
    uint32_t *before = gaining_.data(), *after = before + nodes_;
    size_t befores = list_gains(row(nodes_ + from), row(nodes_ + to), strict, before);
    size_t afters = list_gains(row(to), row(from), strict, after);
    size_t room = logged_ + (befores + afters + 1) * (words_ + 1);
    if (log_.size() < room) log_.resize(2 * room);
    this->work += 16 + (befores + afters) * (2 + words_) / 2;
    spread<false>(row(nodes_ + from), nodes_, after, afters);
    return spread<true>(row(to), 0, before, befores);
  }

  // Adds a row to the listed ones, and logs each of those the first time in a level.
  template <bool Watched>
  size_t spread(const Cell* source, size_t first_row, const uint32_t* list, size_t count) {
    const size_t words = words_;
    const uint64_t epoch = epoch_;
    const bool logging = trail_.level() > 0;
    Cell *added = scratch_.data(), *saved = &log_[logged_];
    Hit* hit = hits_.data();
    for (size_t w = 0; w < words; ++w) {
      added[w] = source[w];
      added[words + w] = Cell{source[w][0], source[w][0]};
    }
    while (count--) {
      const uint32_t node = list[count] / 2;
      const Cell* more = added + list[count] % 2 * words;
      const uint64_t* watched = &watched_[node * words];
      Cell* cells = row(first_row + node);
      for (size_t w = 0; w < words; ++w) {
        Cell old = cells[w], fresh = more[w] & ~old;
        saved[w] = old;
        cells[w] = old | fresh;
        if constexpr (Watched) {
          uint64_t bits = (fresh[0] | fresh[1]) & watched[w];
          *hit = {node, static_cast<uint32_t>(w), bits};
          hit += bits != 0;
        }
      }
      saved[words] = Cell{first_row + node, 0};
      saved +=
          (logging & (std::exchange(saved_at_[first_row + node], epoch) != epoch)) * (words + 1);
    }
    logged_ = saved - log_.data();
    return hit - hits_.data();
  }

  bool narrow_labels(size_t hits) {
    this->work += 6 * hits;
    const unsigned point = (1 << shift_) - 1;
    for (size_t at = 0; at < hits; ++at) {
      const Hit hit = hits_[at];
      const uint64_t strictly = row(hit.from)[hit.word][1];
      for (uint64_t bits = hit.bits; bits; bits &= bits - 1) {
        unsigned to = 64 * hit.word + __builtin_ctzll(bits);
        size_t x = hit.from >> shift_, y = to >> shift_;
        int pair = pair_of_[x * size_ + y];
        int number = points_.number(hit.from & point, to & point, x > y, strictly & bit(to));
        const L &atoms = points_.claims[number].atoms, old = trail_.pairs[pair].label;
        if (within(old, atoms)) continue;
        const L label = meet(old, atoms);
        if (!trail_.record(pair, label, Cause::kOrder, number)) return false;
        // The order learns something only from a label that was not convex. That is cheap to
        // test where hulls are tabulated.
        if (!kNarrow<L> || points_.hull(label) != meet(points_.hull(old), atoms))
          trail_.enqueue(pair);
      }
    }
    return true;
  }

  bool assign(int pair, const L& label, Cause cause, int reason) override {
    return trail_.record(pair, label, cause, reason) && (trail_.enqueue(pair), true);
  }

  // Finds the path behind a change that has the fewest arcs from above the root. A place is
  // 2 * point + 1 while the path still lacks its strict arc, and 2 * point after that.
  void find_path(const Change<L>& change, int time, std::vector<Literal<L>>& premises) {
    const Claim& claim = points_.claims[change.reason];
    const auto [from, to] = ends(trail_.pairs[change.pair], claim);
    const int start = 2 * from + claim.strict, goal = 2 * to;
    const Cell* leading = row(nodes_ + to);
    ++searches_;
    near_.assign(1, {start, -1, nullptr});
    far_.clear();
    for (size_t at = 0;; ++at) {
      if (at == near_.size()) near_.swap(far_), far_.clear(), at = 0;
      const Step step = near_[at];
      if (visits_[step.place].search == searches_) continue;
      visits_[step.place] = {searches_, step};
      if (step.place == goal) break;
      this->work += 6 + arcs_[step.place / 2].size();
      for (const Arc& arc : arcs_[step.place / 2]) {
        int lacking = step.place & !arc.strict;
        if ((arc.time > time) | !(leading[arc.to / 64][lacking] & bit(arc.to))) continue;
        (arc.root ? near_ : far_).push_back({2 * arc.to + lacking, step.place, &arc});
      }
    }
    premises.clear();
    for (int place = goal; place != start; place = visits_[place].step.parent) {
      const Arc& arc = *visits_[place].step.arc;
      if (arc.pair < 0 || (arc.root && !trail_.traced)) continue;
      // Only one arc has to be strict.
      const Claim& held = points_.claims[arc.claim];
      bool strict = place % 2 != visits_[place].step.parent % 2;
      int number = points_.number(held.from, held.to, held.backward, strict);
      premises.push_back({arc.pair, without(trail_.algebra.full, points_.claims[number].atoms)});
    }
  }

  const Points<L>& points_;
  const int size_, shift_;
  const size_t nodes_, words_;
  std::vector<int32_t> pair_of_;
  Array<Cell> cells_, scratch_;
  std::vector<uint64_t> watched_;  // the points of the pairs that have labels

  Array<Cell> log_;  // old rows, each followed by its number
  size_t logged_ = 0;
  std::vector<Level> levels_;
  std::vector<uint64_t> saved_at_;  // the epoch in which each row was last logged
  uint64_t epoch_ = 1;
  Array<Hit> hits_;
  std::vector<uint32_t> gaining_;

  std::vector<std::vector<Arc>> arcs_;
  std::vector<int32_t> added_;  // where each arc from above the root starts
  std::vector<Visit> visits_;
  std::vector<Step> near_, far_;
  uint64_t searches_ = 0;
  std::vector<uint8_t> is_explained_;  // by change
  std::vector<std::vector<Literal<L>>> paths_;
};

}  // namespace helly::search
