// Calculi derived from concrete objects, and random networks that hold of such objects.
#pragma once

#include <map>

#include "algebra/algebra.h"
#include "base/control.h"
#include "base/edges.h"
#include "base/random.h"
#include "tests/check.h"

namespace helly::tests {

using WideLabel = Wide<3>;

// Points (one coordinate) or intervals (two) on a short line, and the atom between any two.
class World {
 public:
  using Object = std::vector<int>;

  explicit World(int coordinates) {
    constexpr int kLength = 6;  // room for three intervals in any arrangement
    for (int start = 0; start < kLength; ++start) {
      if (coordinates == 1) objects_.push_back({start});
      for (int end = start + 1; coordinates == 2 && end < kLength; ++end) {
        objects_.push_back({start, end});
      }
    }
    std::map<int, int> numbers;
    for (const Object& a : objects_) {
      for (const Object& b : objects_) {
        atom_of_.push_back(numbers.emplace(signs(a, b), numbers.size()).first->second);
      }
    }
    atoms_ = static_cast<int>(numbers.size());
  }

  int size() const { return static_cast<int>(objects_.size()); }
  int coordinates() const { return static_cast<int>(objects_[0].size()); }
  int atom(int a, int b) const { return atom_of_[a * size() + b]; }

  // The atoms of the pairs of objects that pass a test.
  template <class L, class Test>
  L label_where(Test test) const {
    L label{};
    for (int a = 0; a < size(); ++a) {
      for (int b = 0; b < size(); ++b) {
        if (test(objects_[a], objects_[b])) label |= atom_label<L>(atom(a, b));
      }
    }
    return label;
  }

  // For each coordinate of one object and of another, the atoms in which the first is no later.
  template <class L>
  std::vector<L> no_later() const {
    std::vector<L> table;
    for (int i = 0; i < coordinates(); ++i) {
      for (int j = 0; j < coordinates(); ++j) {
        table.push_back(label_where<L>([&](auto& a, auto& b) { return a[i] <= b[j]; }));
      }
    }
    return table;
  }

  template <class L>
  Definition<L> define_without_classes() const {
    Definition<L> definition;
    definition.atoms = atoms_;
    definition.converses.resize(atoms_);
    definition.table.resize(atoms_ * atoms_);
    definition.identity = atom_label<L>(atom(0, 0));
    for (int a = 0; a < size(); ++a) {
      for (int b = 0; b < size(); ++b) {
        definition.converses[atom(a, b)] = atom(b, a);
        for (int c = 0; c < size(); ++c) {
          definition.table[atom(a, b) * atoms_ + atom(b, c)] |= atom_label<L>(atom(a, c));
        }
      }
    }
    return definition;
  }

  // The atoms generate its distributive class. With the order of the coordinates, they generate
  // the convex labels, which stand for a larger, tractable class.
  template <class L>
  Definition<L> define() const {
    Definition<L> definition = define_without_classes<L>();
    const Algebra<L> algebra(definition);
    std::vector<L> members;
    auto include = [&](L label) {
      if (label && !std::count(members.begin(), members.end(), label)) members.push_back(label);
    };
    auto generated = [&] {
      for (size_t i = 0; i < members.size(); ++i) {
        include(algebra.converse(members[i]));
        for (size_t j = 0; j <= i; ++j) {
          include(algebra.compose(members[i], members[j]));
          include(algebra.compose(members[j], members[i]));
          include(meet(members[i], members[j]));
        }
      }
      return members;
    };
    definition.classes.resize(kFirstTractable + 1);
    for (int atom = 0; atom < atoms_; ++atom) include(atom_label<L>(atom));
    definition.classes.front() = generated();
    for (const L& label : no_later<L>()) include(label);
    definition.classes.back() = generated();
    return definition;
  }

 private:
  static int signs(const Object& a, const Object& b) {
    int code = 0;
    for (int x : a) {
      for (int y : b) code = 3 * code + (x >= y) + (x > y);
    }
    return code;
  }

  std::vector<Object> objects_;
  std::vector<int> atom_of_;
  int atoms_;
};

inline const World kPoints(1);
inline const World kIntervals(2);

// Points for labels of one byte, and intervals for the others.
template <class L>
const World& world_of() {
  return sizeof(L) == 1 ? kPoints : kIntervals;
}

template <class L>
const Algebra<L>& algebra_of() {
  static const Algebra<L> algebra(world_of<L>().template define<L>());
  return algebra;
}

// Points under a table that has no class, is not absorbing, and breaks the converse law.
inline const Algebra<uint16_t>& lawless_algebra() {
  static const Algebra<uint16_t> algebra = [] {
    Definition<uint16_t> definition = kPoints.define_without_classes<uint16_t>();
    const int before = kPoints.atom(0, 1);
    const uint16_t no_later = kPoints.no_later<uint16_t>()[0];
    definition.table[before * definition.atoms + before] = no_later;
    definition.table[before * definition.atoms + kPoints.atom(1, 0)] = no_later;
    return Algebra<uint16_t>(definition);
  }();
  return algebra;
}

template <class L>
L random_label(const Algebra<L>& algebra, int draws, Random& random) {
  L label{};
  for (; draws; --draws) label |= atom_label<L>(random.below(algebra.atoms));
  return label;
}

struct Shape {
  int size, facts;
};

// Facts that hold of hidden objects, but for the last `lies`, which are single atoms that may not.
template <class L>
EdgeList<L> planted(Shape shape, bool distributive, int lies, Random& random) {
  const World& world = world_of<L>();
  const Algebra<L>& algebra = algebra_of<L>();
  std::vector<int> hidden(shape.size);
  for (int& object : hidden) object = random.below(world.size());
  EdgeList<L> edges;
  for (int fact = 0; fact < shape.facts; ++fact) {
    int a = random.below(shape.size);
    int b = random.below(shape.size);
    const bool lie = fact >= shape.facts - lies;
    int other = lie ? random.below(world.size()) : hidden[b];
    L label = atom_label<L>(world.atom(hidden[a], other));
    if (!lie) label |= random_label(algebra, random.below(algebra.atoms / 2 + 1), random);
    edges.add(a, distributive ? algebra.hull(0, label) : label, b);
  }
  return edges;
}

// Random labels of up to `draws` atoms on random pairs, none of them a loop.
template <class L>
EdgeList<L> random_network(const Algebra<L>& algebra, Shape shape, int draws, Random& random) {
  EdgeList<L> edges;
  for (int fact = 0; fact < shape.facts; ++fact) {
    int a = random.below(shape.size);
    int b = (a + 1 + random.below(shape.size - 1)) % shape.size;
    edges.add(a, random_label(algebra, draws, random), b);
  }
  return edges;
}

// The facts with some numbers.
template <class L, class Numbers>
EdgeList<L> only(const Edges<L>& edges, const Numbers& numbers) {
  EdgeList<L> chosen;
  for (int e : numbers) chosen.add(edges.sources[e], edges.labels[e], edges.targets[e]);
  return chosen;
}

// Calls use(control) on each SIMD path with one thread, and then on the fastest with three.
template <class Use>
void on_each_path_and_threads(Use use) {
  Control control;
  for (const std::string& path : simd_paths()) {
    use_simd(path);
    use(control);
  }
  control.threads = 3;
  use(control);
}

}  // namespace helly::tests
