// Prime fields whose elements take two words. rings.hpp has the interface.
#pragma once

#include "limbs.hpp"

// GF(p) for 2^64 < p < 2^128.
class TwoWordPrime {
  public:
    explicit TwoWordPrime(const Word *p)
        : p_(joined(p)), shift_(std::countl_zero(p[1])), normalised_(p_ << shift_) {
        // Long division of 2^192 - 1, less 2^64 times the divisor, one bit at a time.
        DoubleWord rest = ~normalised_;
        for (size_t bit = 0; bit < 64; bit++) {
            const bool overflows = rest >> 127;
            rest = rest << 1 | 1;
            const bool fits = overflows || rest >= normalised_;
            if (fits) rest -= normalised_;
            reciprocal_ = reciprocal_ << 1 | fits;
        }
    }

    static constexpr size_t width() { return 2; }
    static constexpr size_t wide() { return 5; }
    static constexpr size_t cost() { return 6; }

    void add(Word *out, const Word *a, const Word *b) const {
        split(out, difference(joined(a), p_ - joined(b)));
    }
    void subtract(Word *out, const Word *a, const Word *b) const {
        split(out, difference(joined(a), joined(b)));
    }
    void negate(Word *out, const Word *a) const { split(out, difference(0, joined(a))); }
    void load(Word *sum, const Word *a) const { accumulate(sum, 0, joined(a)); }
    void add_product(Word *sum, const Word *a, const Word *b) const {
        const DoubleWord low = DoubleWord(a[0]) * b[0];
        const DoubleWord first = DoubleWord(a[0]) * b[1] + Word(low >> 64);
        const DoubleWord second = DoubleWord(a[1]) * b[0] + Word(first);
        const DoubleWord high = DoubleWord(a[1]) * b[1] + Word(first >> 64) + Word(second >> 64);
        accumulate(sum, high, second << 64 | Word(low));
    }
    void reduce(Word *out, Word *sum) const { split(out, remainder(sum, wide(), 0)); }

    void read(Word *out, const Word *integer, size_t, size_t limbs) const {
        // Complementing a negative integer gives its magnitude less one.
        const Word sign = sign_of(integer, limbs);
        const DoubleWord rest = remainder(integer, limbs, sign);
        split(out, sign ? p_ - 1 - rest : rest);
    }
    void write(Word *integer, const Word *a, size_t) const { split(integer, joined(a)); }

  private:
    static DoubleWord joined(const Word *a) { return DoubleWord(a[1]) << 64 | a[0]; }
    static void split(Word *out, DoubleWord a) {
        out[0] = Word(a);
        out[1] = Word(a >> 64);
    }
    // By masks, since the compiler would branch on two words.
    static DoubleWord masked(DoubleWord a, bool keep) {
        const Word mask = -Word(keep);
        return DoubleWord(Word(a >> 64) & mask) << 64 | (Word(a) & mask);
    }
    DoubleWord difference(DoubleWord a, DoubleWord b) const { return a - b + masked(p_, a < b); }

    // The high half of a product is never all ones, so it has room for the carry.
    static void accumulate(Word *sum, DoubleWord high, DoubleWord low) {
        const DoubleWord new_low = joined(sum) + low;
        high += new_low < low;
        const DoubleWord new_high = joined(sum + 2) + high;
        split(sum, new_low);
        split(sum + 2, new_high);
        sum[4] += new_high < high;
    }

    // (rest * 2^64 + limb) mod p, for rest < p, by Möller and Granlund's three-by-two division.
    DoubleWord step(DoubleWord rest, Word limb) const {
        const Word top = shifted_left(Word(rest >> 64), Word(rest), shift_);
        const Word middle = shifted_left(Word(rest), limb, shift_);
        const DoubleWord estimate =
            DoubleWord(reciprocal_) * top + (DoubleWord(top) << 64 | middle);
        const DoubleWord below = DoubleWord(middle) << 64 | Word(limb << shift_);
        rest = below - Word(estimate >> 64) * normalised_ - normalised_;
        rest += masked(normalised_, Word(rest >> 64) >= Word(estimate));
        if (rest >= normalised_) [[unlikely]]
            rest -= normalised_;
        return rest >> shift_ % 64;
    }

    DoubleWord remainder(const Word *a, size_t limbs, Word complement) const {
        DoubleWord rest = 0;
        while (limbs--) {
            const Word limb = a[limbs] ^ complement;
            const bool reduced = rest >> 64 == 0 && (rest << 64 | limb) < p_;
            rest = reduced ? rest << 64 | limb : step(rest, limb);
        }
        return rest;
    }

    DoubleWord p_;
    unsigned shift_;
    DoubleWord normalised_;
    Word reciprocal_ = 0;
};
