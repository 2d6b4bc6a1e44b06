"""When one method takes over from another, and how much work each may do first.

Every number with which Python chooses a method or sets a budget is here, to be tuned in one place.
Changing one can change the time, the method reported, and which of several right answers is
given. It cannot make an answer wrong, and the tests force the choices both ways to show that.

The reasons are estimates, not measurements. Each entry ends with the groups in
``benchmarks/groups`` that time it:

- "Benchmark: G" means that G has networks on both sides of the choice.
- "One side: G" means that all of G's networks fall on the same side. G shows when a change moves
  the choice past them, but not where it is best placed.
- "No benchmark" means that the number is a judgement that no group tests.

``size`` counts variables and ``facts`` counts facts. Elimination's budgets count compositions.
"""

from __future__ import annotations

# Consistency

# Up to this many variables, the row kernel is done before another method is set up.
# Benchmark: growth.
SMALL_CORE = 400


def mostly_unmentioned(size: int, facts: int) -> bool:
    """Whether variables with no fact would take more memory than the facts. No benchmark."""
    return size > 4 * facts + 1_000_000


def too_dense_to_eliminate(size: int, facts: int) -> bool:
    """Whether a network that is only tractable would lose too few variables to repay the try.

    A variable goes only if all its labels are distributive. One side: growth, consistency.
    """
    return facts > 6 * size


def elimination_before_points(size: int, facts: int) -> float:
    """Elimination's budget where ordering the points, in linear time, would decide too.

    Elimination is tried first because queries reuse it. A very thin network seldom fills up, so
    it gets more. Benchmark: consistency, growth, scale.
    """
    per_fact = 60 if facts < 3 * size else 12
    return 2e5 + per_fact * facts


def worth_triangulating(size: int, facts: int) -> bool:
    """Whether a core is large and sparse enough that it may have few triangles. No benchmark."""
    return size > SMALL_CORE and 40 * facts < size**2


def few_triangles(size: int, triangles: float) -> bool:
    """Whether partial path consistency beats the row kernel, which visits all n^3 / 6 triangles.

    It is taken to spend a hundred times as long on each. No benchmark.
    """
    return 600 * triangles < size**3


# Closure

# Up to this many variables, a sparse closure is read off an elimination. That may complete whole
# columns, which grow with n^2 as the triangulation does not. No benchmark.
MOST_VARIABLES_COMPLETED = 4000
# So many facts usually show that no class holds a closure, before all are read. One side: closure.
FACTS_SAMPLED_FOR_A_CLASS = 256
# Fewer facts than this are intersected without counting their distributive labels. No benchmark.
FEW_FACTS = 256


def mostly_distributive(distributive: int, facts: int) -> bool:
    """Whether enough labels are distributive for a distributive method to be worth a try.

    One side: closure.
    """
    return 2 * distributive > facts


def sparse_enough_to_eliminate(size: int, facts: int) -> bool:
    """Whether elimination and completion may close a network sooner than a sweep of all pairs.

    Benchmark: closure.
    """
    return size < 64 or 16 * facts < size**2


def elimination_before_sweep(size: int) -> float:
    """Elimination's budget in a closure: a small share of the sweep that follows if it fills up.

    One side: closure.
    """
    return 1e5 + size**3 / 800


# Strongest relations of a distributive network. These costs count steps of a climb, each taken to
# be as long as a row operation on 128 bytes.

# The cost of a climb is estimated from this many pairs. One side: index.
CLIMBS_SAMPLED = 16
# Up to this many pairs, the estimate would cost too large a share of the answer. Benchmark: index.
FEW_CLIMBS = 4 * CLIMBS_SAMPLED
# The most entries that the climbs of all variables may take in memory together. One side: index.
MOST_HUBS = 1 << 27


def elimination_before_walks(facts: int, targets: int) -> float:
    """Elimination's budget where one traversal per target would answer too.

    It is a good deal more than the traversals cost, because later queries reuse it. No benchmark.
    """
    return 3e7 + 20.0 * facts * targets


def row_operation(columns: int, label_bytes: int) -> float:
    """One row operation. Labels of over two bytes have no vector path. One side: explain."""
    return columns + 64 if label_bytes > 2 else 2 + columns * label_bytes / 128


def completion(size: int, entries: int, columns: int, label_bytes: int) -> float:
    """Some whole columns: row operations for each entry and variable. Benchmark: explain."""
    return (entries + size) * row_operation(columns, label_bytes)


def shared_climbs(size: int, entries: int, pairs: int, reach: float) -> float:
    """All variables' climbs, of ``reach`` variables each, and then one merge per pair.

    Three steps of a merge count as one of a climb. Benchmark: explain, index.
    """
    return reach * (entries + size + 3 * pairs) / 3


