// Greatest common divisors modulo a word prime, in quasi-linear time. The first quotients of
// Euclid's algorithm depend only on the top coefficients, so a matrix of steps is found from those
// by halves.
#include "operations.hpp"

namespace {

// Up to this degree, quotients are found and applied without transforms.
constexpr size_t plain_degree = 31;

// Coefficients from the constant up, with no zero on top.
using Polynomial = Words;
using Column = std::array<Polynomial, 2>;
// A matrix with two rows, as its columns.
using Matrix = std::vector<Column>;

void trim(Polynomial &f) {
    while (!f.empty() && !f.back())
        f.pop_back();
}

Polynomial from_power(const Polynomial &f, size_t power) {
    return {f.begin() + std::min(power, f.size()), f.end()};
}

class Euclid {
  public:
    Euclid(Word p, size_t length, Tasks &tasks)
        : packing_({p, {0}}, transform_size(length), 2 * double(length)), prime_(p), tasks_(tasks) {
    }

    // Takes a column, whose second entry is no longer than its first, to a gcd and 0.
    void finish(Column &pair) {
        while (!pair[1].empty()) {
            step(pair);
            if (!pair[1].empty()) advance(pair, steps(pair, std::bit_floor(pair[0].size()) - 1));
        }
    }

  private:
    // One step of Euclid's algorithm, whose quotient it returns.
    Polynomial step(Column &pair) {
        const Polynomial quotient = quotient_of(pair[0], pair[1]);
        follow(pair, quotient);
        return quotient;
    }

    // The matrix of the first steps whose quotients have degrees that sum to at most `budget`.
    Matrix steps(const Column &whole, size_t budget) {
        const size_t cut = whole[0].size() - std::min(whole[0].size(), 2 * budget + 1);
        Column pair{from_power(whole[0], cut), from_power(whole[1], cut)};
        const size_t length = pair[0].size();
        const auto may_step = [&] { return !pair[1].empty() && length - pair[1].size() <= budget; };
        const Polynomial one(1, 1), zero;
        Matrix done{Column{one, zero}, Column{zero, one}};
        if (budget > plain_degree && may_step()) {
            done = steps(pair, budget / 2);
            advance(pair, done);
        }
        while (may_step()) {
            const Polynomial quotient = step(pair);
            for (Column &column : done)
                follow(column, quotient);
            if (budget <= plain_degree || !may_step()) continue;
            const Matrix later = steps(pair, budget - (length - pair[0].size()));
            return product(later, done, later[1][1].size() + done[1][1].size() - 1);
        }
        return done;
    }

    void advance(Column &pair, const Matrix &steps) {
        pair = std::move(product(steps, {pair}, pair[0].size())[0]);
    }

    // Takes (a, b) to (b, a - quotient b).
    void follow(Column &column, const Polynomial &quotient) {
        subtract_product(column[0], 0, quotient, column[1]);
        std::swap(column[0], column[1]);
    }

    Polynomial quotient_of(const Polynomial &a, const Polynomial &b) {
        if (a.size() < b.size()) return {};
        const size_t length = a.size() - b.size() + 1, cut = b.size() - std::min(b.size(), length);
        Polynomial rest = from_power(a, cut), quotient(length);
        const Polynomial divisor = from_power(b, cut);
        if (length > plain_degree + 1) {
            const size_t half = length / 2;
            const Polynomial high = quotient_of(from_power(rest, half), divisor);
            subtract_product(rest, half, high, divisor);
            std::ranges::copy(quotient_of(rest, divisor), quotient.begin());
            std::ranges::copy(high, quotient.begin() + half);
            return quotient;
        }
        const Word inverse = prime_.inverse(divisor.back());
        for (size_t i = length; i--;) {
            quotient[i] = prime_.times(rest[i + divisor.size() - 1], inverse);
            subtract_multiple(&rest[i], quotient[i], divisor);
        }
        return quotient;
    }

    // Takes x^shift a b from f.
    void subtract_product(Polynomial &f, size_t shift, const Polynomial &a, const Polynomial &b) {
        if (a.empty() || b.empty()) return;
        const size_t length = a.size() + b.size() - 1;
        f.resize(std::max(f.size(), shift + length));
        if (a.size() > plain_degree + 1) {
            subtract_multiple(&f[shift], 1,
                              product({Column{a}, Column{}}, {Column{b}}, length)[0][0]);
        } else {
            for (size_t i = 0; i < a.size(); i++)
                subtract_multiple(&f[shift + i], a[i], b);
        }
        trim(f);
    }

    void subtract_multiple(Word *f, Word factor, const Polynomial &b) {
        const Prime k = prime_;
        const Word share = k.share_of(factor);
        for (const Word coefficient : b) {
            Word term = k.times_shared(coefficient, factor, share);
            term = std::min(term, term - k.p);
            k.subtract(f, f, &term);
            f++;
        }
        tasks_.run.poll(b.size());
    }

    // No entry of the operands or of the result may have more than `length` coefficients.
    Matrix product(const Matrix &left, const Matrix &right, size_t length) {
        const size_t size = transform_size(length), residues = size * packing_.transforms.size();
        const size_t entries = 2 * right.size();
        const Buffer spectra((4 + 2 * entries) * residues);
        const auto spectrum = [&](size_t entry) { return spectra.data() + entry * residues; };
        // Over a prime field, threads may share a packing.
        tasks_.each(4 + entries, residues, [&] {
            return [&](size_t i) {
                const Polynomial &f = (i < 4 ? left[i / 2] : right[i / 2 - 2])[i % 2];
                packing_.forward(spectrum(i), size, f.data(), f.size());
                if (i >= 4) packing_.normalise(spectrum(i), size);
            };
        });
        Matrix result(right.size());
        tasks_.each(entries, 2 * residues, [&] {
            return [&](size_t i) {
                const size_t row = i % 2, column = 4 + i - row;
                double *const sum = spectrum(4 + entries + i);
                for (size_t j = 0, at = 0; at < residues; j++, at += size)
                    packing_.transforms[j].multiply(
                        sum + at, spectrum(row) + at, spectrum(column) + at, size,
                        spectrum(row + 2) + at, spectrum(column + 1) + at);
                Polynomial &f = result[i / 2][row];
                f.resize(length);
                packing_.backward(f.data(), sum, size, 0, length);
                trim(f);
            };
        });
        return result;
    }

    const Packing packing_;
    const Prime prime_;
    Tasks &tasks_;
};

}  // namespace

Words monic_gcd(Word p, Words a, Words b, Tasks &tasks) {
    Column pair{std::move(a), std::move(b)};
    std::ranges::for_each(pair, trim);
    if (pair[0].size() < pair[1].size()) std::swap(pair[0], pair[1]);
    Euclid(p, pair[0].size() + 1, tasks).finish(pair);
    const Prime prime(p);
    const Word inverse = pair[0].empty() ? 0 : prime.inverse(pair[0].back());
    for (Word &coefficient : pair[0])
        coefficient = prime.times(coefficient, inverse);
    return std::move(pair[0]);
}
