// Lifting a factorization of f(Y, 0) to one of f(Y, t), a power of t at a time.
#pragma once

#include "seeds.hpp"

namespace small {

// A polynomial in the pivot Y and one more variable: a row for each power of Y.
class Grid {
  public:
    Grid(size_t rows, size_t columns) : rows(rows), columns(columns), cells_(rows * columns) {}

    size_t rows, columns;

    Word *operator[](size_t y) { return cells_.data() + y * columns; }
    const Word *operator[](size_t y) const { return cells_.data() + y * columns; }
    Row row(size_t y) const { return {(*this)[y], columns}; }
    Row lead() const { return row(rows - 1); }

    Dense column(size_t n) const {
        Dense all(rows);
        for (size_t y = 0; y < rows; y++)
            all[y] = (*this)[y][n];
        return all;
    }

    void set_column(size_t n, Row values) {
        for (size_t y = 0; y < values.size(); y++)
            (*this)[y][n] = values[y];
    }

    // The sum of the rows with these weights, such as the powers of a value of Y.
    template <class K> Dense weighted(const K &k, const Dense &weights) const {
        k.work.spend(columns * (rows + OVERHEAD_STEPS));
        Dense all(columns);
        for (size_t n = 0; n < columns; n++) {
            typename K::Sum sum = 0;
            for (size_t y = 0; y < rows; y++)
                k.add_product(sum, (*this)[y][n], weights[y]);
            all[n] = k.reduce(sum);
        }
        return all;
    }

