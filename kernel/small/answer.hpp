// The factorization of a text, in the order and the plain style of `Factorization`.
#pragma once

#include "strict_text.hpp"

namespace small {

struct Answer {
    // Over QQ if p is 0, and otherwise over GF(p).
    Answer(Product product, Word p, Work &work);

    std::string unit_text() const;
    std::string text_of(const IntegerPoly &f) const;
    std::string text() const;

    std::vector<std::string> names;
    Layout layout;
    Integer numerator = 1, denominator = 1;  // of the unit
    IntegerFactors factors;

  private:
    void scale_unit(Integer above, Integer below, int exponent, Word p);
    void sort_and_merge();
};

}  // namespace small
