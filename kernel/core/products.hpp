// What the products over finite fields and over the integers share at the border with Python.
#pragma once

#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "box.hpp"
#include "hashed_sums.hpp"
#include "merging.hpp"

// Exponents, coefficients with one ring element a row, and degrees. It has at least one term.
using Polynomial = std::tuple<ExponentArray, WordArray, Words>;

class Product {
  public:
    // Plans a * b, or a / b, with coefficients of `width` words. Needs the interpreter lock.
    Product(const Polynomial &a, const Polynomial &b, bool dividing, size_t width,
            size_t most_terms);

    template <class Ring> Outcome multiply(const Ring &ring, Unlocked &run) const {
        return ::multiply(merging(ring), a_, b_, run);
    }

    template <class Ring, class OverLead>
    Outcome divide(const Ring &ring, OverLead over_lead, Unlocked &run) const {
        Words negated(b_.rows.count * width_);
        for (size_t i = 0; i < negated.size(); i += width_)
            ring.negate(&negated[i], b_.coefficients + i);
        Division division{b_.rows.monomial(0), degrees_, over_lead};
        for (size_t i = 0; i < degrees_.size(); i++)
            division.greatest[i] += division.least[i] - b_degrees_[i];
        return ::divide(merging(ring), a_, {b_.rows, negated.data()}, division, run);
    }

    // The exponents and coefficients, or the name of the reason why there are none.
    nb::object result(Outcome &&outcome) const;

  private:
    // Sums that cancel need cells too, so a table may always have this many.
    static constexpr size_t cells_always_allowed = 1 << 22;

    template <class Ring> Merging merging(const Ring &ring) const {
        const auto new_sums = [this, &ring]() -> std::unique_ptr<Sums> {
            if (packing_.box) return std::make_unique<Box<Ring>>(ring, packing_.box);
            const size_t most_cells = std::max(most_terms_ + a_.rows.count, cells_always_allowed);
            return std::make_unique<HashedSums<Ring>>(ring, packing_.cell_words(), most_cells);
        };
        return {packing_, width_, most_terms_, threads_, new_sums};
    }

    Packing choose_packing(bool dividing) const;

    const Operand a_, b_;
    const Words degrees_, &b_degrees_;  // of the product or the dividend, and of b
    const size_t width_, most_terms_, threads_;
    const Packing packing_;
};
