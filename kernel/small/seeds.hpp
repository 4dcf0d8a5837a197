// Factoring in one variable over a finite field, by the method of Cantor and Zassenhaus.
#pragma once

#include "dense.hpp"

#include <bit>

namespace small {

// A monic factor of the image at the base point.
struct Seed {
    Dense poly;
    int multiplicity;
};

// Arithmetic modulo a monic polynomial, in buffers that are used again.
template <class K> class Residues {
  public:
    Residues(const K &k, const Dense &modulus) : k_(k), modulus_(modulus) {}

    void multiply(Dense &a, const Dense &b) {
        multiply_into(k_, a, b, std::max<size_t>(a.size() + b.size(), 1) - 1, product_);
        divide_into(k_, product_, modulus_, quotient_);
        a.swap(product_);
    }

    Dense power(const Dense &a, Word exponent) {
        Dense result = a;
        for (int bit = std::bit_width(exponent) - 1; bit--;) {
            multiply(result, result);
            if (exponent >> bit & 1) multiply(result, a);
        }
        return result;
    }

  private:
    const K &k_;
    const Dense &modulus_;
    Dense product_, quotient_;
};

// Whether `quadratic_factors` applies: then a square root is a power.
template <class K> bool is_easy_quadratic(const K &k, const Dense &f) {
    return degree(f) == 2 && k.order() % 4 == 3;
}

template <class K> std::vector<Dense> quadratic_factors(const K &k, const Dense &f) {
    const Word half = k.multiply(f[1], k.from_residue(k.characteristic() / 2 + 1));
    const Word discriminant = k.subtract(k.multiply(half, half), f[0]);
    const Word root = power(k, discriminant, k.order() / 4 + 1);
    if (k.multiply(root, root) != discriminant) return {f};
    return {{k.add(half, root), k.one()}, {k.subtract(half, root), k.one()}};
}

// Finds the irreducible factors of a monic square-free polynomial of degree 2 or more.
template <class K> class SquareFreeSplitter {
  public:
    SquareFreeSplitter(const K &k, const Dense &f) : k_(k), f_(f), d_(degree(f)), matrix_(d_ * d_) {
        Residues ring(k, f);
        const Dense image = ring.power({0, k.one()}, k.order());
        Dense power{k.one()};
        for (size_t column = 0; column < d_; column++) {
            if (column) ring.multiply(power, image);
            for (size_t row = 0; row < power.size(); row++)
                matrix_[row * d_ + column] = power[row];
        }
    }

    std::vector<Dense> factors() {
        const Dense x{0, k_.one()};
        Dense rest = f_, power = x;
        for (size_t each = 1; 2 * each <= degree(rest); each++) {
            power = frobenius(power);
            Dense part = gcd(k_, modulo(k_, plus(k_, power, x, k_.negate(k_.one())), rest), rest);
            if (!degree(part)) continue;
            rest = over(k_, rest, part);
            split(std::move(part), each);
        }
        if (degree(rest)) found_.push_back(rest);
        return std::move(found_);
    }

  private:
    // a^q modulo f, where q is the order of the field.
    Dense frobenius(const Dense &a) const {
        k_.work.spend(d_ * (a.size() + OVERHEAD_STEPS));
        Dense result(d_);
        for (size_t row = 0; row < d_; row++)
            result[row] = dot(k_, a, &matrix_[row * d_]);
        trim(result);
        return result;
    }

    // Splits a product of factors that all have the degree `each`.
    void split(Dense part, size_t each) {
        while (degree(part) > each) {
            if (is_easy_quadratic(k_, part)) {
                std::ranges::move(quadratic_factors(k_, part), std::back_inserter(found_));
                return;
            }
            Dense half = gcd(k_, part, separator(part, each));
            if (!degree(half) || degree(half) == degree(part)) continue;
            part = over(k_, part, half);
            split(std::move(half), each);
        }
        found_.push_back(std::move(part));
    }

    // A polynomial that about half of those factors divide.
    Dense separator(const Dense &part, size_t each) const {
        // Roots are told apart by x + c. In characteristic 2 that takes c * x as well.
        Dense conjugate(each == 1 ? 2 : degree(part));
        for (Word &c : conjugate)
            c = k_.random_unit();
        Dense trace = conjugate;
        for (size_t i = 1; i < each; i++) {
            conjugate = frobenius(conjugate);
            trace = plus(k_, trace, conjugate, k_.one());
        }
        trace = modulo(k_, trace, part);
        Residues ring(k_, part);
        if (k_.characteristic() != 2)
            return plus(k_, ring.power(trace, k_.order() / 2), {k_.one()}, k_.one());
        Dense sum = trace;
        for (Word order = 2; order < k_.order(); order *= 2) {
            ring.multiply(trace, trace);
            sum = plus(k_, sum, trace, k_.one());
        }
        return sum;
    }

    const K &k_;
    const Dense &f_;
    size_t d_;
    Dense matrix_;  // of the map a -> a^q
    std::vector<Dense> found_;
};

template <class K> std::vector<Dense> square_free_factors(const K &k, const Dense &f) {
    if (degree(f) <= 1) return std::vector<Dense>(degree(f), f);
    if (is_easy_quadratic(k, f)) return quadratic_factors(k, f);
    k.work.expect(3 * f.size() * f.size() * f.size());
    return SquareFreeSplitter(k, f).factors();
}

// The irreducible factors of a monic f whose multiplicity the characteristic does not divide.
// What is left of f, a p-th power, stays in it.
template <class K> std::vector<Seed> take_seeds(const K &k, Dense &f) {
    Dense radical = f;
    f = gcd(k, f, derivative(k, f));
    radical = over(k, radical, f);
    std::vector<Seed> seeds;
    for (int multiplicity = 1; degree(radical); multiplicity++) {
        Dense higher = gcd(k, f, radical);
        const Dense part = over(k, radical, higher);
        for (Dense &factor : square_free_factors(k, part))
            seeds.push_back({std::move(factor), multiplicity});
        f = over(k, f, higher);
        radical = std::move(higher);
    }
    return seeds;
}

}  // namespace small
