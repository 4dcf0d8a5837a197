// Integers as runs of words, least significant first.
#pragma once

#include <bit>

#include "running.hpp"

inline bool is_zero(const Word *a, size_t n) {
    Word any = 0;
    for (size_t i = 0; i < n; i++)
        any |= a[i];
    return !any;
}

// All ones for a negative two's-complement integer, otherwise zero.
inline Word sign_of(const Word *a, size_t n) { return Word(std::int64_t(a[n - 1]) >> 63); }

// The least b with -2^b <= a < 2^b.
inline size_t signed_bits(const Word *a, size_t n) {
    const Word sign = sign_of(a, n);
    while (n > 1 && a[n - 1] == sign)
        n--;
    return 64 * (n - 1) + std::bit_width(a[n - 1] ^ sign);
}

inline Word add_limbs(Word *out, const Word *a, const Word *b, size_t n) {
    Word carry = 0;
    for (size_t i = 0; i < n; i++) {
        const DoubleWord sum = DoubleWord(a[i]) + b[i] + carry;
        out[i] = Word(sum);
        carry = Word(sum >> 64);
    }
    return carry;
}

inline Word subtract_limbs(Word *out, const Word *a, const Word *b, size_t n) {
    Word borrow = 0;
    for (size_t i = 0; i < n; i++) {
        const DoubleWord difference = DoubleWord(a[i]) - b[i] - borrow;
        out[i] = Word(difference);
        borrow = Word(difference >> 64) & 1;
    }
    return borrow;
}

inline void negate_limbs(Word *out, const Word *a, size_t n) {
    Word carry = 1;
    for (size_t i = 0; i < n; i++) {
        out[i] = ~a[i] + carry;
        carry &= out[i] == 0;
    }
}

// sum += a * factor over n limbs; returns the carry.
inline Word add_multiple(Word *sum, const Word *a, size_t n, Word factor) {
    Word carry = 0;
    for (size_t i = 0; i < n; i++) {
        const DoubleWord column = DoubleWord(a[i]) * factor + sum[i] + carry;
        sum[i] = Word(column);
        carry = Word(column >> 64);
    }
    return carry;
}

// The high word of (high, low) << shift, for a shift below 64.
inline Word shifted_left(Word high, Word low, unsigned shift) {
    return high << shift | low >> 1 >> (63 - shift);
}

// The low word of (high, low) >> shift, for a shift below 64.
inline Word shifted_right(Word high, Word low, unsigned shift) {
    return low >> shift | high << 1 << (63 - shift);
}

// Division of two words by a fixed one with its top bit set, by a reciprocal (Möller and Granlund).
struct WordDivisor {
    Word divisor, reciprocal;

    explicit WordDivisor(Word d) : divisor(d), reciprocal(Word(~DoubleWord(0) / d)) {}

    // Quotient and remainder, for high < divisor.
    std::pair<Word, Word> divide(Word high, Word low) const {
        const DoubleWord estimate = DoubleWord(reciprocal) * high + (DoubleWord(high) << 64 | low);
        Word quotient = Word(estimate >> 64) + 1, remainder = low - quotient * divisor;
        const Word over = -Word(remainder > Word(estimate));
        quotient += over;
        remainder += over & divisor;
        if (remainder >= divisor) [[unlikely]] {
            quotient++;
            remainder -= divisor;
        }
        return {quotient, remainder};
    }
};
