// A polynomial seen from a random point, at which every variable but the pivot has a value.
#pragma once

#include "hensel.hpp"
#include "sparse.hpp"

namespace small {

// A nonzero value for each of some variables.
template <class K> class Point {
  public:
    Point(const K &k, const Layout &layout) : k_(k), layout_(layout) {}

    void set(size_t variable, Word value, size_t degree) {
        coordinates_.push_back({variable, powers(k_, value, degree)});
    }

    Point inverse() const {
        Point result(k_, layout_);
        for (const auto &[variable, table] : coordinates_)
            result.set(variable, k_.invert(table[1]), degree(table));
        return result;
    }

    // `scale` times the value of the monomial, in which other variables count as 1.
    Word value(Monomial m, Word scale) const {
        k_.work.spend(2 * coordinates_.size());
        for (const auto &[variable, table] : coordinates_)
            scale = k_.multiply(scale, table[layout_.exponent(m, variable)]);
        return scale;
    }

    // Multiplies each variable by its value.
    void rescale(Poly &f) const {
        for (auto &[monomial, coefficient] : f)
            coefficient = value(monomial, coefficient);
    }

  private:
    const K &k_;
    const Layout &layout_;
    std::vector<std::pair<size_t, Dense>> coordinates_;
};

// f with every variable but v at 1. Its degree in v is at most `most`.
template <class K>
Dense on_axis(const K &k, const Layout &layout, const Poly &f, size_t v, size_t most) {
    k.work.spend(2 * f.size() + most);
    Dense sums(most + 1);
    for (const auto &[monomial, coefficient] : f) {
        Word &sum = sums[layout.exponent(monomial, v)];
        sum = k.add(sum, coefficient);
    }
    trim(sums);
    return sums;
}

// The variables are rescaled so that the base point is (1, ..., 1). Evaluating is then adding.
template <class K> struct Centred {
    Centred(const K &k, const Layout &layout, const Poly &original, size_t pivot)
        : k(k), layout(layout), pivot(pivot), degrees(layout.degrees(original)), point(k, layout),
          f(original) {
        for (size_t v = 0; v < layout.variables; v++) {
            if (v == pivot || !degree_in(v)) continue;
            others.push_back(v);
            point.set(v, k.random_unit(), degree_in(v));
        }
        point.rescale(f);
    }

    size_t degree_in(size_t v) const { return layout.exponent(degrees, v); }

    // A rescaled polynomial at the base point.
    Dense image(const Poly &g) const { return on_axis(k, layout, g, pivot, degree_in(pivot)); }

    // An empty image in the pivot and v.
    Grid grid(size_t v) const {
        k.work.spend((degree_in(pivot) + 1) * (degree_in(v) + 1));
        return Grid(degree_in(pivot) + 1, degree_in(v) + 1);
    }

    // f on the line through the base point along which only v moves.
    Grid along(size_t v) const {
        k.work.spend(2 * f.size());
        Grid sums = grid(v);
        for (const auto &[monomial, coefficient] : f) {
            Word &sum = sums[layout.exponent(monomial, pivot)][layout.exponent(monomial, v)];
            sum = k.add(sum, coefficient);
        }
        return sums;
    }

    const K &k;
    const Layout &layout;
    size_t pivot;
    Monomial degrees;
    std::vector<size_t> others;  // the variables that occur, but for the pivot
    Point<K> point;
    Poly f;
};

}  // namespace small
