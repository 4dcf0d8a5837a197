// Two ways to hold what is left during a division: for sparse and for crowded polynomials.
#pragma once

#include "sparse.hpp"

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

// What is left of f during a division by g. `pop` gives its terms from the top, zeros among them.
//
// Nearly every product of terms lands on a term of f, so only the others need a heap.
template <class Ring, class C> class SparseRemainder {
  public:
    static constexpr size_t STEPS_FOR_A_PRODUCT = 5;

    SparseRemainder(const Ring &ring, const Terms<C> &f, const Terms<C> &g)
        : ring_(ring), f_(f), g_(g), index_(f.size()), taken_(f.size()) {
        for (const auto &term : f)
            index_.number(term.monomial);
    }

    bool is_empty() const { return next_ == f_.size() && others_.empty(); }

    Term<C> pop() {
        constexpr size_t STEPS_FOR_THE_HEAP = 30;
        if (others_.empty() || (next_ < f_.size() && f_[next_].monomial > others_.top().first)) {
            const auto &[monomial, coefficient] = f_[next_];
            return {monomial, ring_.subtract(coefficient, ring_.reduce(taken_[next_++]))};
        }
        ring_.work.spend(STEPS_FOR_THE_HEAP);
        const auto [monomial, at] = others_.top();
        others_.pop();
        return {monomial, ring_.subtract(0, ring_.reduce(taken_[at]))};
    }

    // Subtracts q * g, whose first term is the one just popped.
    void subtract_multiple(const Term<C> &q) {
        for (size_t i = 1; i < g_.size(); i++) {
            const Monomial m = q.monomial + g_[i].monomial;
            const size_t at = index_.number(m);
            if (at == taken_.size()) {
                taken_.emplace_back();
                others_.emplace(m, at);
            }
            ring_.add_product(taken_[at], q.coefficient, g_[i].coefficient);
        }
    }

  private:
    const Ring &ring_;
    const Terms<C> &f_, &g_;
    MonomialIndex index_;
    std::vector<typename Ring::Sum> taken_;
    std::priority_queue<std::pair<Monomial, size_t>> others_;
    size_t next_ = 0;
};

// The same with a cell for every monomial up to the degrees of f, and so without any search.
template <class Ring, class C> class BoxRemainder {
  public:
    static constexpr size_t STEPS_FOR_A_PRODUCT = 1;

    BoxRemainder(const Ring &ring, const Layout &layout, Monomial degrees, const Terms<C> &f,
                 const Terms<C> &g)
        : ring_(ring), layout_(layout), f_(f), g_(g) {
        size_t cells = 1;
        for (size_t v = layout.variables; v--;) {
            const size_t degree = layout.exponent(degrees, v);
            if (degree) strides_.emplace_back(v, cells);
            cells *= degree + 1;
        }
        for (const auto &term : g)
            distances_.push_back(cell(g[0].monomial) - cell(term.monomial));
        next_cell_ = cell(f[0].monomial);
        taken_.resize(top_ = next_cell_ + 1);
        ring.work.spend(top_);
    }

    bool is_empty() const { return !top_; }

    Term<C> pop() {
        top_--;
        while (top_ && top_ != next_cell_ && !taken_[top_])
            top_--;
        const C taken = ring_.reduce(taken_[top_]);
        if (top_ != next_cell_) return {taken ? monomial(top_) : 0, ring_.subtract(0, taken)};
        const auto &[monomial, coefficient] = f_[next_++];
        next_cell_ = next_ < f_.size() ? cell(f_[next_].monomial) : SIZE_MAX;
        return {monomial, ring_.subtract(coefficient, taken)};
    }

    void subtract_multiple(const Term<C> &q) {
        for (size_t i = 1; i < g_.size(); i++)
            ring_.add_product(taken_[top_ - distances_[i]], q.coefficient, g_[i].coefficient);
    }

  private:
    size_t cell(Monomial m) const {
        size_t sum = 0;
        for (const auto &[v, stride] : strides_)
            sum += layout_.exponent(m, v) * stride;
        return sum;
    }

    Monomial monomial(size_t at) const {
        Monomial m = 0;
        for (size_t i = strides_.size(); i--; at %= strides_[i].second)
            m += layout_.power(strides_[i].first, at / strides_[i].second);
        return m;
    }

    const Ring &ring_;
    const Layout &layout_;
    const Terms<C> &f_, &g_;
    std::vector<std::pair<size_t, size_t>> strides_;  // of the variables that occur, from the last
    std::vector<size_t> distances_;                   // of g's terms below its first
    std::vector<typename Ring::Sum> taken_;
    size_t top_, next_ = 0, next_cell_;
};

}  // namespace small
