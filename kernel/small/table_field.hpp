// An extension of a small prime field, which has too few points of its own.
#pragma once

#include "work.hpp"

#include <vector>

namespace small {

// An element other than 0 is its logarithm to a fixed generator, taken from 1 to order - 1.
class TableField {
  public:
    using Sum = Word;

    // Larger tables take longer to fill than an input takes to factor.
    static constexpr Word LARGEST_ORDER = 1 << 17;

    static bool suits(Word p) { return p < LARGEST_ORDER && p * p <= LARGEST_ORDER; }

    TableField(Word p, Work &work);

    Work &work;

    Word characteristic() const { return p_; }
    Word order() const { return units_ + 1; }
    Word one() const { return units_; }

    Word from_residue(Word n) const { return tables_.logarithms[n % p_]; }
    // For an element of the prime field.
    Word to_residue(Word a) const { return a ? tables_.residues[a / (units_ / (p_ - 1))] : 0; }
    Word random_unit() const { return 1 + work.random() % units_; }

    Word add(Word a, Word b) const {
        if (!a || !b) return a | b;
        return multiply(a, successors_[b > a ? b - a : b + units_ - a]);
    }

    Word subtract(Word a, Word b) const { return add(a, negate(b)); }
    Word negate(Word a) const { return multiply(a, minus_one_); }

    Word multiply(Word a, Word b) const {
        const Word sum = a + b > units_ ? a + b - units_ : a + b;
        return a && b ? sum : 0;
    }

    Word invert(Word a) const { return a == units_ ? a : units_ - a; }
    Word pth_power(Word a) const { return a ? (a * p_ - 1) % units_ + 1 : 0; }
    Word pth_root(Word a) const { return a ? (a * (order() / p_) - 1) % units_ + 1 : 0; }

    void add_product(Sum &sum, Word a, Word b) const { sum = add(sum, multiply(a, b)); }
    Word reduce(Sum sum) const { return sum; }

  private:
    struct Tables {
        explicit Tables(Word p);

        std::vector<std::uint32_t> successors;  // a + 1 for each a: Zech's logarithms
        std::vector<Word> logarithms;           // of 0, ..., p - 1
        std::vector<Word> residues;             // the same table backwards
    };

    static const Tables &tables_for(Word p);

    const Tables &tables_;
    const std::uint32_t *successors_;
    Word p_, units_, minus_one_;
};

}  // namespace small
