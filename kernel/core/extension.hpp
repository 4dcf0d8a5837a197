// Rings extended by a root of a polynomial. rings.hpp has the interface.
#pragma once

#include "limbs.hpp"

// Polynomials over Base modulo a monic one.
template <class Base> class Extension {
  public:
    // `modulus` holds the elements below the leading 1.
    Extension(Base base, Words modulus)
        : base_(base), degree_(modulus.size() / base.width()), tail_(std::move(modulus)),
          top_(base.width()) {
        for (size_t i = 0; i < degree_; i++) {
            base_.negate(&tail_[at(i)], &tail_[at(i)]);
            if (!is_zero(&tail_[at(i)], at(1))) tail_powers_.push_back(i);
        }
    }

    size_t width() const { return at(degree_); }
    size_t wide() const { return sum_at(2 * degree_ - 1); }
    size_t cost() const { return degree_ * degree_ * base_.cost(); }

    void add(Word *out, const Word *a, const Word *b) const {
        for (size_t i = 0; i < width(); i += at(1))
            base_.add(out + i, a + i, b + i);
    }
    void subtract(Word *out, const Word *a, const Word *b) const {
        for (size_t i = 0; i < width(); i += at(1))
            base_.subtract(out + i, a + i, b + i);
    }
    void negate(Word *out, const Word *a) const {
        for (size_t i = 0; i < width(); i += at(1))
            base_.negate(out + i, a + i);
    }
    void load(Word *sum, const Word *a) const {
        for (size_t i = 0; i < degree_; i++)
            base_.load(sum + sum_at(i), a + at(i));
    }
    [[gnu::noinline]] void add_product(Word *sum, const Word *a, const Word *b) const {
        for (size_t i = 0; i < degree_; i++) {
            if (is_zero(a + at(i), at(1))) continue;
            for (size_t j = 0; j < degree_; j++)
                base_.add_product(sum + sum_at(i + j), a + at(i), b + at(j));
        }
    }
    [[gnu::noinline]] void reduce(Word *out, Word *sum) const {
        for (size_t excess = degree_ - 1; excess--;) {
            base_.reduce(top_.data(), sum + sum_at(degree_ + excess));
            for (size_t i : tail_powers_)
                base_.add_product(sum + sum_at(excess + i), &tail_[at(i)], top_.data());
        }
        for (size_t i = 0; i < degree_; i++)
            base_.reduce(out + at(i), sum + sum_at(i));
    }

    [[gnu::noinline]] void read(Word *out, const Word *integers, size_t count, size_t limbs) const {
        std::fill_n(out, width(), 0);
        for (size_t i = 0; i < count; i++)
            base_.read(out + at(i), integers + i * limbs, 1, limbs);
    }
    void write(Word *integers, const Word *a, size_t limbs) const {
        for (size_t i = 0; i < degree_; i++)
            base_.write(integers + i * limbs, a + at(i), limbs);
    }

  private:
    size_t at(size_t i) const { return i * base_.width(); }
    size_t sum_at(size_t i) const { return i * base_.wide(); }

    Base base_;
    size_t degree_;
    Words tail_;
    std::vector<size_t> tail_powers_;
    mutable Words top_;
};
