// Prime fields whose elements take several words. rings.hpp has the interface.
#pragma once

#include "limbs.hpp"

// GF(p) for p of any size.
class BigPrime {
  public:
    explicit BigPrime(Words p)
        : p_(std::move(p)), n_(p_.size()), shift_(std::countl_zero(p_.back())), normalised_(n_ + 1),
          top_(shifted_left(p_.back(), n_ > 1 ? p_[n_ - 2] : 0, shift_)), scratch_(2 * n_ + 2) {
        shift_into(normalised_.data(), p_.data(), n_);
        negated_.resize(n_ + 1);
        negate_limbs(negated_.data(), normalised_.data(), n_ + 1);
    }

    size_t width() const { return n_; }
    size_t wide() const { return 2 * n_ + 1; }
    size_t cost() const { return 4 * n_ * n_; }

    [[gnu::noinline]] void add(Word *out, const Word *a, const Word *b) const {
        const Word carry = add_limbs(out, a, b, n_);
        if (subtract_limbs(out, out, p_.data(), n_) > carry) add_limbs(out, out, p_.data(), n_);
    }
    void subtract(Word *out, const Word *a, const Word *b) const {
        if (subtract_limbs(out, a, b, n_)) add_limbs(out, out, p_.data(), n_);
    }
    void negate(Word *out, const Word *a) const {
        if (is_zero(a, n_))
            std::fill_n(out, n_, 0);
        else
            subtract_limbs(out, p_.data(), a, n_);
    }
    void load(Word *sum, const Word *a) const { carry_into(sum + n_, add_limbs(sum, sum, a, n_)); }
    [[gnu::noinline]] void add_product(Word *sum, const Word *a, const Word *b) const {
        for (size_t i = 0; i < n_; i++)
            carry_into(sum + i + n_, add_multiple(sum + i, b, n_, a[i]));
    }
    void reduce(Word *out, Word *sum) const { remainder(out, sum, wide()); }

    void read(Word *out, const Word *integer, size_t, size_t limbs) const {
        if (!sign_of(integer, limbs)) return remainder(out, integer, limbs);
        Words magnitude(limbs);
        negate_limbs(magnitude.data(), integer, limbs);
        remainder(out, magnitude.data(), limbs);
        negate(out, out);
    }
    void write(Word *integer, const Word *a, size_t) const { std::copy_n(a, n_, integer); }

  private:
    static void carry_into(Word *sum, Word carry) {
        for (; carry; sum++) {
            *sum += carry;
            carry = *sum < carry;
        }
    }

    void shift_into(Word *out, const Word *a, size_t n) const {
        out[n] = shifted_left(0, a[n - 1], shift_);
        for (size_t i = n; i--;)
            out[i] = shifted_left(a[i], i ? a[i - 1] : 0, shift_);
    }

    // Schoolbook division, whose estimate of each quotient limb is at most two too large.
    [[gnu::noinline]] void remainder(Word *out, const Word *a, size_t limbs) const {
        while (limbs > 1 && !a[limbs - 1])
            limbs--;
        scratch_.assign(std::max(limbs, n_) + 1, 0);
        Word *rest = scratch_.data();
        shift_into(rest, a, limbs);
        for (size_t top = limbs; top >= n_; top--) {
            Word *window = rest + top - n_;
            const bool fits = rest[top] < top_.divisor;
            const Word quotient = fits ? top_.divide(rest[top], rest[top - 1]).first : ~Word(0);
            add_multiple(window, negated_.data(), n_ + 1, quotient);
            while (rest[top])
                add_limbs(window, window, normalised_.data(), n_ + 1);
        }
        for (size_t i = 0; i < n_; i++)
            out[i] = shifted_right(rest[i + 1], rest[i], shift_);
    }

    Words p_;
    size_t n_;
    unsigned shift_;
    Words normalised_, negated_;
    WordDivisor top_;
    mutable Words scratch_;
};
