// Calculi derived from concrete objects, random networks, and a naive closure as the specification.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <map>
#include <random>
#include <set>

#include "algebra/algebra.h"
#include "base/edges.h"

#define CHECK(condition) \
  ((condition) ? void()  \
               : (std::printf("%s:%d: %s\n", __FILE__, __LINE__, #condition), std::exit(1)))

namespace helly::tests {

// Points (one coordinate) or intervals (two) on a short line, and the atom between any two.
class World {
 public:
  explicit World(int coordinates) {
    for (int start = 0; start < 6; ++start) {
      if (coordinates == 1) objects_.push_back({start});
      for (int end = start + 1; coordinates == 2 && end < 6; ++end)
        objects_.push_back({start, end});
    }
    for (int a = 0; a < size(); ++a) {
      for (int b = 0; b < size(); ++b) atoms_.emplace(signs(a, b), static_cast<int>(atoms_.size()));
    }
  }

  int size() const { return static_cast<int>(objects_.size()); }
  int atom(int a, int b) const { return atoms_.at(signs(a, b)); }

  int coordinates() const { return static_cast<int>(objects_[0].size()); }

  // For each coordinate of one object and of another, the atoms in which the first is no later.
  template <class L>
  std::vector<L> no_later() const {
    int count = coordinates();
    std::vector<L> table(count * count);
    for (int a = 0; a < size(); ++a) {
      for (int b = 0; b < size(); ++b) {
        for (int at = 0; at < count * count; ++at) {
          if (objects_[a][at / count] <= objects_[b][at % count])
            table[at] |= atom_label<L>(atom(a, b));
        }
      }
    }
    return table;
  }

  // Its one class, both distributive and tractable, is the closure of the atoms.
  template <class L>
  Definition<L> define() const {
    int atoms = static_cast<int>(atoms_.size());
    Definition<L> definition{atoms,
                             std::vector<int>(atoms),
                             std::vector<L>(atoms * atoms),
                             atom_label<L>(atom(0, 0)),
                             {}};
    for (int a = 0; a < size(); ++a) {
      for (int b = 0; b < size(); ++b) {
        definition.converses[atom(a, b)] = atom(b, a);
        for (int c = 0; c < size(); ++c) {
          definition.table[atom(a, b) * atoms + atom(b, c)] |= atom_label<L>(atom(a, c));
        }
      }
    }
    Algebra<L> algebra(definition);
    std::vector<L> members;
    auto include = [&](L label) {
      if (label && !std::count(members.begin(), members.end(), label)) members.push_back(label);
    };
    for (int atom = 0; atom < atoms; ++atom) include(atom_label<L>(atom));
    for (size_t i = 0; i < members.size(); ++i) {
      for (size_t j = 0; j <= i; ++j) {
        include(algebra.compose(members[i], members[j]));
        include(algebra.compose(members[j], members[i]));
        include(meet(members[i], members[j]));
      }
    }
    definition.classes.resize(kFirstTractable + 1);
    definition.classes.front() = definition.classes.back() = members;
    return definition;
  }

 private:
  int signs(int a, int b) const {
    int code = 0;
    for (int x : objects_[a]) {
      for (int y : objects_[b]) code = 3 * code + (x >= y) + (x > y);
    }
    return code;
  }

  std::vector<std::vector<int>> objects_;
  std::map<int, int> atoms_;
};

// Facts that hold of hidden objects, but for the last `lies`, which may not.
template <class L>
EdgeList<L> planted(const World& world, const Algebra<L>& algebra, int size, int facts,
                    bool distributive, int lies, std::mt19937& random) {
  std::vector<int> hidden(size);
  for (int& object : hidden) object = static_cast<int>(random() % world.size());
  EdgeList<L> edges;
  for (int fact = 0; fact < facts; ++fact) {
    int a = static_cast<int>(random() % size), b = static_cast<int>(random() % size);
    int other = fact < facts - lies ? hidden[b] : static_cast<int>(random() % world.size());
    L label = atom_label<L>(world.atom(hidden[a], other));
    for (unsigned more = random() % (algebra.atoms / 2 + 1); more; --more) {
      label |= atom_label<L>(static_cast<int>(random() % algebra.atoms));
    }
    edges.add(a, distributive ? algebra.hull(0, label) : label, b);
  }
  return edges;
}

// All pairs, row by row, or nothing if a label becomes empty.
template <class L>
std::vector<L> naive_closure(const Algebra<L>& algebra, const Edges<L>& edges) {
  size_t n = edges.size;
  std::vector<L> cells(n * n, algebra.full);
  for (size_t v = 0; v < n; ++v) cells[v * n + v] = algebra.identity;
  for (size_t e = 0; e < edges.count; ++e) {
    cells[edges.sources[e] * n + edges.targets[e]] &= edges.labels[e];
    cells[edges.targets[e] * n + edges.sources[e]] &= algebra.converse(edges.labels[e]);
  }
  for (std::vector<L> before; before != cells;) {
    before = cells;
    for (size_t k = 0; k < n; ++k) {
      for (size_t i = 0; i < n; ++i) {
        for (size_t j = 0; j < n && cells[i * n + k] != algebra.full; ++j) {
          if (!(cells[i * n + j] &= algebra.compose(cells[i * n + k], cells[k * n + j]))) return {};
        }
      }
    }
  }
  return cells;
}

}  // namespace helly::tests
