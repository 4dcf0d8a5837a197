// Values together with their derivatives, in every lane.
//
// A jet is `depth` vectors in a row: a value, and what each derivation makes of it.
#pragma once

#include "lanes.hpp"

// a^power, where the power has any number of words.
template <class K> Words raised(const K &k, const Word *a, std::span<const Word> power) {
    Words result = k.zeros(1);
    result[0] = 1;
    for (size_t bit = signed_bits(power.data(), power.size()); bit--;) {
        k.multiply(result.data(), result.data(), result.data());
        if (power[bit / 64] >> bit % 64 & 1) k.multiply(result.data(), result.data(), a);
    }
    return result;
}

template <class Lanes> class Jets {
  public:
    using Cell = typename Lanes::Cell;
    using Cells = Aligned<Cell>;

    Jets(const Lanes &lanes, size_t depth, const Words &inverting_power)
        : lanes(lanes), depth(depth), inverting_power_(inverting_power), one_(lanes.width()),
          square_(zeros(1)), base_(square_), values_(lanes.k.zeros(lanes.count)),
          prefixes_(values_) {
        Words unit = lanes.k.zeros(1);
        unit[0] = 1;
        lanes.write(one_.data(), unit.data());
    }

    Lanes lanes;
    const size_t depth;

    size_t size() const { return depth * lanes.size(); }
    Cells zeros(size_t count) const { return Cells(count * size()); }
    void copy(Cell *out, const Cell *a) const { std::copy_n(a, size(), out); }

    bool is_zero(const Cell *a) const {
        return std::all_of(a, a + size(), [](Cell cell) { return cell == 0; });
    }

    void set_one(Cell *out) const {
        std::fill_n(out, size(), Cell{});
        for (size_t lane = 0; lane < lanes.count; lane++)
            set_value_to_one(out, lane);
    }

    // One lane at a time

    bool value_is_zero(const Cell *a, size_t lane) const {
        const Cell *value = a + lane * lanes.width();
        return std::all_of(value, value + lanes.width(), [](Cell cell) { return cell == 0; });
    }
    void set_value_to_one(Cell *a, size_t lane) const {
        std::copy(one_.begin(), one_.end(), a + lane * lanes.width());
    }
    void negate(Cell *a, size_t lane) {
        for (size_t i = lane * lanes.width(); i < size(); i += lanes.size()) {
            lanes.read(values_.data(), a + i);
            lanes.k.negate(values_.data(), values_.data());
            lanes.write(a + i, values_.data());
        }
    }

    // All lanes. In each of these, `out` may be an operand.

    // out = start + the sum of the products of pairs of jets; `start` may be null.
    void dot(Cell *out, const Cell *start, std::span<const Pair<Cell>> products) {
        if (pairs_.size() < 2 * products.size()) pairs_.resize(2 * products.size());
        // The value comes last, since the derivatives need the operands' own.
        for (size_t offset = size(); offset -= lanes.size();) {
            Pair<Cell> *end = pairs_.data();
            for (const auto [a, b] : products) {
                *end++ = {a + offset, b};
                *end++ = {a, b + offset};
            }
            lanes.combine(out + offset, start ? start + offset : nullptr, {pairs_.data(), end},
                          Factors::vectors);
        }
        lanes.combine(out, start, products, Factors::vectors);
    }
    void multiply(Cell *out, const Cell *a, const Cell *b) {
        const Pair<Cell> pair{a, b};
        dot(out, nullptr, {&pair, 1});
    }

    // The sum over i < n of term(i), which gives a jet and a constant.
    template <class Term> void linear(Cell *out, size_t n, Term term) {
        if (pairs_.size() < n) pairs_.resize(n);
        for (size_t offset = 0; offset < size(); offset += lanes.size()) {
            for (size_t i = 0; i < n; i++) {
                pairs_[i] = term(i);
                pairs_[i].vector += offset;
            }
            lanes.combine(out + offset, nullptr, {pairs_.data(), n}, Factors::constants);
        }
    }
    template <class Term> void add(Cell *out, size_t n, Term term) {
        linear(out, n, [&](size_t i) { return Pair<Cell>{term(i), one_.data()}; });
    }

    // out *= a^power, for a positive power.
    void multiply_by_power(Cell *out, const Cell *a, Word power) {
        for (; power > 1; power >>= 1, a = base_.data()) {
            if (power & 1) multiply(out, out, a);
            multiply(base_.data(), a, a);
        }
        multiply(out, out, a);
    }

    // out = -1/a, where no value is zero. One power inverts all lanes. `out` is not `a`.
    void minus_reciprocal(Cell *out, const Cell *a) {
        const auto &k = lanes.k;
        const size_t w = k.width(), end = lanes.count * w;
        Words product = k.zeros(1);
        product[0] = 1;
        for (size_t i = 0; i < end; i += w) {
            lanes.read(&values_[i], a + i);
            k.copy(&prefixes_[i], product.data());
            k.multiply(product.data(), product.data(), &values_[i]);
        }
        Words inverse = raised(k, product.data(), inverting_power_);
        k.negate(inverse.data(), inverse.data());
        for (size_t i = end; i;) {
            i -= w;
            k.multiply(&prefixes_[i], &prefixes_[i], inverse.data());
            k.multiply(inverse.data(), inverse.data(), &values_[i]);
            lanes.write(out + i, &prefixes_[i]);
        }
        if (depth > 1) scale(square_.data(), out, out);
        for (size_t offset = lanes.size(); offset < size(); offset += lanes.size())
            scale(out + offset, a + offset, square_.data());
    }

    // The product of two vectors.
    void scale(Cell *out, const Cell *a, const Cell *b) {
        const Pair<Cell> pair{a, b};
        lanes.combine(out, nullptr, {&pair, 1}, Factors::vectors);
    }

    Jets values_only() const { return Jets(lanes, 1, inverting_power_); }

  private:
    const Words &inverting_power_;
    Cells one_, square_, base_;
    Words values_, prefixes_;
    std::vector<Pair<Cell>> pairs_;
};
