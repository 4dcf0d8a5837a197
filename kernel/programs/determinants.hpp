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
        : jets_(jets), poll_(poll), scale_(jets.zeros(1)), signs_(scale_) {}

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
        const size_t step = jets_.size();
        n_ = n;
        matrix_.resize(n * n * step);
        for (size_t i = 0; i < n * n; i++)
            jets_.copy(&matrix_[i * step], entries[i]);
        std::vector<size_t> stuck;
        std::vector<bool> odd(jets_.lanes.count);
        jets_.set_one(out);
        // Above the diagonal each row is kept divided by minus its pivot, so all steps add.
        for (size_t j = 0; j < n; j++) {
            for (size_t i = j; j && i < n; i++)
                jets_.dot(at(i, j), at(i, j), at(i, 0), step, at(0, j), n * step, j);
            for (size_t lane = 0; j + 1 < n && lane < odd.size(); lane++) {
                if (!jets_.value_is_zero(at(j, j), lane)) continue;
                if (bring_pivot(j, lane)) {
                    odd[lane] = !odd[lane];
                } else {
                    stuck.push_back(lane);
                    jets_.set_value_to_one(at(j, j), lane);
                }
            }
            jets_.multiply(out, out, at(j, j));
            if (j + 1 < n) jets_.minus_reciprocal(scale_.data(), at(j, j));
            for (size_t column = j + 1; column < n; column++) {
                Cell *entry = at(j, column);
                if (j) jets_.dot(entry, entry, at(j, 0), step, at(0, column), n * step, j);
                jets_.multiply(entry, entry, scale_.data());
            }
            poll_(n * n * step / 4);
        }
        jets_.set_one(signs_.data());
        for (size_t lane = 0; lane < odd.size(); lane++)
            if (odd[lane]) jets_.set_value_to_minus_one(signs_.data(), lane);
        jets_.multiply(out, out, signs_.data());
        return stuck;
    }

    // Swaps row j, in one lane, with the first below that is not zero in column j.
    bool bring_pivot(size_t j, size_t lane) {
        size_t row = j + 1;
        while (row < n_ && jets_.value_is_zero(at(row, j), lane))
            row++;
        if (row == n_) return false;
        const size_t w = jets_.lanes.width();
        Cell *upper = at(j, 0), *lower = at(row, 0);
        for (size_t i = lane * w; i < n_ * jets_.size(); i += jets_.lanes.size())
            std::swap_ranges(upper + i, upper + i + w, lower + i);
        return true;
    }

    // One derivative without dividing by jets: the sum, over the rows, of the determinant with
    // that row differentiated.
    std::vector<Cell> row_by_row(Entries entries, size_t n, size_t part) {
        Jets<Lanes> plain = jets_.values_only();
        Determinants inner(plain, poll_);
        std::vector<Cell> values = plain.zeros(n), total = plain.zeros(1);
        for (size_t row = 0; row < n; row++) {
            std::vector<const Cell *> changed(entries.begin(), entries.end());
            for (size_t column = 0; column < n; column++)
                changed[row * n + column] += part * plain.size();
            inner.compute(&values[row * plain.size()], changed, n);
        }
        plain.add(total.data(), n, [&](size_t row) { return &values[row * plain.size()]; });
        return total;
    }

    Cell *at(size_t row, size_t column) { return &matrix_[(row * n_ + column) * jets_.size()]; }

    Jets<Lanes> &jets_;
    const Poll &poll_;
    size_t n_ = 0;
    std::vector<Cell> matrix_, scale_, signs_;
};