  private:
    Dense cells_;
};

// f(Y, 1 + t) modulo t^precision.
template <class K> Grid around_one(const K &k, Grid f, size_t precision) {
    k.work.spend(f.rows * f.columns * precision / 2);
    Grid shifted(f.rows, precision);
    for (size_t y = 0; y < f.rows; y++) {
        Word *row = f[y];
        size_t length = f.columns;
        while (length && !row[length - 1])
            length--;
        for (size_t n = 0; n < std::min(precision, length); n++) {
            for (size_t i = length - 1; i > n; i--)
                row[i - 1] = k.add(row[i - 1], row[i]);
            shifted[y][n] = row[n];
        }
    }
    return shifted;
}

// Undoes that substitution in a polynomial in t.
template <class K> void around_zero(const K &k, Dense &a) {
    k.work.spend(a.size() * a.size() / 2);
    for (size_t n = 0; n < a.size(); n++)
        for (size_t i = a.size() - 1; i > n; i--)
            a[i - 1] = k.subtract(a[i - 1], a[i]);
}

// Given f(Y, 0) = lead * prod(seed^multiplicity), finds monic series that do the same for f(Y, t).
// The seeds need not be irreducible. No multiplicity is 0 in the field.
template <class K> class Lifter {
  public:
    Lifter(const K &k, const Grid &f, const std::vector<Seed> &seeds)
        : k_(k), f_(f), seeds_(seeds) {}

    // Nothing if the seeds share a factor, or a repeated one does not stay repeated.
    std::optional<std::vector<Grid>> run() {
        if (!prepare()) return {};
        for (size_t n = 1; n < f_.columns; n++) {
            predict(n);
            if (!solve(n)) return {};
            correct(n);
        }
        return std::move(lifted_);
    }

  private:
    bool prepare() {
        Dense radical{k_.one()}, product{f_.lead()[0]};
        repeated_ = radical;
        products_.emplace_back(1, f_.columns);
        std::ranges::copy(f_.lead(), products_[0][0]);
        for (size_t i = 0; i < seeds_.size(); i++) {
            const auto &[seed, multiplicity] = seeds_[i];
            lifted_.emplace_back(seed.size(), f_.columns).set_column(0, seed);
            radical = times(k_, radical, seed);
            for (int copy = 0; copy < multiplicity; copy++) {
                if (copy) repeated_ = times(k_, repeated_, seed);
                chain_.push_back(i);
                starts_.push_back(product);
                product = times(k_, product, seed);
                k_.work.spend(product.size() * f_.columns);
                products_.emplace_back(product.size(), f_.columns).set_column(0, product);
            }
        }
        reach_.assign(seeds_.size(), 0);
        steps_.resize(seeds_.size());
        return std::ranges::all_of(seeds_, [&](auto &seed) { return add_solver(seed, radical); });
    }

    // The matrix that takes an error to this seed's step: a partial fraction of error / f(Y, 0).
    bool add_solver(const Seed &seed, const Dense &radical) {
        const Word scale = k_.multiply(f_.lead()[0], k_.from_residue(seed.multiplicity));
        auto column =
            inverse_modulo(k_, scaled(k_, over(k_, radical, seed.poly), scale), seed.poly);
        if (!column) return false;
        const size_t d = degree(seed.poly);
        k_.work.spend(OVERHEAD_STEPS * d * radical.size());
        Grid &solver = solvers_.emplace_back(d, degree(radical));
        column->resize(d);
        for (size_t n = 0; n < solver.columns; n++) {
            solver.set_column(n, *column);
            const Word top = column->back();
            for (size_t y = d; y--;)
                (*column)[y] =
                    k_.subtract(y ? (*column)[y - 1] : 0, k_.multiply(top, seed.poly[y]));
        }
        return true;
    }

    // The coefficient of t^n in each partial product, as if no factor had one.
    void predict(size_t n) {
        for (size_t link = 0; link < chain_.size(); link++) {
            const Grid &left = products_[link], &right = lifted_[chain_[link]];
            Grid &out = products_[link + 1];
            const size_t d = right.rows - 1, known = reach_[chain_[link]] + 1;
            k_.work.spend(left.rows * d * (known + 1) + OVERHEAD_STEPS * out.rows);
            for (size_t y = 0; y < out.rows; y++) {
                typename K::Sum sum = 0;
                for (size_t j = y < left.rows ? 0 : y + 1 - left.rows; j < d && j <= y; j++) {
                    const Word *a = left[y - j] + n, *b = right[j];
                    for (size_t i = 0; i < known; i++)
                        k_.add_product(sum, *(a - i), b[i]);
                }
                out[y][n] = k_.add(k_.reduce(sum), y >= d ? left[y - d][n] : 0);
            }
        }
    }

    bool solve(size_t n) {
        error_.resize(f_.rows - 1);
        for (size_t y = 0; y < error_.size(); y++)
            error_[y] = k_.subtract(f_[y][n], products_.back()[y][n]);
        if (degree(repeated_)) {
            divide_into(k_, error_, repeated_, scratch_);
            if (!error_.empty()) return false;
            error_.swap(scratch_);
        }
        k_.work.spend(error_.size() * (error_.size() + OVERHEAD_STEPS));
        for (size_t i = 0; i < seeds_.size(); i++) {
            steps_[i].resize(solvers_[i].rows);
            for (size_t y = 0; y < steps_[i].size(); y++)
                steps_[i][y] = dot(k_, error_, solvers_[i][y]);
            lifted_[i].set_column(n, steps_[i]);
            trim(steps_[i]);
            if (!steps_[i].empty()) reach_[i] = n;
        }
        return true;
    }

    // Adds what the steps contribute. The whole product is not needed again.
    void correct(size_t n) {
        change_.clear();
        for (size_t link = 0; link + 1 < chain_.size(); link++) {
            const Dense &seed = seeds_[chain_[link]].poly, &step = steps_[chain_[link]];
            if (change_.empty() && step.empty()) continue;
            Grid &out = products_[link + 1];
            k_.work.spend(2 * starts_[link].size() * seed.size() + OVERHEAD_STEPS * out.rows);
            scratch_.resize(out.rows - 1);
            for (size_t y = 0; y < scratch_.size(); y++) {
                typename K::Sum sum = 0;
                add_convolution(k_, sum, change_, seed, y);
                add_convolution(k_, sum, starts_[link], step, y);
                scratch_[y] = k_.reduce(sum);
                out[y][n] = k_.add(out[y][n], scratch_[y]);
            }
            change_.swap(scratch_);
        }
    }

    const K &k_;
    const Grid &f_;
    const std::vector<Seed> &seeds_;
    Dense repeated_;  // the product of seed^(multiplicity - 1)
    // For each seed:
    std::vector<Grid> lifted_, solvers_;
    std::vector<size_t> reach_;  // the highest power of t so far
    std::vector<Dense> steps_;   // the latest coefficient
    // For each copy of a seed:
    std::vector<size_t> chain_;
    std::vector<Grid> products_;  // of the lead and the copies before it; at the end, of all
    std::vector<Dense> starts_;   // the same at t = 0
    Dense error_, change_, scratch_;
};

// Where a monic factor has denominators, they divide the lead of f. This is the least that clears
// them all, given lead * factor at a random value of Y.
template <class K> Dense least_denominator(const K &k, const Dense &lead, const Dense &cleared) {
    return over(k, lead, gcd(k, cleared, lead));
}

}  // namespace small
