#include "graph/triangulation.h"

#include <cmath>
#include <vector>

namespace helly {
namespace {

using Lists = std::vector<std::vector<int32_t>>;
constexpr const char* kStage = "triangulating";

template <class Test>
void keep_if(std::vector<int32_t>& items, Test test) {
  items.erase(std::remove_if(items.begin(), items.end(), [&](int item) { return !test(item); }),
              items.end());
}

// Eliminates on the quotient graph: the clique that a vertex leaves is kept as one list of members.
class MinimumDegree {
 public:
  explicit MinimumDegree(const Lists& neighbours)
      : size_(static_cast<int>(neighbours.size())),
        adjacent_(neighbours),
        cliques_(size_),
        members_(size_),
        buckets_(size_ + 1),
        degree_(size_),
        seen_(size_, -1),
        outside_(size_),
        counted_(size_, -1),
        gone_(size_) {}

  Array<int32_t> order(Control& control) {
    // A hub would be scanned once for each of its neighbours, and would come last anyway.
    std::vector<int32_t> hubs;
    for (int v = 0; v < size_; ++v) {
      if (adjacent_[v].size() > 16 + 10 * std::sqrt(size_)) hubs.push_back(v), gone_[v] = true;
    }
    for (int v = size_ - 1; v >= 0; --v) {
      keep_if(adjacent_[v], [&](int w) { return !gone_[w]; });
      if (!gone_[v]) enqueue(v, static_cast<int>(adjacent_[v].size()));
    }
    while (order_.size() + hubs.size() < static_cast<size_t>(size_)) {
      while (buckets_[lowest_].empty()) ++lowest_;
      int v = buckets_[lowest_].back();
      buckets_[lowest_].pop_back();
      if (gone_[v] || degree_[v] != lowest_) continue;
      control.tick(16 * (lowest_ + 1), kStage, static_cast<double>(order_.size()) / size_);
      eliminate(v);
    }
    order_.insert(order_.end(), hubs.begin(), hubs.end());
    return std::move(order_);
  }

 private:
  void enqueue(int v, int degree) {
    buckets_[degree_[v] = degree].push_back(v);
    lowest_ = std::min(lowest_, degree);
  }

  void remove(int v) {
    gone_[v] = true;
    order_.push_back(v);
  }

  void eliminate(int v) {
    remove(v);
    std::vector<int32_t>& clique = members_[v];
    auto absorb = [&](std::vector<int32_t>& list) {
      for (int w : list) {
        if (!gone_[w] && seen_[w] != v) seen_[w] = v, clique.push_back(w);
      }
      std::vector<int32_t>().swap(list);
    };
    absorb(adjacent_[v]);
    for (int c : cliques_[v]) absorb(members_[c]);

    for (int w : clique) {
      for (int c : cliques_[w]) {
        if (counted_[c] != v) counted_[c] = v, outside_[c] = static_cast<int>(members_[c].size());
        --outside_[c];
      }
    }
    for (int w : clique) {
      keep_if(adjacent_[w], [&](int u) { return !gone_[u] && seen_[u] != v; });
      keep_if(cliques_[w], [&](int c) { return outside_[c] > 0; });
      // With no neighbour outside the new clique, it goes at once and adds no fill.
      if (adjacent_[w].empty() && cliques_[w].empty()) remove(w);
    }
    keep_if(clique, [&](int w) { return !gone_[w]; });
    for (int w : clique) {
      size_t bound = adjacent_[w].size() + clique.size() - 1;
      for (int c : cliques_[w]) bound += outside_[c];
      cliques_[w].push_back(v);
      bound = std::min({bound, degree_[w] + clique.size(), size_ - order_.size()});
      if (static_cast<int>(bound) != degree_[w]) enqueue(w, static_cast<int>(bound));
    }
  }

  int size_, lowest_ = 0;
  Lists adjacent_, cliques_, members_, buckets_;
  std::vector<int32_t> degree_, seen_;
  std::vector<int32_t> outside_, counted_;  // a clique's members outside the newest, and as of when
  std::vector<uint8_t> gone_;
  Array<int32_t> order_;
};

// The later neighbours of v are its own and those of its children in the elimination tree.
void add_fill(const Lists& neighbours, Triangulation& graph, Control& control) {
  int size = static_cast<int>(neighbours.size());
  std::vector<int32_t> first_child(size, -1), sibling(size), seen(size, -1), row;
  graph.starts.assign(1, 0);
  for (int v = 0; v < size; ++v) {
    row.clear();
    auto add = [&](int w) {
      if (w > v && seen[w] != v) seen[w] = v, row.push_back(w);
    };
    for (int child = first_child[v]; child >= 0; child = sibling[child]) {
      for (int64_t e = graph.starts[child]; e < graph.starts[child + 1]; ++e) add(graph.later[e]);
    }
    for (int w : neighbours[graph.order[v]]) add(graph.rank[w]);
    if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
    if (graph.later.size() + row.size() > graph.later.capacity()) {
      control.reserve(2.0 * sizeof(int32_t) * (graph.later.size() + row.size()));
    }
    graph.later.insert(graph.later.end(), row.begin(), row.end());
    graph.starts.push_back(static_cast<int64_t>(graph.later.size()));
    graph.triangles += 0.5 * row.size() * (row.size() - 1.0);
    if (!row.empty()) sibling[v] = std::exchange(first_child[row[0]], v);
    control.tick(4 * row.size() + 4, kStage, static_cast<double>(v) / size);
  }
}

}  // namespace

Triangulation triangulate(int size, size_t count, const int32_t* sources, const int32_t* targets,
                          Control& control) {
  control.reserve(250.0 * size + 24.0 * count);
  Lists neighbours(size);
  for (size_t e = 0; e < count; ++e) {
    if (sources[e] == targets[e]) continue;
    neighbours[sources[e]].push_back(targets[e]);
    neighbours[targets[e]].push_back(sources[e]);
    control.tick(8, kStage);
  }
  std::vector<int32_t> seen(size, -1);
  for (int v = 0; v < size; ++v) {
    keep_if(neighbours[v], [&](int w) { return std::exchange(seen[w], v) != v; });
    control.tick(neighbours[v].size(), kStage);
  }
  Triangulation graph;
  graph.order = MinimumDegree(neighbours).order(control);
  graph.rank.resize(size);
  for (int v = 0; v < size; ++v) graph.rank[graph.order[v]] = v;
  add_fill(neighbours, graph, control);
  return graph;
}

}  // namespace helly
