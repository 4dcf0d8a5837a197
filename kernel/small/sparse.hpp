// Polynomials as lists of terms, with all the exponents of a term packed in 128 bits.
#pragma once

#include "work.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace small {

using Monomial = Wide;

template <class Coefficient> struct Term {
    Monomial monomial;
    Coefficient coefficient;

    bool operator==(const Term &) const = default;
};

// Nonzero terms in descending lexicographic order, which is that of the packed numbers.
template <class Coefficient> using Terms = std::vector<Term<Coefficient>>;
using Poly = Terms<Word>;
using IntegerPoly = Terms<Integer>;

template <class Coefficient> struct Power {
    Terms<Coefficient> base;
    int exponent;
};

using Factors = std::vector<Power<Word>>;
using IntegerFactors = std::vector<Power<Integer>>;

// Each variable has a field of the same width, whose top bit is clear and catches borrows.
class Layout {
  public:
    // It keeps every count of steps far inside a word.
    static constexpr size_t LARGEST_DEGREE = (1 << 12) - 1;

    Layout(size_t variables, size_t degree)
        : variables(variables), width_(std::bit_width(degree) + 1) {
        decline_unless(degree <= LARGEST_DEGREE && variables * width_ <= 128);
        for (size_t v = 0; v < variables; v++)
            guards_ |= power(v, size_t(1) << (width_ - 1));
    }

    size_t variables;

    Monomial power(size_t v, size_t exponent) const { return Monomial(exponent) << shift(v); }
    size_t exponent(Monomial m, size_t v) const { return size_t(m >> shift(v)) & field(); }
    Monomial without(Monomial m, size_t v) const { return m & ~power(v, field()); }
    // Keeps the variables up to and including v.
    Monomial up_to(Monomial m, size_t v) const { return m >> shift(v) << shift(v); }

    size_t total_degree(Monomial m) const {
        size_t total = 0;
        for (; m; m >>= width_)
            total += size_t(m) & field();
        return total;
    }

    template <class C> size_t total_degree(const Terms<C> &f) const {
        size_t most = 0;
        for (const auto &term : f)
            most = std::max(most, total_degree(term.monomial));
        return most;
    }

    // The number of monomials that divide m, roughly if it is huge.
    double box(Monomial m) const {
        double cells = 1;
        for (; m; m >>= width_)
            cells *= (size_t(m) & field()) + 1;
        return cells;
    }

    bool divides(Monomial a, Monomial b) const {
        return (((b | guards_) - a) & guards_) == guards_;
    }
    Monomial lcm(Monomial a, Monomial b) const { return a ^ ((a ^ b) & where_at_most(a, b)); }
    Monomial gcd(Monomial a, Monomial b) const { return b ^ ((a ^ b) & where_at_most(a, b)); }

    // The degree in every variable, as one monomial.
    template <class C> Monomial degrees(const Terms<C> &f) const {
        Monomial most = 0;
        for (const auto &term : f)
            most = lcm(most, term.monomial);
        return most;
    }

    // Divides f by the largest monomial that divides it, and returns that.
    template <class C> Monomial strip(Terms<C> &f) const {
        Monomial common = f.back().monomial;
        for (size_t i = 0; common && i < f.size(); i++)
            common = gcd(common, f[i].monomial);
        for (size_t i = 0; common && i < f.size(); i++)
            f[i].monomial -= common;
        return common;
    }

  private:
    size_t shift(size_t v) const { return (variables - 1 - v) * width_; }
    size_t field() const { return (size_t(1) << width_) - 1; }

    Monomial where_at_most(Monomial a, Monomial b) const {
        const Monomial kept = ((b | guards_) - a) & guards_;
        return kept - (kept >> (width_ - 1));
    }

    size_t width_;
    Monomial guards_ = 0;
};

template <class C> bool is_constant(const Terms<C> &f) { return !f[0].monomial; }

// Sorts terms, and adds up those with the same monomial.
template <class C, class Add> void combine(Terms<C> &f, Add add) {
    const auto before = [](const auto &a, const auto &b) { return a.monomial > b.monomial; };
    if (!std::is_sorted(f.begin(), f.end(), before)) std::sort(f.begin(), f.end(), before);
    size_t kept = 0;
    for (size_t i = 0; i < f.size();) {
        Term<C> sum = f[i];
        while (++i < f.size() && f[i].monomial == sum.monomial)
            sum.coefficient = add(sum.coefficient, f[i].coefficient);
        if (sum.coefficient) f[kept++] = sum;
    }
    f.resize(kept);
}

template <class K> void combine_in(const K &k, Poly &f) {
    combine(f, [&](Word a, Word b) { return k.add(a, b); });
}

template <class K> void make_monic(const K &k, Poly &f) {
    const Word scale = k.invert(f[0].coefficient);
    for (auto &term : f)
        term.coefficient = k.multiply(term.coefficient, scale);
}

// The product must fit the layout, as any divisor of the input does.
template <class K> Poly product(const K &k, const Poly &f, const Poly &g) {
    constexpr size_t STEPS_TO_SORT_A_TERM = 40;
    k.work.spend(STEPS_TO_SORT_A_TERM * f.size() * g.size());
    Poly all;
    all.reserve(f.size() * g.size());
    for (const auto &a : f)
        for (const auto &b : g)
            all.push_back({a.monomial + b.monomial, k.multiply(a.coefficient, b.coefficient)});
    combine_in(k, all);
    return all;
}

}  // namespace small
