// What variable elimination may do, and what it leaves behind.
#pragma once

#include <limits>

#include "algebra/algebra.h"
#include "base/edges.h"

namespace helly {

constexpr const char* kEliminating = "eliminating variables";

struct EliminationRules {
  Classes subalgebras = kDistributive;  // a variable goes when its labels lie in one of these
  bool chains = true;                   // or, if set, when it has at most two neighbours
  bool uniform = false;                 // all labels are known to lie in one subalgebra
  const int32_t* kept = nullptr;        // variables that must stay
  size_t kept_count = 0;
  double budget = std::numeric_limits<double>::infinity();  // in compositions

  // Whether a variable with these labels may go.
  template <class L>
  bool allow(const Algebra<L>& algebra, const L* labels, int degree) const {
    if (uniform || (chains && degree <= 2)) return true;
    return algebra.shared_classes(labels, degree, subalgebras) != 0;
  }
};

template <class L>
struct EliminationRecord {
  int clash = -1;        // a variable at which a label became empty
  bool gave_up = false;  // the work passed the budget
  double work = 0;

  // Variable order[r] went with the entries starts[r] to starts[r + 1] - 1: its neighbours at that
  // time, and its labels to them.
  Array<int32_t> order;
  Array<int64_t> starts{0};
  Array<int32_t> neighbours;
  Array<L> labels;

  EdgeList<L> core;  // among the variables that stayed; any scenario of it extends to all

  bool stopped() const { return clash >= 0 || gave_up; }

  void add(int v, const int32_t* its_neighbours, const L* its_labels, int degree) {
    assert(!stopped());
    assert(!std::count(its_neighbours, its_neighbours + degree, v));
    size_t first = neighbours.size();
    neighbours.resize(first + degree);
    labels.resize(first + degree);
    std::copy_n(its_neighbours, degree, neighbours.data() + first);
    std::copy_n(its_labels, degree, labels.data() + first);
    order.push_back(v);
    starts.push_back(static_cast<int64_t>(first + degree));
  }

  void spend(double compositions, const EliminationRules& rules) {
    work += compositions;
    gave_up = work > rules.budget;
  }
};

}  // namespace helly
