// Runs every kernel on each SIMD path and thread count against the naive closure, so that the
// sanitizers and the ARM emulator see all of them. The Python tests check meaning more widely.
#include "closure/partial_path_consistency.h"
#include "closure/path_consistency.h"
#include "elimination/completion.h"
#include "elimination/elimination.h"
#include "elimination/hubs.h"
#include "explain/redundancy.h"
#include "explain/walks.h"
#include "graph/strong_components.h"
#include "search/search.h"
#include "tests/fixtures.h"

namespace helly::tests {
namespace {

template <class L>
struct Case {
  const Algebra<L>& algebra;
  Edges<L> edges;
  bool distributive;
  std::vector<L> closure;

  bool closed() const { return !closure.empty(); }
  const L& at(size_t i, size_t j) const { return closure[i * edges.size + j]; }

  void expect(const Matrix<L>& matrix) const {
    for (int i = 0; i < edges.size; ++i) {
      for (int j = 0; j < edges.size; ++j) CHECK(i == j || matrix.get(i, j) == at(i, j));
    }
  }
};

template <class L>
void test_closures(const Case<L>& given, Control& control) {
  const Edges<L>& edges = given.edges;
  Team team(control.threads);
  Matrix<L> matrix(given.algebra, edges.size, edges.size, control);
  matrix.fill(team, control);
  CHECK(given.closed() ==
        (matrix.state(edges, control) < 0 &&
         PathConsistency<L>(given.algebra, matrix, team, control).close(given.distributive)));
  if (given.closed()) given.expect(matrix);
  if (control.threads > 1 || active_simd() != Simd::kPortable) return;

  Triangulation graph = triangulate(edges.size, edges.count, edges.sources, edges.targets, control);
  PartialPathConsistency<L> partial(given.algebra, graph, control);
  bool closed = partial.close(edges, given.distributive, false);
  CHECK(given.distributive ? closed == given.closed() : closed || !given.closed());
  EdgeList<L> found = partial.constraints();
  for (size_t e = 0; given.closed() && e < found.labels.size(); ++e) {
    const L& strongest = given.at(found.sources[e], found.targets[e]);
    CHECK(given.distributive ? found.labels[e] == strongest : within(strongest, found.labels[e]));
  }
}

template <class L>
void test_factor(const Case<L>& given, Factor<L>& factor, Control& control) {
  const Edges<L>& edges = given.edges;
  Array<int32_t> all(edges.size), sources, targets;
  std::iota(all.begin(), all.end(), 0);
  Matrix<L> completed = complete(factor, all.data(), all.size(), control);
  given.expect(completed);

  for (int pair = 0; pair < 140; ++pair) {
    sources.push_back(pair % edges.size), targets.push_back(pair * 7 / 3 % edges.size);
  }
  Climbs<L> climbs(factor);
  Array<L> labels = climbs.strongest(sources.data(), targets.data(), sources.size(), control);
  for (size_t at = 0; at < labels.size(); ++at) {
    CHECK(labels[at] == given.at(sources[at], targets[at]));
  }
  Hubs<L> hubs(factor, 0, control);
  CHECK(hubs.strongest(sources.data(), targets.data(), sources.size(), control) == labels);

  // The cubic test is the weaker proof of need, since it may compose through the fact itself.
  Array<uint8_t> cubic = needed_by_closure(given.algebra, completed, edges, control);
  Array<uint8_t> climbed = needed_by_climbs(factor, climbs, edges, control);
  for (size_t e = 0; e < edges.count; ++e) CHECK(cubic[e] <= climbed[e]);

  L atom{};
  for_each_atom(labels[5], [&](int each) { atom = atom_label<L>(each); });
  CHECK(factor.add(sources[5], atom, targets[5], 1e12));
  CHECK(climbs.strongest(&sources[5], &targets[5], 1, control)[0] == atom);
  factor.undo();
  CHECK(climbs.strongest(&sources[5], &targets[5], 1, control)[0] == labels[5]);
}

template <class L>
void test_elimination(const Case<L>& given, Control& control) {
  const Edges<L>& edges = given.edges;
  EliminationRules rules;
  EliminationRecord<L> record = Elimination<L>(given.algebra, edges, rules, control).run();
  CHECK((record.clash < 0) == given.closed());
  if (!given.closed()) return;
  Array<int32_t> rank(edges.size);
  for (int r = 0; r < edges.size; ++r) rank[record.order.at(r)] = r;
  for (int32_t& neighbour : record.neighbours) neighbour = rank[neighbour];
  Factor<L> factor(given.algebra,
                   {edges.size, record.labels.size(), rank.data(), record.starts.data(),
                    record.neighbours.data(), record.labels.data()},
                   0);
  test_factor(given, factor, control);

  Array<L> walked = Walks<L>(given.algebra, edges, control).relations_from(0, control);
  for (int v = 0; v < edges.size; ++v) CHECK(walked[v] == given.at(0, v));
}

template <class L>
void test_search(const Case<L>& given, const search::Points<L>* points, bool truthful,
                 Control& control) {
  search::Rules<L> rules{given.algebra, points};
  bool consistent = search::decide(rules, given.edges, control);
  CHECK(consistent ? given.closed() : !truthful && !(given.distributive && given.closed()));
  auto atoms = search::refine(rules, given.edges, 0, control);
  CHECK(atoms.has_value() == consistent);
  if (!consistent) return;
  Edges<L> scenario = given.edges;
  scenario.labels = atoms->data();
  for (size_t e = 0; e < scenario.count; ++e) CHECK(within((*atoms)[e], given.edges.labels[e]));
  CHECK(!naive_closure(given.algebra, scenario).empty());
}

// Returns how many cases closed.
template <class L>
int test_width(const World& world, std::vector<std::pair<int, int>> sizes_and_facts) {
  const Algebra<L> algebra(world.define<L>());
  [[maybe_unused]] const search::Points<L> points(algebra, world.coordinates(),
                                                  world.no_later<L>().data());
  std::mt19937 random(1);
  int closed = 0;
  for (auto [size, facts] : sizes_and_facts) {
    for (int kind = 0; kind < 4; ++kind) {
      bool distributive = kind & 1, truthful = kind & 2;
      EdgeList<L> list = planted(world, algebra, size, facts, distributive, 9 * !truthful, random);
      Case<L> given{algebra, list.view(size), distributive,
                    naive_closure(algebra, list.view(size))};
      closed += given.closed();
      for (const std::string& path : simd_paths()) {
        use_simd(path);
        Control control;
        for (int threads : {1, 3}) {
          if (size > 60 && path == "portable" && threads > 1) continue;  // too slow unoptimised
          control.threads = threads;
          test_closures(given, control);
          if (distributive && size <= 70) test_elimination(given, control);
          if constexpr (sizeof(L) == 2) {  // one width: the search is slow to compile
            if (size <= 30) test_search<L>(given, nullptr, truthful, control);
            if (size <= 40 && path == "portable") test_search(given, &points, truthful, control);
          }
        }
      }
    }
  }
  return closed;
}

void test_a_failing_task_stops_the_team() {
  Team team(3);
  bool caught = false;
  try {
    team.run(1000, [](size_t index, int) { return index == 500 ? throw index : void(); });
  } catch (size_t index) {
    caught = index == 500;
  }
  std::atomic<size_t> sum{0};
  team.run(100, [&](size_t index, int) { sum += index; });
  CHECK(caught && sum == 4950);
}

void test_only_cycles_tie_points() {
  Control control;
  int32_t lows[] = {3, 1, 2, 2}, highs[] = {1, 2, 1, 0};
  Array<int32_t> position = order_points(4, 4, lows, highs, control);
  CHECK(position[3] < position[1] && position[1] == position[2] && position[2] < position[0]);
}

}  // namespace
}  // namespace helly::tests

int main() {
  using namespace helly;
  using namespace helly::tests;
  test_a_failing_task_stops_the_team();
  test_only_cycles_tie_points();
  CHECK(test_width<uint8_t>(World(1), {{1, 1}, {9, 14}, {40, 500}, {130, 150}}) >= 8);
  CHECK(test_width<uint16_t>(World(2), {{9, 14}, {24, 300}, {66, 130}}) >= 8);
  CHECK(test_width<Wide<3>>(World(2), {{5, 6}, {10, 25}}) >= 4);
  std::printf("The kernels agree on:");
  for (const std::string& path : simd_paths()) std::printf(" %s", path.c_str());
  std::printf("\n");
}
