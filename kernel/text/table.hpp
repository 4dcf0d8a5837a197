// Writes a flat sum into arrays of exponents and coefficients, once its atoms have a meaning.
#pragma once

#include <span>

#include "naturals.hpp"
#include "parser.hpp"

namespace text {

// The column of an atom that is not a variable.
constexpr std::int64_t CONSTANT = -1;

// A product of constant atoms, such as the 1/4 of 3/4*x. Python evaluates each distinct one once.
struct Scalar {
    std::vector<Factor> factors;
    std::size_t offset;  // of the first term that has it
};

// A coefficient is `coordinates` integers of `width` limbs each.
struct CoefficientShape {
    std::size_t coordinates, width;
};

class Table {
  public:
    // Surveys the sum. `columns` gives each atom's variable, below `nvars`, or CONSTANT.
    Table(const Program &program, std::size_t leaf, std::span<const std::int64_t> columns,
          std::size_t nvars, const Poll &poll);

    std::size_t size() const { return sum_.size(); }

    std::vector<Scalar> scalars;        // the first is the empty product
    std::vector<std::uint64_t> shifts;  // added to each column so that no exponent is negative
    std::uint64_t degree = 0;           // the greatest exponent, after that
    std::size_t digits = 1;             // in the longest literal
    std::vector<std::uint32_t> scalar_of_term;  // ends with the last term that has one

    // Fills a row of `exponents` for each term, where `Unsigned` must hold `degree`, and of
    // `coefficients`: its literal times its scalar's row of `values`. Returns whether the exponents
    // strictly descend and every literal is nonzero.
    template <class Unsigned>
    bool write(const Limb *values, CoefficientShape shape, Unsigned *exponents, Limb *coefficients,
               const Poll &poll) const;

  private:
    std::string_view text_;
    const FlatSum &sum_;
    std::span<const std::int64_t> columns_;
};

}  // namespace text
