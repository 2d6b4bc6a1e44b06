// Propagation by the transitive closure of the order of the objects' points.
//
// Only stated and asked pairs have labels. What holds between the others is a bit in a matrix,
// which costs far less to change than a label with its reason. Reasons are found later, as paths.
//
// Invariant: after each added arc the order is closed, and every label has lost the atoms that the
// order forbids. So an arc that would close a strict cycle has always met an empty label first.
#pragma once

#include "search/points.h"
#include "search/store.h"

namespace helly::search {

// A node is one point of one variable, and an arc is an inequality between two nodes.
template <class L>
class OrderStore final : public Store<L> {
 public:
  OrderStore(Trail<L>& trail, const Points<L>& points, int size)
      : Store<L>(trail),
        points_(points),
        size_(size),
        point_bits_(points.count > 2 ? 2 : points.count - 1),
        nodes_(size << point_bits_),
        words_(divide_up(nodes_, 64)),
        pair_of_(static_cast<size_t>(size) * size, -1),
        cells_(2 * nodes_ * words_, Cell{}),
        scratch_(4 * words_),
        labelled_(nodes_ * words_),
        logged_in_(2 * nodes_),
        hits_(nodes_ * words_ + 1),
        gaining_(2 * nodes_),
        arcs_(nodes_),
        visits_(2 * nodes_) {
    // What holds among an object's own points is what holds between it and an equal object.
    for (const Inequality& own : points.inequalities) {
      if (own.backward || !within(trail.algebra.identity, own.atoms)) continue;
      for (int x = 0; x < size; ++x) {
        int from = node(x, own.from);
        int to = node(x, own.to);
        row(from)[to / 64][own.strict] |= bit_of(to);
        row(nodes_ + to)[from / 64][own.strict] |= bit_of(from);
        if (own.strict) arcs_[from].push_back({to, -1, 0, 0, true, true});
      }
    }
  }

  // Every pair must be named before the first revision.
  int pair(int x, int y) override {
    int32_t& pair = pair_of_[static_cast<size_t>(x) * size_ + y];
    if (pair >= 0) return pair;
    pair = trail_.add_pair(std::min(x, y), std::max(x, y));
    pair_of_[static_cast<size_t>(y) * size_ + x] = pair;
    for (const Inequality& inequality : points_.inequalities) {
      auto [from, to] = ends(trail_.pairs[pair], inequality);
      labelled_[from * words_ + to / 64] |= bit_of(to);
    }
    return pair;
  }

  // Adds an arc for each of the label's strongest inequalities that the order lacks.
  bool revise(int pair) override {
    const Pair<L>& state = trail_.pairs[pair];
    this->work += 16;
    for (auto rest = points_.inequalities_of(state.label); rest; rest &= rest - 1) {
      int number = __builtin_ctz(rest);
      const Inequality& inequality = points_.inequalities[number];
      rest &= ~inequality.implied;
      auto [from, to] = ends(state, inequality);
      if (precedes(from, to, inequality.strict)) continue;
      assert(!precedes(to, from, !inequality.strict) && "no arc closes a strict cycle");
      bool root = trail_.level() == 0;
      if (!root) {
        open_level();
        added_from_.push_back(from);
      }
      int time = root && !trail_.traced ? 0 : trail_.size();
      arcs_[from].push_back(
          {to, pair, time, static_cast<uint8_t>(number), inequality.strict, root});
      size_t hits = close_over_arc(from, to, inequality.strict);
      if (!narrow_labels(hits)) return false;
    }
    return true;
  }

  void undo(int first) override {
    trail_.unwind(first, [](int, const Pair<L>&) {});
    if (is_explained_.size() > static_cast<size_t>(first)) is_explained_.resize(first);
    for (; !levels_.empty() && levels_.back().time > first; levels_.pop_back()) {
      const Level& level = levels_.back();
      const size_t words = words_;
      while (logged_ > level.logged) {
        logged_ -= words + 1;
        const Cell* saved = &log_[logged_];
        Cell* cells = row(saved[words][0]);
        for (size_t w = 0; w < words; ++w) cells[w] = saved[w];
      }
      assert(logged_ == level.logged);
      for (; added_from_.size() > level.added; added_from_.pop_back()) {
        assert(!arcs_[added_from_.back()].back().root);
        arcs_[added_from_.back()].pop_back();
      }
    }
    ++epoch_;
  }

  size_t bytes() const override { return log_.size() * sizeof(Cell); }

  // The atoms that satisfy the inequality behind a change.
  const L& allowed(const Change<L>& change) const {
    return points_.inequalities[change.reason].atoms;
  }

  // The lost atoms that led to the change at `time`. They are kept for as long as the change is,
  // which the conflict is not.
  const std::vector<Literal<L>>& premises(const Change<L>& change, int time) {
    assert(change.cause == Cause::kOrder);
    if (premises_.size() <= static_cast<size_t>(time)) premises_.resize(trail_.size() + 1);
    is_explained_.resize(trail_.size() + 1);
    if (!is_explained_[time]) find_premises(change, time, premises_[time]);
    is_explained_[time] = time < trail_.size();
    return premises_[time];
  }

