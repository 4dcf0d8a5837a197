// Extension fields that fit in tables. rings.hpp has the interface.
#pragma once

#include <memory>
#include <optional>

#include "word_prime.hpp"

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
            numbers[element] = number;
            elements[number] = element;
            const auto *carry = &carried[digits[k] * k];
            number = 0;
            for (size_t i = k; i; i--) {
                const Word digit = digits[i - 1] + carry[i - 1];
                digits[i] = std::min(digit, digit - p);
                number = number * p + digits[i];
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
        Word number = 0;
        for (size_t i = count; i--;) {
            Word digit;
            prime_.read(&digit, integers + i * limbs, 1, limbs);
            number = number * prime_.p + digit;
        }
        *out = elements_[number];
    }
    void write(Word *integers, const Word *a, size_t) const {
        const auto p = std::uint32_t(prime_.p);
        std::uint32_t number = numbers_[*a];
        for (size_t i = 0; i < degree_; i++) {
            integers[i] = number % p;
            number /= p;
        }
    }

    // Zeros are too common to branch on.
    Word times(Word a, Word b) const {
        return (std::min(a + b - 2, a + b - 2 - units_) + 1) & -Word((a != 0) & (b != 0));
    }

  private:
    using Table = std::vector<std::uint32_t>;

    SmallField(WordPrime prime, size_t degree, Word order, std::shared_ptr<const Table> table)
        : prime_(prime), degree_(degree), units_(order - 1), table_(table), numbers_(table->data()),
          elements_(numbers_ + order), successors_(elements_ + order),
          minus_one_(elements_[prime.p - 1]) {}

    Word plus(Word a, Word b) const {
        const Word both = -Word((a != 0) & (b != 0));
        const Word sum = times(a, successors_[std::min(b - a, b - a + units_) & both]);
        return (sum & both) | ((a | b) & ~both);
    }

    WordPrime prime_;
    size_t degree_;
    Word units_;
    std::shared_ptr<const Table> table_;
    const std::uint32_t *numbers_, *elements_, *successors_;  // successors_[i] is θ^i + 1
    Word minus_one_;
};
