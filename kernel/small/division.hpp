// Exact division, which proves every factor.
#pragma once

#include "remainders.hpp"

#include <optional>

namespace small {

// f / g, if it is exact. `over_lead` divides a nonzero coefficient by g's leading one, or gives 0.
template <class Ring, class C, class OverLead>
std::optional<Terms<C>> quotient(const Ring &ring, const Layout &layout, const Terms<C> &f,
                                 const Terms<C> &g, OverLead over_lead) {
    // Passing so many empty cells takes as long as the searches for a term of f and its products.
    constexpr size_t CELLS_FOR_EACH_TERM = 12, MOST_CELLS_FOR_EACH_TERM = 40;
    constexpr size_t STEPS_FOR_A_TERM = 12;
    const Monomial lead = g[0].monomial;
    if (!layout.divides(lead, f[0].monomial)) return {};
    if (!layout.divides(g.back().monomial, f.back().monomial)) return {};
    ring.work.spend(STEPS_FOR_A_TERM * f.size());
    const Monomial whole = layout.degrees(f), part = layout.degrees(g);
    if (!layout.divides(part, whole)) return {};

    const double fullness = f.size() / layout.box(whole);
    const auto divide = [&](auto remainder) -> std::optional<Terms<C>> {
        const size_t steps = remainder.STEPS_FOR_A_PRODUCT * g.size();
        const size_t likely_terms = fullness * layout.box(whole - part);
        ring.work.expect(steps * likely_terms);
        Terms<C> result;
        while (!remainder.is_empty()) {
            const Term<C> top = remainder.pop();
            if (!top.coefficient) continue;
            if (!layout.divides(lead, top.monomial)) return {};
            const Term<C> q{top.monomial - lead, over_lead(top.coefficient)};
            if (!q.coefficient || !layout.divides(q.monomial, whole - part)) return {};
            ring.work.spend(steps);
            result.push_back(q);
            remainder.subtract_multiple(q);
        }
        return result;
    };
    if (fullness * std::min(CELLS_FOR_EACH_TERM + g.size(), MOST_CELLS_FOR_EACH_TERM) < 1)
        return divide(SparseRemainder(ring, f, g));
    return divide(BoxRemainder(ring, layout, whole, f, g));
}

// Replaces f by its quotient by a monic g, if that is exact.
template <class K> bool divide_out(const K &k, const Layout &layout, Poly &f, const Poly &g) {
    auto result = quotient(k, layout, f, g, [](Word c) { return c; });
    if (result) f = std::move(*result);
    return result.has_value();
}

}  // namespace small