 private:
  using Store<L>::trail_;
  using Inequality = typename Points<L>::Inequality;
  // For 64 nodes: [0] which are no earlier than a row's node, and [1] which are later. The rows
  // from nodes_ on hold the reverse order.
  using Cell = uint64_t __attribute__((vector_size(16)));

  struct Arc {
    int32_t to;
    int32_t pair;  // whose label states it, or -1 within an object
    int32_t time;
    uint8_t inequality;
    bool strict, root;
  };
  // Where a level that has added arcs began.
  struct Level {
    int level, time;
    size_t logged, added;
  };
  // The new bits in one word of a row that may narrow a label.
  struct Hit {
    uint32_t from, word;
    uint64_t bits;
  };
  // In the search for a path, a place is 2 * node + 1 while the path still lacks its strict arc,
  // and 2 * node after that.
  struct Step {
    int32_t place, parent;
    const Arc* arc;
  };
  struct Visit {
    uint64_t search;
    Step step;
  };

  int node(int variable, int point) const { return variable << point_bits_ | point; }
  Cell* row(size_t node) { return &cells_[node * words_]; }

  bool precedes(unsigned from, unsigned to, bool strictly) {
    return row(from)[to / 64][strictly] & bit_of(to);
  }

  std::pair<int, int> ends(const Pair<L>& pair, const Inequality& inequality) const {
    return {node(inequality.backward ? pair.target : pair.source, inequality.from),
            node(inequality.backward ? pair.source : pair.target, inequality.to)};
  }

  bool assign(int pair, const L& label, Cause cause, int reason) override {
    if (!trail_.record(pair, label, cause, reason)) return false;
    trail_.enqueue(pair);
    return true;
  }

  void open_level() {
    if (!levels_.empty() && levels_.back().level == trail_.level()) return;
    levels_.push_back({trail_.level(), trail_.size(), logged_, added_from_.size()});
    ++epoch_;
  }

  // Lists the nodes that `near` reaches in a way that `far` does not, as 2 * node + strictness.
  size_t list_gains(const Cell* near, const Cell* far, bool strict, uint32_t* list) const {
    size_t count = 0;
    for (size_t w = 0; w < words_; ++w) {
      uint64_t strictly = near[w][!strict];
      uint64_t gains = (near[w][0] & ~far[w][0]) | (strictly & ~far[w][1]);
      for (; gains; gains &= gains - 1) {
        int at = __builtin_ctzll(gains);
        list[count++] = static_cast<uint32_t>(2 * (64 * w + at) + (strictly >> at & 1));
      }
    }
    return count;
  }

  // Makes all that precedes `from` precede all that follows `to`. Returns the number of hits.
  size_t close_over_arc(size_t from, size_t to, bool strict) {
    uint32_t* before = gaining_.data();
    uint32_t* after = before + nodes_;
    size_t before_count = list_gains(row(nodes_ + from), row(nodes_ + to), strict, before);
    size_t after_count = list_gains(row(to), row(from), strict, after);
    size_t rows = before_count + after_count;
    size_t log_size = logged_ + (rows + 1) * (words_ + 1);
    if (log_.size() < log_size) log_.resize(2 * log_size);
    this->work += 16 + rows * (2 + words_) / 2;
    unite_rows<false>(row(nodes_ + from), nodes_, after, after_count);
    size_t hits = unite_rows<true>(row(to), 0, before, before_count);
    assert(precedes(from, to, strict));
    return hits;
  }

  // Adds a row to the listed ones, and logs each of those the first time in a level. Log entries
  // and hits are always written, and only counted if they are wanted, so that there is no branch.
  template <bool ListHits>
  size_t unite_rows(const Cell* source, size_t first_row, const uint32_t* list, size_t count) {
    const size_t words = words_;
    const uint64_t epoch = epoch_;
    const bool logging = trail_.level() > 0;
    Cell* added = scratch_.data();  // the source as it is, and then as seen through a strict arc
    Cell* saved = &log_[logged_];
    Hit* hit = hits_.data();
    for (size_t w = 0; w < words; ++w) {
      added[w] = source[w];
      added[words + w] = Cell{source[w][0], source[w][0]};
    }
    while (count--) {
      const uint32_t node = list[count] / 2;
      const Cell* more = added + list[count] % 2 * words;
      const uint64_t* labelled = &labelled_[node * words];
      Cell* cells = row(first_row + node);
      for (size_t w = 0; w < words; ++w) {
        Cell old = cells[w];
        Cell gained = more[w] & ~old;
        saved[w] = old;
        cells[w] = old | gained;
        if constexpr (ListHits) {
          uint64_t bits = (gained[0] | gained[1]) & labelled[w];
          *hit = {node, static_cast<uint32_t>(w), bits};
          hit += bits != 0;
        }
      }
      saved[words] = Cell{first_row + node, 0};
      const bool first_change = std::exchange(logged_in_[first_row + node], epoch) != epoch;
      saved += (logging & first_change) * (words + 1);
    }
    logged_ = saved - log_.data();
    return hit - hits_.data();
  }