def columns_per_batch(size: int, label_bytes: int) -> int:
    """Whole vectors of 64 columns, in about 64 MB. One side: explain."""
    return 64 * max(1, (1 << 26) // (64 * size * label_bytes))


# Strongest relations of other networks. No benchmark, for any of these.

# One search takes this many variables whole, so cutting the network down further gains nothing.
SMALL_SEARCH = 150
# Up to this many pairs go straight to one search: bounds and halving cost several eliminations.
FEW_PAIRS = 8
# Each solution tried as a lower bound costs an elimination, and confirms fewer pairs than the last.
SOLUTIONS_TRIED = 3


def worth_bounding(size: int, core: int, pairs: int) -> bool:
    """Whether distributive bounds may settle most pairs: at least half the variables are easy."""
    return pairs > FEW_PAIRS and 2 * core <= size


def worth_halving(size: int, core: int, pairs: int) -> bool:
    """Whether it is the asked pairs, and not the hard core, that keep ``size`` variables."""
    return pairs > FEW_PAIRS and size > 1.5 * core + SMALL_SEARCH


def too_large_to_search(size: int, pairs: int) -> bool:
    """Whether one linear check per atom beats setting up a search on a triangulation."""
    return size > 1500 + pairs


# Conflicts

# After the first clash of walks, this many steps go on looking for a shorter one, from at most
# this many other variables. One side: explain.
SHORTENING_STEPS = 3e5
SHORTENING_STARTS = 2000
# A conflict of a triangle or less is short enough. One side: explain.
SHORT_CONFLICT = 3
# A network of more variables is cut down to the region of its clash before a search. No benchmark.
MOST_VARIABLES_REFUTED_WHOLE = 300
# A refutation of fewer facts often needs fewer still, so it is repeated. No benchmark.
REFUTATION_ROUNDS = 3
# Past these, a chain of steps would be too long to read, and the facts are better shown alone.
# No benchmark.
MOST_PROOF_COMPOSITIONS = 200_000
MOST_NESTED_CASES = 4


def first_stride(chains: int) -> int:
    """How many chains to drop at once at first, which pays if most are idle. One side: explain."""
    return max(1, chains // 8)


# Redundant facts


def worth_bounding_facts(distributive: int, facts: int) -> bool:
    """Whether the bounds, which settle only distributive facts, reach half. One side: explain."""
    return 2 * distributive >= facts


def elimination_before_testing(facts: int) -> float:
    """Elimination's budget for the bounds. It is large, as each fact is otherwise tested alone.

    One side: explain.
    """
    return 1e9 + 100 * facts


def needed_by_closure(size: int, entries: int, label_bytes: int) -> float:
    """Completing all columns, then a row operation per pair: the cubic test. Benchmark: explain."""
    per_pair = row_operation(size, label_bytes)
    return completion(size, entries, size, label_bytes) + size * size * per_pair / 2


def needed_by_climbs(size: int, facts: int, climbs: float) -> float:
    """Each fact's climbs, and a step for each other fact at its variable. Benchmark: explain."""
    return climbs + facts**2 / size


def walk_steps_per_fact(doubtful: int) -> float:
    """The doubtful facts share one budget, and each gets enough for a short walk. No benchmark."""
    return max(2e4, 1e9 / (doubtful + 1))


# Adding facts


def elimination_before_rechecking(facts: int) -> float:
    """Elimination's budget where each added fact would otherwise cost a check. One side: index."""
    return 1e8 + 100 * facts


def revision_before_eliminating(entries: int) -> float:
    """The budget for taking in one fact. Past it, eliminating again costs less. One side: index."""
    return 1e5 + entries


def spare_variables(size: int) -> int:
    """Room for new variables. It grows with the network, so it seldom runs out. No benchmark."""
    return 64 + size // 4


# Repair. No benchmark, for any of these: explain repairs only one small network.

# Each conflict costs a check of the facts, so a network of more is partitioned first.
MOST_FACTS_UNPARTITIONED = 20_000
# A part is large enough to hold short conflicts, and small enough to check once for each.
FACTS_PER_PART = 2000
# Each ring of the parts' growth is a pass over the facts, and a long chain would need thousands.
MOST_RINGS = 24
# Past this many conflicts, only those that the solver names are gathered, to bound the memory.
MOST_CONFLICTS = 300_000
# A fractional hitting set is rounded once at each of these shares.
ROUNDING_SHARES = 0.49, 0.99, 0.6, 0.3, 0.01
# A rounding of up to this many times the best repair's weight may still show useful conflicts.
WORTH_TRYING = 1.05
# Cuts are added before any branching, for so many rounds at most. A longer one slows each node.
CUT_ROUNDS = 20
LONGEST_CUT = 300
# The shares of the overtime that go to finishing the latest hitting set, and to any one check.
OVERTIME_TO_FINISH = 0.5
OVERTIME_PER_CHECK = 0.25


def overtime(facts: int) -> float:
    """Seconds past the time limit, to make the repair so far consistent and maximal."""
    return 1.0 + 5e-6 * facts


def worth_listing_squares(triangles: int, squares: int) -> bool:
    """Whether a fact's triangles are too few to tell it from its neighbours, and squares few."""
    return triangles < 8 and squares <= 2500
