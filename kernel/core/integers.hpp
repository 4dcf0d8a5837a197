// The integers in a fixed number of limbs. rings.hpp has the interface.
#pragma once

#include "limbs.hpp"

// Integers modulo 2^(64 Limbs), with the size chosen at run time if Limbs is 0. They are the true
// integers while the caller bounds them. Narrow operands fit in their first limb.
template <size_t Limbs, bool Narrow = false> struct Integers {
    size_t limbs = Limbs;

    size_t width() const { return Limbs ? Limbs : limbs; }
    size_t wide() const { return width(); }
    size_t cost() const { return width() * width(); }
    void negate(Word *out, const Word *a) const { negate_limbs(out, a, width()); }
    void load(Word *sum, const Word *a) const { add_limbs(sum, sum, a, width()); }
    void reduce(Word *out, Word *sum) const { std::copy_n(sum, width(), out); }

    void add_product(Word *sum, const Word *a, const Word *b) const {
        if constexpr (Limbs == 1) {
            *sum += *a * *b;
        } else if constexpr (Limbs == 2) {
            DoubleWord total = DoubleWord(sum[1]) << 64 | sum[0];
            if constexpr (Narrow)
                total += __int128(std::int64_t(*a)) * std::int64_t(*b);
            else
                total += (DoubleWord(a[1]) << 64 | a[0]) * (DoubleWord(b[1]) << 64 | b[0]);
            sum[0] = Word(total);
            sum[1] = Word(total >> 64);
        } else if constexpr (Limbs) {
#pragma GCC unroll 4
            for (size_t i = 0; i < Limbs; i++)
                add_multiple(sum + i, b, Limbs - i, a[i]);
        } else {
            // A short `a` costs only its own length: its sign limbs amount to one subtraction.
            const size_t used = signed_bits(a, limbs) / 64 + 1;
            for (size_t i = 0; i < used; i++)
                add_multiple(sum + i, b, limbs - i, a[i]);
            if (sign_of(a, limbs)) subtract_limbs(sum + used, sum + used, b, limbs - used);
        }
    }
};
