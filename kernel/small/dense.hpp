// Schoolbook arithmetic on polynomials and power series in one variable.
#pragma once

#include "work.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace small {

// The constant comes first. A polynomial has no zero on top; a series keeps its length.
using Dense = std::vector<Word>;
using Row = std::span<const Word>;

// What a call or a reduction costs beside a product.
constexpr size_t OVERHEAD_STEPS = 4;

inline size_t degree(const Dense &a) { return a.size() - 1; }

inline void trim(Dense &a) {
    while (!a.empty() && !a.back())
        a.pop_back();
}

inline Dense trimmed(Row row) {
    Dense a(row.begin(), row.end());
    trim(a);
    return a;
}

// Adds the coefficient of x^n in a * b.
template <class K> void add_convolution(const K &k, typename K::Sum &sum, Row a, Row b, size_t n) {
    const size_t end = std::min(n + 1, a.size());
    for (size_t i = n < b.size() ? 0 : n + 1 - b.size(); i < end; i++)
        k.add_product(sum, a[i], b[n - i]);
}

template <class K> Word convolution(const K &k, Row a, Row b, size_t n) {
    typename K::Sum sum = 0;
    add_convolution(k, sum, a, b, n);
    return k.reduce(sum);
}

template <class K> Word dot(const K &k, Row a, const Word *b) {
    typename K::Sum sum = 0;
    for (size_t i = 0; i < a.size(); i++)
        k.add_product(sum, a[i], b[i]);
    return k.reduce(sum);
}

// The first `length` coefficients of a * b.
template <class K> void multiply_into(const K &k, Row a, Row b, size_t length, Dense &out) {
    k.work.spend(a.size() * b.size() + OVERHEAD_STEPS * length);
    out.resize(length);
    for (size_t n = 0; n < length; n++)
        out[n] = convolution(k, a, b, n);
}

template <class K> Dense times(const K &k, Row a, Row b, size_t length) {
    Dense out;
    multiply_into(k, a, b, length, out);
    return out;
}

template <class K> Dense times(const K &k, Row a, Row b) {
    return times(k, a, b, a.empty() || b.empty() ? 0 : a.size() + b.size() - 1);
}

template <class K> Dense scaled(const K &k, Dense a, Word scale) {
    for (Word &c : a)
        c = k.multiply(c, scale);
    return a;
}

template <class K> Dense monic(const K &k, Dense a) {
    const Word scale = k.invert(a.back());
    return scaled(k, std::move(a), scale);
}

// Divides by a monic b, and leaves the remainder in a.
template <class K> void divide_into(const K &k, Dense &a, const Dense &b, Dense &quotient) {
    const size_t d = degree(b), length = a.size() > d ? a.size() - d : 0;
    k.work.spend(length * d + OVERHEAD_STEPS * a.size());
    quotient.resize(length);
    const Row below(b.data(), d);
    for (size_t n = length ? a.size() : 0; n--;) {
        const Word left = k.subtract(a[n], convolution(k, quotient, below, n));
        (n >= d ? quotient[n - d] : a[n]) = left;
    }
    a.resize(a.size() - length);
    trim(a);
}

template <class K> Dense over(const K &k, Dense a, const Dense &b) {
    Dense quotient;
    divide_into(k, a, b, quotient);
    return quotient;
}

template <class K> Dense modulo(const K &k, Dense a, const Dense &b) {
    Dense quotient;
    divide_into(k, a, b, quotient);
    return a;
}

// a = u * a + v * x^shift * b: a step of Euclid's algorithm that needs no inverse.
template <class K>
void eliminate(const K &k, Dense &a, Word u, const Dense &b, Word v, size_t shift) {
    a.resize(std::max(a.size(), b.size() + shift));
    k.work.spend(OVERHEAD_STEPS * a.size());
    for (size_t i = 0; i < a.size(); i++) {
        typename K::Sum sum = 0;
        k.add_product(sum, a[i], u);
        if (i >= shift && i - shift < b.size()) k.add_product(sum, b[i - shift], v);
        a[i] = k.reduce(sum);
    }
    trim(a);
}

template <class K> Dense plus(const K &k, Dense a, const Dense &b, Word multiple) {
    eliminate(k, a, k.one(), b, multiple, 0);
    return a;
}

// The monic gcd of polynomials that are not both zero.
template <class K> Dense gcd(const K &k, Dense a, Dense b) {
    for (; !b.empty(); a.swap(b)) {
        if (b.size() == 1) return {k.one()};
        while (a.size() >= b.size())
            eliminate(k, a, b.back(), b, k.negate(a.back()), a.size() - b.size());
    }
    return monic(k, std::move(a));
}

// 1 / b modulo a monic a, if they are coprime.
template <class K> std::optional<Dense> inverse_modulo(const K &k, Dense b, Dense a) {
    b = modulo(k, std::move(b), a);
    Dense of_a, of_b{k.one()};
    for (; b.size() > 1; a.swap(b)) {
        while (a.size() >= b.size()) {
            const Word v = k.negate(a.back());
            eliminate(k, of_a, b.back(), of_b, v, a.size() - b.size());
            eliminate(k, a, b.back(), b, v, a.size() - b.size());
        }
        of_a.swap(of_b);
    }
    if (b.empty()) return {};
    return scaled(k, std::move(of_b), k.invert(b[0]));
}

template <class K> Dense derivative(const K &k, const Dense &a) {
    Dense result(a.size() - 1);
    for (size_t i = 1; i < a.size(); i++)
        result[i - 1] = k.multiply(a[i], k.from_residue(i));
    trim(result);
    return result;
}

// a / b as series of the same length; b(0) is not 0.
template <class K> Dense series_quotient(const K &k, Dense a, const Dense &b) {
    k.work.spend(a.size() * (a.size() / 2 + OVERHEAD_STEPS));
    const Word scale = k.invert(b[0]);
    for (size_t n = 0; n < a.size(); n++)
        a[n] = k.multiply(k.subtract(a[n], convolution(k, Row(a.data(), n), b, n)), scale);
    return a;
}

template <class K> Word power(const K &k, Word a, Word exponent) {
    Word result = k.one();
    for (; exponent; exponent /= 2) {
        k.work.spend(OVERHEAD_STEPS);
        if (exponent % 2) result = k.multiply(result, a);
        a = k.multiply(a, a);
    }
    return result;
}

// 1, a, ..., a^last.
template <class K> Dense powers(const K &k, Word a, size_t last) {
    k.work.spend(OVERHEAD_STEPS * last);
    Dense all(last + 1, k.one());
    for (size_t i = 1; i <= last; i++)
        all[i] = k.multiply(all[i - 1], a);
    return all;
}

}  // namespace small
