// GF(p) for an odd prime below 2^63, in Montgomery's form.
//
// The algorithms are templates over this class and TableField. In both an element is a Word, zero
// is 0, and products are gathered in a Sum that is reduced once.
#pragma once

#include "work.hpp"

#include <algorithm>

namespace small {

class PrimeField {
  public:
    using Sum = Wide;

    PrimeField(Word p, Work &work) : work(work), p_(p), one_(-p % p) {
        for (int bits = 1; bits < 64; bits *= 2)
            p_inverse_ *= 2 - p * p_inverse_;
        one_squared_ = Wide(one_) * one_ % p;
    }

    Work &work;

    Word characteristic() const { return p_; }
    Word order() const { return p_; }
    Word one() const { return one_; }

    // Any word will do; it is reduced.
    Word from_residue(Word n) const { return multiply(n, one_squared_); }
    Word to_residue(Word a) const { return reduce(a); }
    Word random_unit() const { return 1 + work.random() % (p_ - 1); }

    Word add(Word a, Word b) const { return std::min(a + b, a + b - p_); }
    Word subtract(Word a, Word b) const { return std::min(a - b, a - b + p_); }
    Word negate(Word a) const { return subtract(0, a); }
    Word multiply(Word a, Word b) const { return reduce(Wide(a) * b); }
    Word pth_root(Word a) const { return a; }

    void add_product(Sum &sum, Word a, Word b) const {
        sum += Wide(a) * b;
        const Word high = sum >> 64;
        sum = Wide(std::min(high, high - p_)) << 64 | Word(sum);
    }

    Word reduce(Sum sum) const {
        return subtract(sum >> 64, Wide(Word(sum) * p_inverse_) * p_ >> 64);
    }

    Word invert(Word a) const {
        if (a == one_) return a;
        work.spend(INVERSION_STEPS);
        Word larger = p_, smaller = to_residue(a);
        std::int64_t before = 0, factor = 1;
        while (smaller > 1) {
            const Word quotient = larger / smaller;
            larger = std::exchange(smaller, larger % smaller);
            before = std::exchange(factor, before - std::int64_t(quotient) * factor);
        }
        return from_residue(factor < 0 ? factor + p_ : factor);
    }

  private:
    static constexpr size_t INVERSION_STEPS = 150;

    Word p_, one_;
    Word one_squared_;
    Word p_inverse_ = 1;  // modulo 2^64
};

}  // namespace small
