// An elimination order with little fill, by approximate minimum degree (Amestoy, Davis and Duff,
// SIAM J. Matrix Anal. Appl. 1996).
//
// It works on the quotient graph: the clique that a vertex leaves is kept as one list of members,
// under that vertex's number, so memory does not grow with the fill. A degree is then only an upper
// bound, because a vertex's cliques may overlap.
#pragma once

#include <cassert>
#include <cmath>

#include "base/array.h"
#include "base/control.h"

namespace helly {

using VertexLists = std::vector<std::vector<int32_t>>;
constexpr const char* kTriangulating = "triangulating";

template <class Test>
void keep_if(std::vector<int32_t>& items, Test test) {
  items.erase(std::remove_if(items.begin(), items.end(), [&](int item) { return !test(item); }),
              items.end());
}

class MinimumDegree {
 public:
  explicit MinimumDegree(const VertexLists& neighbours)
      : size_(static_cast<int>(neighbours.size())),
        adjacent_(neighbours),
        cliques_(size_),
        members_(size_),
        buckets_(size_ + 1),
        degree_(size_),
        newest_clique_(size_, -1),
        outside_(size_),
        outside_of_(size_, -1),
        removed_(size_) {}

  Array<int32_t> order(Control& control) {
    const std::vector<int32_t> hubs = set_hubs_aside();
    for (int v = size_ - 1; v >= 0; --v) {
      keep_if(adjacent_[v], [&](int w) { return !removed_[w]; });
      if (!removed_[v]) enqueue(v, static_cast<int>(adjacent_[v].size()));
    }
    while (order_.size() + hubs.size() < static_cast<size_t>(size_)) {
      while (buckets_[lowest_].empty()) ++lowest_;
      int v = buckets_[lowest_].back();
      buckets_[lowest_].pop_back();
      if (removed_[v] || degree_[v] != lowest_) continue;  // a stale entry
      control.tick(16 * (lowest_ + 1), kTriangulating, static_cast<double>(order_.size()) / size_);
      eliminate(v);
    }
    order_.insert(order_.end(), hubs.begin(), hubs.end());
    assert(order_.size() == static_cast<size_t>(size_));
    return std::move(order_);
  }

 private:
  // A hub would be scanned once for each of its neighbours, and would come last anyway.
  std::vector<int32_t> set_hubs_aside() {
    const double hub_degree = 16 + 10 * std::sqrt(size_);
    std::vector<int32_t> hubs;
    for (int v = 0; v < size_; ++v) {
      if (adjacent_[v].size() <= hub_degree) continue;
      hubs.push_back(v);
      removed_[v] = true;
    }
    return hubs;
  }

  void enqueue(int v, int degree) {
    assert(degree >= 0 && degree <= size_);
    degree_[v] = degree;
    buckets_[degree].push_back(v);
    lowest_ = std::min(lowest_, degree);
  }

  void remove(int v) {
    assert(!removed_[v]);
    removed_[v] = true;
    order_.push_back(v);
  }

  void eliminate(int v) {
    remove(v);
    form_clique(v);
    count_outside(v);
    std::vector<int32_t>& clique = members_[v];
    for (int w : clique) {
      keep_if(adjacent_[w], [&](int u) { return !removed_[u] && newest_clique_[u] != v; });
      keep_if(cliques_[w], [&](int c) { return outside_[c] > 0; });
      // With no neighbour outside the new clique, it goes at once and adds no fill.
      if (adjacent_[w].empty() && cliques_[w].empty()) remove(w);
    }
    keep_if(clique, [&](int w) { return !removed_[w]; });
    for (int w : clique) {
      size_t bound = adjacent_[w].size() + clique.size() - 1;
      for (int c : cliques_[w]) bound += outside_[c];
      cliques_[w].push_back(v);
      bound = std::min({bound, degree_[w] + clique.size(), size_ - order_.size()});
      if (static_cast<int>(bound) != degree_[w]) enqueue(w, static_cast<int>(bound));
    }
  }

  // The new clique absorbs v's neighbours and all the cliques that v was in.
  void form_clique(int v) {
    std::vector<int32_t>& clique = members_[v];
    auto absorb = [&](std::vector<int32_t>& list) {
      for (int w : list) {
        if (removed_[w] || newest_clique_[w] == v) continue;
        newest_clique_[w] = v;
        clique.push_back(w);
      }
      std::vector<int32_t>().swap(list);
    };
    absorb(adjacent_[v]);
    for (int c : cliques_[v]) absorb(members_[c]);
  }

  // For each older clique that meets v's, counts its members outside v's.
  void count_outside(int v) {
    for (int w : members_[v]) {
      for (int c : cliques_[w]) {
        if (outside_of_[c] != v) {
          outside_of_[c] = v;
          outside_[c] = static_cast<int>(members_[c].size());
        }
        --outside_[c];
      }
    }
  }

  int size_;
  int lowest_ = 0;        // no bucket below this one has an entry
  VertexLists adjacent_;  // by vertex: the neighbours that share no clique with it
  VertexLists cliques_;   // by vertex
  VertexLists members_;   // by clique
  VertexLists buckets_;   // by degree
  std::vector<int32_t> degree_;
  std::vector<int32_t> newest_clique_;  // by vertex
  std::vector<int32_t> outside_;        // by clique c: its members outside clique outside_of_[c]
  std::vector<int32_t> outside_of_;
  std::vector<uint8_t> removed_;
  Array<int32_t> order_;
};

}  // namespace helly
