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

class Table {
 public:
  // Surveys the sum. `columns` gives each atom's variable, below `nvars`, or CONSTANT.
  Table(const Program& program, std::size_t leaf, std::span<const std::int64_t> columns,
        std::size_t nvars, const Poll& poll);

  std::size_t size() const { return sum_.size(); }

  std::vector<Scalar> scalars;        // the first is the empty product
  std::vector<std::uint64_t> shifts;  // added to each column so that no exponent is negative
  std::uint64_t degree = 0;           // the greatest exponent, after that
  std::size_t digits = 1;             // in the longest literal

  // Fills a row for each term; `Unsigned` must hold `degree`. Whether the rows strictly descend.
  template <class Unsigned>
  bool write_exponents(Unsigned* out, const Poll& poll) const {
    const std::size_t nvars = shifts.size();
    const std::vector<Unsigned> blank(shifts.begin(), shifts.end());
    bool descending = true;
    std::size_t row = 0;
    Term term;
    sum_.for_each(term, [&] {
      std::copy(blank.begin(), blank.end(), out);
      for (const auto [atom, exponent] : term.factors)
        if (columns_[atom] != CONSTANT) out[columns_[atom]] += static_cast<Unsigned>(exponent);
      descending =
          descending && (!row || std::lexicographical_compare(out, out + nvars, out - nvars, out));
      out += nvars;
      if (++row % POLL_INTERVAL == 0) poll();
    });
    return descending;
  }

  // Fills `coordinates` integers of `width` limbs for each term: its literal times those of its
  // scalar in `values`. Whether every literal is nonzero.
  bool write_coefficients(const Limb* values, std::size_t coordinates, std::size_t width, Limb* out,
                          const Poll& poll) const;

 private:
  std::string_view text_;
  const FlatSum& sum_;
  std::span<const std::int64_t> columns_;
  std::vector<std::uint32_t> scalar_of_term_;  // ends with the last term that has one
};

}  // namespace text
