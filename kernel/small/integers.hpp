// Integers of two words. Whatever would overflow is declined.
#pragma once

#include "factoring.hpp"

#include <numeric>

namespace small {

constexpr Wide INTEGER_BOUND = Wide(1) << INTEGER_BITS;

inline Wide magnitude(Integer n) { return n < 0 ? -Wide(n) : Wide(n); }

inline int bit_length(Wide n) {
    return n >> 64 ? 64 + std::bit_width(Word(n >> 64)) : std::bit_width(Word(n));
}

inline Integer checked_sum(Integer a, Integer b) {
    decline_unless(magnitude(a + b) < INTEGER_BOUND);
    return a + b;
}

inline Integer checked_product(Integer a, Integer b) {
    decline_unless(bit_length(magnitude(a)) + bit_length(magnitude(b)) <= INTEGER_BITS);
    return a * b;
}

inline Integer common_divisor(Integer a, Integer b) {
    Wide x = magnitude(a), y = magnitude(b);
    while (y && (x | y) >> 64)
        x = std::exchange(y, x % y);
    return y ? std::gcd(Word(x), Word(y)) : x;
}

// From 0 to p - 1.
inline Word residue(Integer n, Word p) {
    const Word r = magnitude(n) < p ? Word(magnitude(n)) : Word(magnitude(n) % p);
    return n < 0 && r ? p - r : r;
}

}  // namespace small
