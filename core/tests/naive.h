// The naive twins of closure and search, which are the kernels' specification.
#pragma once

#include "algebra/matrix.h"

namespace helly::tests {

// The closure of a network on all pairs, by revising every triangle until nothing changes.
template <class L>
class NaiveClosure {
 public:
  NaiveClosure(const Algebra<L>& algebra, const Edges<L>& edges)
      : algebra_(algebra), size_(edges.size), cells_(size_ * size_, algebra.full) {
    for (int v = 0; v < size_; ++v) narrow(v, algebra.identity, v);
    for (size_t e = 0; e < edges.count; ++e) {
      narrow(edges.sources[e], edges.labels[e], edges.targets[e]);
    }
    close();
  }

  // Whether no label is empty.
  bool closed() const { return closed_; }
  L at(int i, int j) const { return cells_.data()[i * size_ + j]; }

  NaiveClosure with(int i, const L& label, int j) const {
    NaiveClosure narrower = *this;
    narrower.narrow(i, label, j);
    narrower.close();
    return narrower;
  }

  // Whether some choice of an atom for each pair is closed.
  bool has_scenario() const {
    if (!closed_) return false;
    int fewest = -1;
    for (int cell = 0; cell < size_ * size_; ++cell) {
      if (is_atom(cells_[cell])) continue;
      if (fewest < 0 || atom_count(cells_[cell]) < atom_count(cells_[fewest])) fewest = cell;
    }
    bool exists = fewest < 0;
    for_each_atom(exists ? L{} : cells_[fewest], [&](int atom) {
      exists = exists || with(fewest / size_, atom_label<L>(atom), fewest % size_).has_scenario();
    });
    return exists;
  }

  bool equals_off_the_diagonal(const Matrix<L>& matrix) const {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j) {
        if (i != j && matrix.get(i, j) != at(i, j)) return false;
      }
    }
    return true;
  }

 private:
  void narrow(int i, const L& label, int j) {
    if (within(at(i, j), label)) return;
    cells_[i * size_ + j] &= label;
    cells_[j * size_ + i] &= algebra_.converse(label);
    closed_ = closed_ && at(i, j);
    changed_ = true;
  }

  void close() {
    do {
      changed_ = false;
      for (int k = 0; k < size_ && closed_; ++k) {
        for (int i = 0; i < size_; ++i) {
          if (algebra_.absorbing && at(i, k) == algebra_.full) continue;
          const auto compose_with = algebra_.composer(at(i, k));
          for (int j = 0; j < size_; ++j) narrow(i, compose_with(at(k, j)), j);
        }
      }
    } while (changed_ && closed_);
  }

  const Algebra<L>& algebra_;
  int size_;
  std::vector<L> cells_;
  bool closed_ = true;
  bool changed_ = false;
};

}  // namespace helly::tests
