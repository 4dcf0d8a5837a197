// Prime fields whose elements fit a word. rings.hpp has the interface.
#pragma once

#include "limbs.hpp"

// GF(p) for p < 2^63.
struct WordPrime {
    Word p;
    unsigned shift;
    WordDivisor normalised;
    Word radix, radix_squared;  // 2^64 and 2^128 modulo p

    explicit WordPrime(Word prime)
        : p(prime), shift(std::countl_zero(p)), normalised(p << shift), radix(remainder(1, 0)),
          radix_squared(remainder(radix, 0)) {}

    static constexpr size_t width() { return 1; }
    static constexpr size_t wide() { return 2; }
    static constexpr size_t cost() { return 1; }

    // For high < p.
    Word remainder(Word high, Word low) const {
        return normalised.divide(shifted_left(high, low, shift), low << shift).second >> shift;
    }
    // For many products by one factor, its quotient by p is found once (Shoup's method).
    Word share_of(Word factor) const { return normalised.divide(factor << shift, 0).first; }
    // The result is below 2p.
    Word times_shared(Word a, Word factor, Word share) const {
        return a * factor - Word(DoubleWord(a) * share >> 64) * p;
    }
    void add(Word *out, const Word *a, const Word *b) const { *out = below_p(*a + *b); }
    void subtract(Word *out, const Word *a, const Word *b) const { *out = below_p(*a + p - *b); }
    void negate(Word *out, const Word *a) const { *out = below_p(p - *a); }
    void load(Word *sum, const Word *a) const { accumulate(sum, *a); }
    void reduce(Word *out, Word *sum) const { *out = remainder(sum[1], sum[0]); }
    void add_product(Word *sum, const Word *a, const Word *b) const {
        accumulate(sum, DoubleWord(*a) * *b);
    }

    void read(Word *out, const Word *integer, size_t, size_t limbs) const {
        // Complementing a negative integer gives its magnitude less one.
        const Word sign = sign_of(integer, limbs);
        Word rest = integer[0] ^ sign;
        if (limbs > 1) {
            // Horner's rule on two words, which fold without a division.
            Word high = integer[limbs - 1] ^ sign;
            rest = integer[limbs - 2] ^ sign;
            for (size_t i = limbs - 2; i--;) {
                const DoubleWord folded = DoubleWord(high) * radix_squared +
                                          DoubleWord(rest) * radix + (integer[i] ^ sign);
                high = Word(folded >> 64);
                rest = Word(folded);
            }
            rest = remainder(limbs == 2 && high < p ? high : remainder(0, high), rest);
        } else if (rest >= p) {
            rest = remainder(0, rest);
        }
        *out = (rest ^ sign) + (p & sign);
    }
    void write(Word *integer, const Word *a, size_t) const { *integer = *a; }

  private:
    Word below_p(Word a) const { return std::min(a, a - p); }
    void accumulate(Word *sum, DoubleWord term) const {
        const DoubleWord total = (DoubleWord(sum[1]) << 64 | sum[0]) + term;
        sum[0] = Word(total);
        sum[1] = below_p(Word(total >> 64));
    }
};
