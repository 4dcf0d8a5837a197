// Arithmetic on short fractions with small integers. Whatever would grow is declined.
#pragma once

#include "integers.hpp"

#include <span>

namespace small {

// top / below, times powers of primitive polynomials. Zero has no terms in `top`.
struct Fraction {
    IntegerPoly top;
    Integer below = 1;
    IntegerFactors powers = {};
};

class FractionArithmetic {
  public:
    FractionArithmetic(size_t variables, Work &work)
        : layout(variables, largest_degree(variables)), work_(work) {
        for (size_t v = 0; v < variables; v++)
            allowed_ |= layout.power(v, largest_degree(variables));
    }

    const Layout layout;

    void multiply(Fraction &f, Fraction g) const {
        if (f.top.size() > 1 && g.top.size() > 1) set_aside(g);
        f.top = product(f.top, g.top);
        f.below = checked_product(f.below, g.below);
        for (auto &[base, exponent] : g.powers)
            include(f.powers, std::move(base), exponent);
    }

    void raise(Fraction &f, int exponent) const {
        decline_unless(exponent > 0 || (exponent && !f.top.empty()));
        if (f.top.empty()) return;
        if (f.top.size() > 1 || exponent < 0) set_aside(f);
        Term<Integer> &term = f.top[0];
        if (exponent < 0) std::swap(term.coefficient, f.below);
        const Term<Integer> base = term;
        const Integer below = f.below;
        work_.spend(std::abs(exponent));
        for (int i = 1; i < std::abs(exponent); i++) {
            term = product(term, base);
            f.below = checked_product(f.below, below);
        }
        for (auto &power : f.powers)
            power.exponent = checked(power.exponent * exponent);
    }

    // Denominators are only compared, not factored: factoring the sum cancels what they share.
    Fraction sum(std::span<Fraction> summands) const {
        if (summands.size() == 1) return std::move(summands[0]);
        Fraction total;
        for (const Fraction &f : summands) {
            total.below =
                checked_product(total.below / common_divisor(total.below, f.below), f.below);
            for (const auto &[base, exponent] : f.powers)
                if (const int known = exponent_in(total.powers, base); exponent < known)
                    include(total.powers, base, exponent - known);
        }
        for (Fraction &f : summands) {
            for (const auto &[base, exponent] : total.powers)
                include(f.powers, base, -exponent);
            for (const auto &[base, exponent] : f.powers)
                for (int i = 0; i < exponent; i++)
                    f.top = product(f.top, base);
            const Term<Integer> scale{0, total.below / f.below};
            for (const auto &term : f.top)
                total.top.push_back(product(term, scale));
        }
        work_.spend(STEPS_FOR_A_TERM * total.top.size());
        combine(total.top, checked_sum);
        return total;
    }

  private:
    // Sorting is most of the cost of a term.
    static constexpr size_t STEPS_FOR_A_TERM = 40;
    // With no more powers than this, multiplicities cannot overflow.
    static constexpr size_t MOST_POWERS = 100;

    static size_t largest_degree(size_t variables) {
        const size_t width = 128 / std::max<size_t>(variables, 8);
        decline_unless(width > 1);
        return std::min((size_t(1) << (width - 1)) - 1, Layout::LARGEST_DEGREE);
    }

    static int checked(int exponent) {
        decline_unless(size_t(std::abs(exponent)) <= Layout::LARGEST_DEGREE);
        return exponent;
    }

    static int exponent_in(const IntegerFactors &powers, const IntegerPoly &base) {
        const auto found = std::ranges::find(powers, base, &Power<Integer>::base);
        return found == powers.end() ? 0 : found->exponent;
    }

    void include(IntegerFactors &powers, IntegerPoly base, int exponent) const {
        work_.spend(STEPS_FOR_A_TERM + powers.size() + base.size());
        const auto found = std::ranges::find(powers, base, &Power<Integer>::base);
        if (found == powers.end())
            powers.push_back({std::move(base), exponent});
        else if (!(found->exponent = checked(found->exponent + exponent)))
            powers.erase(found);
        decline_unless(powers.size() <= MOST_POWERS);
    }

    // Leaves only a number in `top`.
    void set_aside(Fraction &f) const {
        const Monomial common = layout.strip(f.top);
        for (size_t v = 0; common && v < layout.variables; v++)
            if (const int exponent = layout.exponent(common, v))
                include(f.powers, {{layout.power(v, 1), 1}}, exponent);
        if (f.top.size() == 1) return;
        const Integer content = make_primitive(f.top);
        include(f.powers, std::exchange(f.top, {{0, content}}), 1);
    }

    Term<Integer> product(const Term<Integer> &a, const Term<Integer> &b) const {
        const Monomial monomial = a.monomial + b.monomial;
        decline_unless(!(monomial & ~allowed_));
        return {monomial, checked_product(a.coefficient, b.coefficient)};
    }

    IntegerPoly product(const IntegerPoly &f, const IntegerPoly &g) const {
        const bool needs_sorting = f.size() > 1 && g.size() > 1;
        work_.spend((needs_sorting ? STEPS_FOR_A_TERM : 2) * f.size() * g.size());
        IntegerPoly all;
        all.reserve(f.size() * g.size());
        for (const auto &a : f)
            for (const auto &b : g)
                all.push_back(product(a, b));
        if (needs_sorting) combine(all, checked_sum);
        return all;
    }

    Work &work_;
    Monomial allowed_ = 0;  // the bits of the fields, without their guards
};

}  // namespace small