  // Takes from labels the atoms that the hits forbid. False on a conflict.
  bool narrow_labels(size_t hits) {
    this->work += 6 * hits;
    const unsigned point_mask = (1 << point_bits_) - 1;
    for (size_t at = 0; at < hits; ++at) {
      const Hit hit = hits_[at];
      const uint64_t strictly = row(hit.from)[hit.word][1];
      for (uint64_t bits = hit.bits; bits; bits &= bits - 1) {
        unsigned to = 64 * hit.word + __builtin_ctzll(bits);
        size_t x = hit.from >> point_bits_;
        size_t y = to >> point_bits_;
        int pair = pair_of_[x * size_ + y];
        assert(pair >= 0);
        int number =
            points_.number(hit.from & point_mask, to & point_mask, x > y, strictly & bit_of(to));
        const L& atoms = points_.inequalities[number].atoms;
        const L old = trail_.pairs[pair].label;
        if (within(old, atoms)) continue;
        const L label = meet(old, atoms);
        if (!trail_.record(pair, label, Cause::kOrder, number)) return false;
        // The order learns something only from a label that was not convex. That is cheap to
        // test where hulls are tabulated.
        if (!kNarrow<L> || points_.hull(label) != meet(points_.hull(old), atoms)) {
          trail_.enqueue(pair);
        }
      }
    }
    return true;
  }

  // Finds the path with the fewest arcs from above the root, among the arcs up to `time`, and
  // leaves it in visits_. Arcs of the root are free, so they stay in the current layer.
  void find_path(int start, int goal, int time) {
    const Cell* leads_to_goal = row(nodes_ + goal / 2);
    ++searches_;
    layer_.assign(1, {start, -1, nullptr});
    next_layer_.clear();
    for (size_t at = 0;; ++at) {
      if (at == layer_.size()) {
        assert(!next_layer_.empty() && "the order holds only what its arcs imply");
        layer_.swap(next_layer_);
        next_layer_.clear();
        at = 0;
      }
      const Step step = layer_[at];
      if (visits_[step.place].search == searches_) continue;
      visits_[step.place] = {searches_, step};
      if (step.place == goal) return;
      this->work += 6 + arcs_[step.place / 2].size();
      for (const Arc& arc : arcs_[step.place / 2]) {
        int lacking = step.place & !arc.strict;
        if ((arc.time > time) | !(leads_to_goal[arc.to / 64][lacking] & bit_of(arc.to))) continue;
        (arc.root ? layer_ : next_layer_).push_back({2 * arc.to + lacking, step.place, &arc});
      }
    }
  }

  void find_premises(const Change<L>& change, int time, std::vector<Literal<L>>& premises) {
    const Inequality& implied = points_.inequalities[change.reason];
    const auto [from, to] = ends(trail_.pairs[change.pair], implied);
    const int start = 2 * from + implied.strict;
    const int goal = 2 * to;
    find_path(start, goal, time);
    premises.clear();
    for (int place = goal; place != start; place = visits_[place].step.parent) {
      const Arc& arc = *visits_[place].step.arc;
      if (arc.pair < 0 || (arc.root && !trail_.traced)) continue;
      // Only one arc has to be strict.
      const Inequality& held = points_.inequalities[arc.inequality];
      bool strict = place % 2 != visits_[place].step.parent % 2;
      int number = points_.number(held.from, held.to, held.backward, strict);
      L lost = without(trail_.algebra.full, points_.inequalities[number].atoms);
      premises.push_back({arc.pair, lost});
    }
  }

  const Points<L>& points_;
  const int size_;
  const int point_bits_;  // the low bits of a node say which of its variable's points it is
  const size_t nodes_, words_;
  std::vector<int32_t> pair_of_;  // [variable][variable], or -1
  Array<Cell> cells_, scratch_;
  std::vector<uint64_t> labelled_;  // [node][word]: the nodes that it shares a label with

  Array<Cell> log_;  // old rows, each followed by its number
  size_t logged_ = 0;
  std::vector<Level> levels_;
  std::vector<uint64_t> logged_in_;  // by row: the epoch in which it was last logged
  uint64_t epoch_ = 1;               // advances whenever the level does or goes back
  Array<Hit> hits_;
  std::vector<uint32_t> gaining_;

  std::vector<std::vector<Arc>> arcs_;  // by node, oldest first
  std::vector<int32_t> added_from_;     // the node where each arc from above the root starts
  std::vector<Visit> visits_;           // by place
  std::vector<Step> layer_, next_layer_;
  uint64_t searches_ = 0;
  std::vector<uint8_t> is_explained_;              // by change
  std::vector<std::vector<Literal<L>>> premises_;  // by change
};

}  // namespace helly::search
