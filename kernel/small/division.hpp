// Exact division, which proves every factor.
#pragma once

#include "sparse.hpp"

#include <optional>
#include <queue>

namespace small {

// Numbers monomials in the order in which they are first seen.
class MonomialIndex {
  public:
    explicit MonomialIndex(size_t expected) {
        monomials_.reserve(expected + expected / 4);
        rehash(expected);
    }

    size_t size() const { return monomials_.size(); }

    size_t number(Monomial m) {
        std::uint32_t &slot = slot_of(m);
        if (slot) return slot - 1;
        monomials_.push_back(m);
        slot = size();
        if (2 * size() > slots_.size()) rehash(size());
        return size() - 1;
    }

  private:
    std::uint32_t &slot_of(Monomial m) {
        Word hash = Word(m) * 0x9e3779b97f4a7c15 + Word(m >> 64) * 0xbf58476d1ce4e5b9;
        hash = (hash ^ hash >> 32) * 0x94d049bb133111eb;
        size_t at = hash >> shift_;
        while (slots_[at] && monomials_[slots_[at] - 1] != m)
            at = (at + 1) & (slots_.size() - 1);
        return slots_[at];
    }

    void rehash(size_t expected) {
        slots_.assign(std::bit_ceil(4 * expected), 0);
        shift_ = 64 - std::countr_zero(slots_.size());
        for (size_t i = 0; i < size(); i++)
            slot_of(monomials_[i]) = i + 1;
    }

    std::vector<Monomial> monomials_;
    std::vector<std::uint32_t> slots_;  // a number plus 1, or 0 if free
    int shift_;
};

// f / g, if it is exact. `over_lead` divides a nonzero coefficient by g's leading one, or gives 0.
//
// Nearly every product of terms lands on a term of f, so only the others need a heap.
template <class Ring, class C, class OverLead>
std::optional<Terms<C>> quotient(const Ring &ring, const Layout &layout, const Terms<C> &f,
                                 const Terms<C> &g, OverLead over_lead) {
    constexpr size_t STEPS_FOR_A_LOOK_UP = 4, STEPS_FOR_THE_HEAP = 30;
    if (!layout.divides(g[0].monomial, f[0].monomial)) return {};
    if (!layout.divides(g.back().monomial, f.back().monomial)) return {};
    ring.work.spend(2 * STEPS_FOR_A_LOOK_UP * f.size());
    const Monomial whole = layout.degrees(f), part = layout.degrees(g);
    if (!layout.divides(part, whole)) return {};

    MonomialIndex index(f.size());
    for (const auto &term : f)
        index.number(term.monomial);
    std::vector<typename Ring::Sum> taken(f.size());
    std::priority_queue<std::pair<Monomial, size_t>> others;
    Terms<C> result;
    for (size_t next = 0; next < f.size() || !others.empty();) {
        Term<C> left;
        if (others.empty() || (next < f.size() && f[next].monomial > others.top().first)) {
            left = {f[next].monomial, ring.subtract(f[next].coefficient, ring.reduce(taken[next]))};
            next++;
        } else {
            left = {others.top().first, ring.subtract(0, ring.reduce(taken[others.top().second]))};
            others.pop();
            ring.work.spend(STEPS_FOR_THE_HEAP);
        }
        if (!left.coefficient) continue;
        if (!layout.divides(g[0].monomial, left.monomial)) return {};
        const Term<C> q{left.monomial - g[0].monomial, over_lead(left.coefficient)};
        if (!q.coefficient || !layout.divides(q.monomial, whole - part)) return {};
        result.push_back(q);
        ring.work.spend(STEPS_FOR_A_LOOK_UP * g.size());
        for (size_t i = 1; i < g.size(); i++) {
            const Monomial m = q.monomial + g[i].monomial;
            const size_t at = index.number(m);
            if (at == taken.size()) {
                taken.emplace_back();
                others.emplace(m, at);
            }
            ring.add_product(taken[at], q.coefficient, g[i].coefficient);
        }
    }
    return result;
}

// Replaces f by its quotient by a monic g, if that is exact.
template <class K> bool divide_out(const K &k, const Layout &layout, Poly &f, const Poly &g) {
    auto result = quotient(k, layout, f, g, [](Word c) { return c; });
    if (result) f = std::move(*result);
    return result.has_value();
}

}  // namespace small
