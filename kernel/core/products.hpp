// What the products over finite fields and over the integers share at the border with Python.
#pragma once

#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "merging.hpp"

// Exponents, coefficients with one ring element a row, and degrees. It has at least one term.
using Polynomial = std::tuple<ExponentArray, WordArray, Words>;

class Product {
  public:
    // Plans a * b, or a / b, with coefficients of `width` words.
    Product(const Polynomial &a, const Polynomial &b, bool dividing, size_t width,
            size_t most_terms)
        : a_(a), b_(b), width_(width), most_terms_(most_terms),
          packing_(result_degrees(dividing), largest_box(dividing)) {}

    template <class Ring> Outcome multiply(const Ring &ring, Unlocked &run) const {
        return ::multiply(ring, packing_, operand(a_, run), operand(b_, run), most_terms_, run);
    }

    template <class Ring, class OverLead>
    Outcome divide(const Ring &ring, OverLead over_lead, Unlocked &run) const {
        const auto &[exponents, coefficients, degrees] = b_;
        LeadingRange range;
        with_exponents(exponents, [&](const auto *row) { range.least.assign(row, row + n_); });
        for (size_t i = 0; i < n_; i++)
            range.greatest.push_back(range.least[i] + std::get<2>(a_)[i] - degrees[i]);
        Words negated(coefficients.size());
        for (size_t i = 0; i < negated.size(); i += width_)
            ring.negate(&negated[i], coefficients.data() + i);
        const Operand divisor{packing_.pack(exponents, run), negated.data()};
        return ::divide(ring, packing_, operand(a_, run), divisor, range, over_lead, most_terms_,
                        run);
    }

    // The exponents and coefficients, or the name of the reason why there are none.
    nb::object result(Outcome &&outcome) const {
        static constexpr const char *reasons[] = {"", "inexact", "terms", "bits"};
        if (outcome.status != Outcome::done) return nb::str(reasons[outcome.status]);
        const size_t terms = outcome.blocks.cells.size();
        const size_t bytes = std::bit_ceil((size_t(std::bit_width(top_degree_ | 1)) + 7) / 8);
        nb::object exponents = with_unsigned(bytes, [&]<class E>(E) {
            const auto unpack = [&](Unlocked &run) {
                return packing_.unpack<E>(outcome.blocks, run);
            };
            return to_numpy(unlocked(unpack), {terms, n_});
        });
        return nb::make_tuple(exponents,
                              to_numpy(std::move(outcome.coefficients), {terms, width_}));
    }

  private:
    // The box should stay in the second-level cache.
    static constexpr size_t box_words = 1 << 16;
    // Clearing more cells than this for each pair of terms costs more than the heap steps saved.
    static constexpr size_t cells_for_each_pair = 4;

    static size_t terms(const Polynomial &f) { return std::get<0>(f).shape(0); }

    Words result_degrees(bool dividing) {
        n_ = std::get<2>(a_).size();
        for (const Polynomial *f : {&a_, &b_})
            require(terms(*f) && std::get<1>(*f).size() == terms(*f) * width_ &&
                        std::get<0>(*f).shape(1) == n_ && std::get<2>(*f).size() == n_,
                    "the arrays of a polynomial do not match");
        Words degrees = std::get<2>(a_);
        for (size_t i = 0; i < n_; i++) {
            require(!dividing || std::get<2>(b_)[i] <= degrees[i],
                    "the divisor's degree is larger");
            if (!dividing) degrees[i] += std::get<2>(b_)[i];
            top_degree_ |= degrees[i];
        }
        return degrees;
    }

    size_t largest_box(bool dividing) const {
        const size_t pairs = terms(a_) * (dividing ? std::min<size_t>(terms(b_), 4) : terms(b_));
        return std::min(box_words / width_, cells_for_each_pair * pairs);
    }

    Operand operand(const Polynomial &f, Unlocked &run) const {
        return {packing_.pack(std::get<0>(f), run), std::get<1>(f).data()};
    }

    const Polynomial &a_, &b_;
    size_t width_, most_terms_, n_ = 0;
    Word top_degree_ = 0;
    Packing packing_;
};
