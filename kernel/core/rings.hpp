// Coefficient arithmetic, behind one interface that every loop is written against.
//
// An element is width() words, and all of them are zero in the element 0. Products are summed
// unreduced in wide() words that start at zero: load and add_product add to such a sum, and reduce
// turns it into an element, spoiling it. Fields also have add, subtract, read and write, which
// convert coordinates. A ring holds scratch space, so each call works on its own copy.
#pragma once

#include <cstring>
#include <memory>
#include <optional>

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
            sum[0] = Word(total), sum[1] = Word(total >> 64);
        } else {
            // A short `a` costs only its own length: its sign limbs amount to one subtraction.
            const size_t used = signed_bits(a, limbs) / 64 + 1;
            for (size_t i = 0; i < used; i++)
                add_multiple(sum + i, b, limbs - i, a[i]);
            if (sign_of(a, limbs)) subtract_limbs(sum + used, sum + used, b, limbs - used);
        }
    }
};

// GF(p) for p < 2^63.
struct WordPrime {
    Word p;
    unsigned shift;
    WordDivisor normalised;

    explicit WordPrime(Word prime) : p(prime), shift(std::countl_zero(p)), normalised(p << shift) {}

    static constexpr size_t width() { return 1; }
    static constexpr size_t wide() { return 2; }
    static constexpr size_t cost() { return 1; }

    // For high < p.
    Word remainder(Word high, Word low) const {
        return normalised.divide(shifted_left(high, low, shift), low << shift).second >> shift;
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
        Word rest = integer[limbs - 1] ^ sign;
        if (rest >= p) rest = remainder(0, rest);
        for (size_t i = limbs - 1; i--;)
            rest = remainder(rest, integer[i] ^ sign);
        *out = (rest ^ sign) + (p & sign);
    }
    void write(Word *integer, const Word *a, size_t) const { *integer = *a; }

