// Transforms modulo one prime, and the Chinese remainder theorem for several.
#pragma once

#include <cstdlib>
#include <memory>

#include "core/rings.hpp"
#include "loops.hpp"

// Residues in doubles are exact for a modulus below this.
constexpr Word modulus_bound = Word(1) << 50;

inline size_t whole_strips(size_t count) { return (count + strip_width - 1) & -strip_width; }
inline size_t transform_size(size_t count) {
    return std::bit_ceil(std::max(count, shortest_transform));
}

// Zeroed doubles on a cache line's boundary.
class Buffer {
  public:
    explicit Buffer(size_t count = 0);
    double *data() const { return data_; }

  private:
    std::unique_ptr<void, decltype(&std::free)> memory_;
    double *data_;
};

// Scalar arithmetic modulo a word prime.
struct Prime : WordPrime {
    using WordPrime::WordPrime;

    Word times(Word a, Word b) const {
        const DoubleWord product = DoubleWord(a) * b;
        return remainder(Word(product >> 64), Word(product));
    }
    Word power(Word base, Word exponent) const;
    Word inverse(Word a) const { return power(a, p - 2); }
    // An element of this order, a power of two that divides p - 1. Its square is the one before.
    Word root_of_unity(size_t order) const;

    std::int64_t balanced(Word a) const { return std::int64_t(a - (p & -Word(a > p / 2))); }
    double centred(Word a) const { return double(balanced(a)); }
    Word word(double centred) const {
        const auto a = std::int64_t(centred);
        return a + (p & (a >> 63));
    }
    Modulus modulus() const { return {double(p), 1 / double(p)}; }
};

// The primes c 2^32 + 1 below 2^50, descending, down to 2^49.
Word transform_prime(size_t index);

// Transforms of up to a given length, modulo a prime that has the roots of unity for them.
class Transform : public Prime {
  public:
    Transform(Word prime, size_t longest);

    static bool exists(Word prime, size_t length) {
        return prime < modulus_bound && (prime - 1) % length == 0;
    }

    void forward(double *data, size_t length, size_t columns = 1) const {
        loops_.forward(data, length * columns, columns, roots_->forward.data(), modulus_);
    }
    // Undoes `forward`, but for a factor of the length.
    void backward(double *data, size_t length, size_t columns = 1) const {
        loops_.backward(data, length * columns, columns, roots_->backward.data(), modulus_);
    }
    double inverse_of(size_t length) const {
        return length == 1 ? 1 : -double((p - 1) >> std::countr_zero(length));
    }
    // Divides `count` residues by that factor, and centres them.
    void normalise(double *data, size_t length, size_t count) const {
        const double weight = inverse_of(length);
        combine(data, data, 0, &weight, 1, count);
    }
    void multiply(double *out, const double *a, const double *b, size_t count,
                  const double *c = nullptr, const double *d = nullptr) const {
        loops_.multiply(out, a, b, c, d, count, modulus_);
    }
    void combine(double *out, const double *rows, size_t stride, const double *weights,
                 size_t terms, size_t count) const {
        loops_.combine(out, rows, stride, weights, terms, count, modulus_);
    }
    void convolve(double *out, const double *a, const double *b, size_t terms, size_t strips,
                  size_t stride) const {
        loops_.convolve(out, a, b, terms, strips, stride, modulus_);
    }

  private:
    struct Roots {
        size_t longest;
        Buffer forward, backward;
    };
    Buffer tabulate(Word root, size_t length) const;

    const Loops &loops_ = loops();
    Modulus modulus_;
    std::shared_ptr<const Roots> roots_;
};

// Garner's method: from residues to the digits d_i of the least integer d_0 + d_1 q_0 + ...
class MixedRadix {
  public:
    explicit MixedRadix(const Words &primes);

    // Row i holds `count` residues modulo prime i, and then their centred digits.
    void to_digits(double *rows, size_t stride, size_t count) const;
    // The integer whose digits are `stride` apart, in two's complement.
    void to_limbs(Word *out, size_t limbs, const double *digits, size_t stride) const;

  private:
    std::vector<Prime> primes_;
    std::vector<double> weights_;  // a triangle, with a row for each digit
};

// The fewest transform primes that tell apart integers of absolute value up to 2^bits.
Words primes_for(double bits);
