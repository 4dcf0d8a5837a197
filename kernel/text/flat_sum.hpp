// A sum of simple terms, stored in about as many bytes as its text.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

namespace text {

// An atom is a name or a number, interned by its spelling. Only Python knows what it means.
struct Factor {
    std::size_t atom;
    std::int64_t exponent;  // never the least int64, so that it can be negated
};

// A sign, times the integer spelled by `length` bytes of the text at `offset` (any decimal point
// is ignored), times the factors. Without digits, `offset` still says where the term stands.
struct Term {
    bool negative = false;
    std::size_t offset = 0, length = 0;
    std::vector<Factor> factors;
};

class FlatSum {
  public:
    std::size_t size() const { return count_; }
    std::size_t bytes() const { return used_; }

    void append(const Term &term) {
        std::uint8_t *out = room(LONGEST_VARINT * (3 + 2 * term.factors.size()));
        put(out, term.offset);
        put(out, term.length << 1 | (term.negative != negated_));
        put(out, term.factors.size());
        for (const auto [atom, exponent] : term.factors) {
            put(out, atom);
            put(out, static_cast<std::uint64_t>(exponent < 0 ? -exponent : exponent) << 1 |
                         (exponent < 0));
        }
        used_ = out - data_.get();
        ++count_;
    }

    void negate() { negated_ = !negated_; }

    // Only the shorter sum is copied, so that ((a + b) + c) + ... does not take quadratic time.
    void absorb(FlatSum &&other, Term &scratch) {
        if (other.used_ > used_) std::swap(*this, other);
        other.for_each(scratch, [&] { append(scratch); });
    }

    // Calls `visit` on each term, decoded into `term`, which it may change.
    template <class Visit> void for_each(Term &term, Visit visit) const {
        const std::uint8_t *in = data_.get();
        for (std::size_t i = 0; i < count_; ++i) {
            term.offset = get(in);
            const std::uint64_t head = get(in);
            term.negative = (head & 1) != negated_;
            term.length = head >> 1;
            term.factors.resize(get(in));
            for (Factor &factor : term.factors) {
                factor.atom = get(in);
                const std::uint64_t exponent = get(in);
                const auto size = static_cast<std::int64_t>(exponent >> 1);
                factor.exponent = exponent & 1 ? -size : size;
            }
            visit();
        }
    }

  private:
    static constexpr std::size_t LONGEST_VARINT = 10;

    static void put(std::uint8_t *&out, std::uint64_t value) {
        for (; value >= 128; value >>= 7)
            *out++ = static_cast<std::uint8_t>(value | 128);
        *out++ = static_cast<std::uint8_t>(value);
    }

    static std::uint64_t get(const std::uint8_t *&in) {
        std::uint64_t value = *in & 127;
        for (int shift = 7; *in++ & 128; shift += 7)
            value |= static_cast<std::uint64_t>(*in & 127) << shift;
        return value;
    }

    // realloc grows a large block without copying or clearing it, which a vector cannot do.
    std::uint8_t *room(std::size_t needed) {
        if (used_ + needed > capacity_) {
            const std::size_t capacity = 2 * used_ + needed;
            void *grown = std::realloc(data_.get(), capacity);
            if (!grown) throw std::bad_alloc();
            static_cast<void>(data_.release());
            data_.reset(static_cast<std::uint8_t *>(grown));
            capacity_ = capacity;
        }
        return data_.get() + used_;
    }

    struct Free {
        void operator()(void *block) const { std::free(block); }
    };
    std::unique_ptr<std::uint8_t, Free> data_;
    std::size_t used_ = 0, capacity_ = 0, count_ = 0;
    bool negated_ = false;
};

}  // namespace text
