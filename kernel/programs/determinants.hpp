// Determinants of matrices of jets, by Crout's elimination: each entry is one sum of products.
#pragma once

#include <functional>

#include "jets.hpp"

// Is told of work done, and throws if the work is to stop.
using Poll = std::function<void(size_t)>;

template <class Lanes> class Determinants {
  public:
    using Cell = typename Lanes::Cell;
    using Entries = std::span<const Cell *const>;

    Determinants(Jets<Lanes> &jets, const Poll &poll)
        : jets_(jets), poll_(poll), scale_(jets.zeros(1)) {}

    // `entries` points to the n * n jets, row by row.
    void compute(Cell *out, Entries entries, size_t n) {
        const std::vector<size_t> stuck = eliminate(out, entries, n);
        const size_t w = jets_.lanes.width();
        for (size_t lane : stuck)
            std::fill_n(out + lane * w, w, Cell{});
        for (size_t part = 1; part < jets_.depth && !stuck.empty(); part++) {
            const auto derivative = row_by_row(entries, n, part);
            for (size_t lane : stuck)
                std::copy_n(&derivative[lane * w], w, out + part * jets_.lanes.size() + lane * w);
        }
    }

  private:
    // Returns the lanes in which a column had no pivot. Their value is 0, and `out` is not theirs.
    std::vector<size_t> eliminate(Cell *out, Entries entries, size_t n) {
        fill(entries, n);
        std::vector<size_t> stuck;
        jets_.set_one(out);
        // Above the diagonal each row is kept divided by minus its pivot, so all steps add.
        for (size_t j = 0; j < n; j++) {
            for (size_t i = j; i < n; i++)
                complete(i, j);
            if (j + 1 < n) {
                bring_pivots(out, j, stuck);
                jets_.minus_reciprocal(scale_.data(), at(j, j));
            }
            jets_.multiply(out, out, at(j, j));
            for (size_t column = j + 1; column < n; column++)
                if (complete(j, column))
                    jets_.multiply(at(j, column), at(j, column), scale_.data());
            poll_(n * n * jets_.size() / 4);
        }
        return stuck;
    }

    void fill(Entries entries, size_t n) {
        n_ = n;
        // With rows of an even length, a column would crowd into a few sets of the cache.
        stride_ = n | 1;
        matrix_.resize(n * stride_ * jets_.size());
        filled_.resize(n * n);
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                const Cell *entry = entries[i * n + j];
                const bool repeats = j && entry == entries[i * n + j - 1];
                filled_[i * n + j] = repeats ? filled_[i * n + j - 1] : !jets_.is_zero(entry);
                jets_.copy(at(i, j), entry);
            }
        }
    }

    // Applies all earlier steps to one entry, and tells whether it may be nonzero.
    bool complete(size_t row, size_t column) {
        products_.resize(n_);
        Pair<Cell> *end = products_.data();
        const std::uint8_t *left = &filled_[row * n_], *above = &filled_[column];
        const Cell *a = at(row, 0), *b = at(0, column);
        const size_t step = jets_.size(), down = stride_ * step, n = n_;
        for (size_t k = 0, steps = std::min(row, column); k < steps; k++) {
            *end = {a + k * step, b + k * down};
            end += left[k] & above[k * n];
        }
        if (end == products_.data()) return filled_[row * n_ + column];
        jets_.dot(at(row, column), at(row, column), {products_.data(), end});
        return filled_[row * n_ + column] = true;
    }

    // In each lane where it is zero, swaps the pivot's row with a later one and negates `out`.
    void bring_pivots(Cell *out, size_t j, std::vector<size_t> &stuck) {
        for (size_t lane = 0; lane < jets_.lanes.count; lane++) {
            size_t row = j;
            while (row < n_ && jets_.value_is_zero(at(row, j), lane))
                row++;
            if (row == n_) {
                stuck.push_back(lane);
                jets_.set_value_to_one(at(j, j), lane);
            } else if (row > j) {
                swap_rows(j, row, lane);
                jets_.negate(out, lane);
            }
        }
    }

    void swap_rows(size_t first, size_t second, size_t lane) {
        const size_t w = jets_.lanes.width();
        Cell *upper = at(first, 0), *lower = at(second, 0);
        for (size_t i = lane * w; i < n_ * jets_.size(); i += jets_.lanes.size())
            std::swap_ranges(upper + i, upper + i + w, lower + i);
        for (size_t k = 0; k < n_; k++)
            filled_[first * n_ + k] = filled_[second * n_ + k] |= filled_[first * n_ + k];
    }

    // One derivative without dividing by jets: the sum, over the rows, of the determinant with
    // that row differentiated.
    Aligned<Cell> row_by_row(Entries entries, size_t n, size_t part) {
        Jets<Lanes> plain = jets_.values_only();
        Determinants inner(plain, poll_);
        Aligned<Cell> values = plain.zeros(n), total = plain.zeros(1);
        for (size_t row = 0; row < n; row++) {
            std::vector<const Cell *> changed(entries.begin(), entries.end());
            for (size_t column = 0; column < n; column++)
                changed[row * n + column] += part * plain.size();
            inner.compute(&values[row * plain.size()], changed, n);
        }
        plain.add(total.data(), n, [&](size_t row) { return &values[row * plain.size()]; });
        return total;
    }

    Cell *at(size_t row, size_t column) {
        return &matrix_[(row * stride_ + column) * jets_.size()];
    }

    Jets<Lanes> &jets_;
    const Poll &poll_;
    size_t n_ = 0, stride_ = 0;
    Aligned<Cell> matrix_, scale_;
    // Which entries may be nonzero in some lane. A sparse matrix costs only its fill.
    std::vector<std::uint8_t> filled_;
    std::vector<Pair<Cell>> products_;
};