  private:
    Word below_p(Word a) const { return std::min(a, a - p); }
    void accumulate(Word *sum, DoubleWord term) const {
        const DoubleWord total = (DoubleWord(sum[1]) << 64 | sum[0]) + term;
        sum[0] = Word(total), sum[1] = below_p(Word(total >> 64));
    }
};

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

    void add(Word *out, const Word *a, const Word *b) const {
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
    void add_product(Word *sum, const Word *a, const Word *b) const {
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
        for (; carry; sum++)
            carry = (*sum += carry) < carry;
    }

    void shift_into(Word *out, const Word *a, size_t n) const {
        out[n] = shifted_left(0, a[n - 1], shift_);
        for (size_t i = n; i--;)
            out[i] = shifted_left(a[i], i ? a[i - 1] : 0, shift_);
    }

    // Schoolbook division, whose estimate of each quotient limb is at most two too large.
    void remainder(Word *out, const Word *a, size_t limbs) const {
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

// Polynomials over Base modulo a monic one.
template <class Base> class Extension {
  public:
    // `modulus` holds the elements below the leading 1.
    Extension(Base base, Words modulus)
        : base_(base), degree_(modulus.size() / base.width()), tail_(std::move(modulus)),
          top_(base.width()) {
        for (size_t i = 0; i < degree_; i++) {
            base_.negate(&tail_[at(i)], &tail_[at(i)]);
            if (!is_zero(&tail_[at(i)], at(1))) tail_powers_.push_back(i);
        }
    }

    size_t width() const { return at(degree_); }
    size_t wide() const { return sum_at(2 * degree_ - 1); }
    size_t cost() const { return degree_ * degree_ * base_.cost(); }

    void add(Word *out, const Word *a, const Word *b) const {
        for (size_t i = 0; i < width(); i += at(1))
            base_.add(out + i, a + i, b + i);
    }
    void subtract(Word *out, const Word *a, const Word *b) const {
        for (size_t i = 0; i < width(); i += at(1))
            base_.subtract(out + i, a + i, b + i);
    }
    void negate(Word *out, const Word *a) const {
        for (size_t i = 0; i < width(); i += at(1))
            base_.negate(out + i, a + i);
    }
    void load(Word *sum, const Word *a) const {
        for (size_t i = 0; i < degree_; i++)
            base_.load(sum + sum_at(i), a + at(i));
    }
    void add_product(Word *sum, const Word *a, const Word *b) const {
        for (size_t i = 0; i < degree_; i++) {
            if (is_zero(a + at(i), at(1))) continue;
            for (size_t j = 0; j < degree_; j++)
                base_.add_product(sum + sum_at(i + j), a + at(i), b + at(j));
        }
    }
    void reduce(Word *out, Word *sum) const {
        for (size_t excess = degree_ - 1; excess--;) {
            base_.reduce(top_.data(), sum + sum_at(degree_ + excess));
            for (size_t i : tail_powers_)
                base_.add_product(sum + sum_at(excess + i), &tail_[at(i)], top_.data());
        }
        for (size_t i = 0; i < degree_; i++)
            base_.reduce(out + at(i), sum + sum_at(i));
    }

    void read(Word *out, const Word *integers, size_t count, size_t limbs) const {
        std::fill_n(out, width(), 0);
        for (size_t i = 0; i < count; i++)
            base_.read(out + at(i), integers + i * limbs, 1, limbs);
    }
    void write(Word *integers, const Word *a, size_t limbs) const {
        for (size_t i = 0; i < degree_; i++)
            base_.write(integers + i * limbs, a + at(i), limbs);
    }

  private:
    size_t at(size_t i) const { return i * base_.width(); }
    size_t sum_at(size_t i) const { return i * base_.wide(); }

    Base base_;
    size_t degree_;
    Words tail_;
    std::vector<size_t> tail_powers_;
    mutable Words top_;
};

// A small GF(p^k) by Zech logarithms: θ^i is stored as i + 1.
class SmallField {
  public:
    // Empty unless θ, the root of the modulus, generates every nonzero element.
    static std::optional<SmallField> tabulate(WordPrime prime, const Words &modulus, Word order) {
        const size_t k = modulus.size();
        const Word p = prime.p;
        // An element's number has its coordinates as digits in base p.
        Table table(3 * order);
        auto *numbers = &table[0], *elements = &table[order], *successors = &table[2 * order];
        Table carried(p * k), digits(k + 1);
        for (size_t i = 0; i < p * k; i++)
            carried[i] = (p - modulus[i % k]) * (i / k) % p;
        digits[1] = 1;  // digits[0] stays zero, to shift in
        for (Word element = 1, number = 1; element < order; element++) {
            if (elements[number]) return {};
            numbers[element] = number, elements[number] = element;
            const auto *carry = &carried[digits[k] * k];
            number = 0;
            for (size_t i = k; i; i--) {
                const Word digit = digits[i - 1] + carry[i - 1];
                number = number * p + (digits[i] = std::min(digit, digit - p));
            }
        }
        for (Word i = 0; i + 1 < order; i++) {
            const std::uint32_t next = numbers[i + 1] + 1;
            successors[i] = elements[next % std::uint32_t(p) ? next : next - p];
        }
        return SmallField(prime, k, order, std::make_shared<const Table>(std::move(table)));
    }

    static constexpr size_t width() { return 1; }
    static constexpr size_t wide() { return 1; }
    static constexpr size_t cost() { return 4; }

    void add(Word *out, const Word *a, const Word *b) const { *out = plus(*a, *b); }
    void subtract(Word *out, const Word *a, const Word *b) const {
        *out = plus(*a, times(*b, minus_one_));
    }
    void negate(Word *out, const Word *a) const { *out = times(*a, minus_one_); }
    void load(Word *sum, const Word *a) const { add(sum, sum, a); }
    void reduce(Word *out, Word *sum) const { *out = *sum; }
    void add_product(Word *sum, const Word *a, const Word *b) const {
        *sum = plus(*sum, times(*a, *b));
    }

    void read(Word *out, const Word *integers, size_t count, size_t limbs) const {
        Word number = 0, digit;
        for (size_t i = count; i--; number = number * prime_.p + digit)
            prime_.read(&digit, integers + i * limbs, 1, limbs);
        *out = elements_[number];
    }
    void write(Word *integers, const Word *a, size_t) const {
        const auto p = std::uint32_t(prime_.p);
        std::uint32_t number = numbers_[*a];
        for (size_t i = 0; i < degree_; i++, number /= p)
            integers[i] = number % p;
    }

  private:
    using Table = std::vector<std::uint32_t>;

    SmallField(WordPrime prime, size_t degree, Word order, std::shared_ptr<const Table> table)
        : prime_(prime), degree_(degree), units_(order - 1), table_(table), numbers_(table->data()),
          elements_(numbers_ + order), successors_(elements_ + order),
          minus_one_(elements_[prime.p - 1]) {}

    Word times(Word a, Word b) const {
        return a && b ? std::min(a + b - 2, a + b - 2 - units_) + 1 : 0;
    }
    Word plus(Word a, Word b) const {
        return a && b ? times(a, successors_[std::min(b - a, b - a + units_)]) : a | b;
    }

    WordPrime prime_;
    size_t degree_;
    Word units_;
    std::shared_ptr<const Table> table_;
    const std::uint32_t *numbers_, *elements_, *successors_;  // successors_[i] is θ^i + 1
    Word minus_one_;
};
