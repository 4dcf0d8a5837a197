// A finite field as Python holds it. Its arrays have one element along their last axis.
#pragma once

#include <type_traits>
#include <variant>

#include "vectors.hpp"

// A ring with the operations that derive from its unreduced sums.
template <class Ring> class Arithmetic : public Ring {
  public:
    static constexpr bool is_word_prime = std::is_same_v<Ring, WordPrime>;

    explicit Arithmetic(const Ring &ring) : Ring(ring), sum_(ring.wide()) {}

    Words zeros(size_t count) const { return Words(count * this->width()); }
    void copy(Word *out, const Word *a) const { std::copy_n(a, this->width(), out); }

    void multiply(Word *out, const Word *a, const Word *b) const {
        if constexpr (is_word_prime) {
            const DoubleWord product = DoubleWord(*a) * *b;
            *out = this->remainder(Word(product >> 64), Word(product));
        } else if constexpr (std::is_same_v<Ring, SmallField>) {
            *out = this->times(*a, *b);
        } else {
            dot(out, a, b, 1);
        }
    }

    void dot(Word *out, const Word *a, const Word *b, size_t n) const {
        if constexpr (is_word_prime) {
            *out = dot_product(*this, a, b, n);
        } else if constexpr (std::is_same_v<Ring, BinaryField>) {
            *out = this->dot_product(a, b, n);
        } else if constexpr (std::is_same_v<Ring, TwoWordPrime>) {
            Word sum[Ring::wide()] = {};
            for (size_t i = 0; i < 2 * n; i += 2)
                this->add_product(sum, a + i, b + i);
            this->reduce(out, sum);
        } else if constexpr (std::is_same_v<Ring, SmallField>) {
            // Each addition waits on a table, so several sums run side by side.
            Word sums[4] = {};
            for (; n >= 4; n -= 4, a += 4, b += 4)
                for (size_t i = 0; i < 4; i++)
                    this->add_product(sums + i, a + i, b + i);
            for (size_t i = 0; i < n; i++)
                this->add_product(sums, a + i, b + i);
            for (size_t i = 1; i < 4; i++)
                this->load(sums, sums + i);
            *out = *sums;
        } else {
            const size_t w = this->width();
            std::fill(sum_.begin(), sum_.end(), 0);
            for (size_t i = 0; i < n; i++)
                this->add_product(sum_.data(), a + i * w, b + i * w);
            this->reduce(out, sum_.data());
        }
    }

    // Inverts every nonzero element with one power, the order less two (Montgomery's trick).
    Words inverses(const Word *a, size_t n, const Words &power, Unlocked &run) const {
        const size_t w = this->width();
        Words out = zeros(n), product = zeros(1), inverse = zeros(1);
        product[0] = 1;
        inverse[0] = 1;
        for (size_t i = 0; i < n * w; i += w) {
            run.poll(this->cost());
            if (is_zero(a + i, w)) continue;
            copy(&out[i], product.data());
            multiply(product.data(), product.data(), a + i);
        }
        for (size_t bit = signed_bits(power.data(), power.size()); bit--;) {
            run.poll(this->cost());
            multiply(inverse.data(), inverse.data(), inverse.data());
            if (power[bit / 64] >> bit % 64 & 1)
                multiply(inverse.data(), inverse.data(), product.data());
        }
        for (size_t i = n; i--;) {
            run.poll(this->cost());
            if (is_zero(a + i * w, w)) continue;
            multiply(&out[i * w], &out[i * w], inverse.data());
            multiply(inverse.data(), inverse.data(), a + i * w);
        }
        return out;
    }

  private:
    mutable Words sum_;
};

class Field {
  public:
    // `definition` has the rows p, then the monic modulus from its constant up.
    Field(const WordArray &definition, const WordArray &order_less_two);

    // Calls job(arithmetic, run) without the interpreter lock.
    template <class Job> auto run(Job job) const {
        return std::visit(
            [&](const auto &ring) {
                const Arithmetic arithmetic(ring);
                return unlocked([&](Unlocked &run) { return job(arithmetic, run); });
            },
            ring_);
    }

    size_t width() const {
        return std::visit([](const auto &ring) { return ring.width(); }, ring_);
    }

    // The number of elements in an array, which must have this many axes before the last, if given.
    size_t count(const WordArray &array, std::optional<size_t> axes = {}) const {
        require(array.ndim() && array.shape(array.ndim() - 1) == width(), "wrong element width");
        require(!axes || array.ndim() == *axes + 1, "wrong number of axes");
        return array.size() / width();
    }

    void require_integers(const WordArray &integers) const {
        require(integers.ndim() == 3 && integers.shape(1) && integers.shape(1) <= degree &&
                    integers.shape(2),
                "expected the limbs of each coordinate of each element");
    }

    size_t degree, limbs;
    Words inverting_power;

  private:
    using Ring = std::variant<WordPrime, TwoWordPrime, BigPrime, BinaryField, SmallField,
                              Extension<WordPrime>, Extension<BigPrime>>;
    static Ring choose_ring(const WordArray &definition);

    Ring ring_;
};
