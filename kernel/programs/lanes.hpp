// Arithmetic on vectors that hold one field element for each of several points.
//
// A vector is size() cells. A constant is one lane's worth of cells, and counts as that value in
// every lane. Everything is built from `combine`, so that a sum of products is reduced only once.
#pragma once

#include <new>
#include <span>

#include "core/field.hpp"

// Enough to share the cost of an inversion, and to hide the latency of vector instructions.
constexpr size_t most_lanes = 32;

template <class Cell> struct Pair {
    const Cell *vector, *factor;
};

// Vectors that straddle cache lines take twice as long to load.
template <class T> struct LineAligned {
    using value_type = T;
    static constexpr std::align_val_t line{64};

    T *allocate(size_t n) { return static_cast<T *>(operator new(n * sizeof(T), line)); }
    void deallocate(T *cells, size_t) { operator delete(cells, line); }
    bool operator==(const LineAligned &) const = default;
};
template <class Cell> using Aligned = std::vector<Cell, LineAligned<Cell>>;

enum class Factors { vectors, constants };

// Any field, one lane after another.
template <class K> class PlainLanes {
  public:
    using Cell = Word;

    PlainLanes(const K &field, size_t lanes) : k(field), count(lanes), sums_(lanes * k.wide()) {}

    const K k;
    const size_t count;

    size_t width() const { return k.width(); }
    size_t size() const { return count * width(); }
    void read(Word *element, const Cell *lane) const { k.copy(element, lane); }
    void write(Cell *lane, const Word *element) const { k.copy(lane, element); }

    // out = start + the sum of the products. `start` may be null, and `out` may be any operand.
    void combine(Cell *out, const Cell *start, std::span<const Pair<Cell>> pairs, Factors kind) {
        const size_t w = width(), wide = k.wide(), step = kind == Factors::vectors ? w : 0;
        std::fill(sums_.begin(), sums_.end(), 0);
        for (size_t i = 0; start && i < count; i++)
            k.load(&sums_[i * wide], start + i * w);
        for (const auto [vector, factor] : pairs)
            for (size_t i = 0; i < count; i++)
                k.add_product(&sums_[i * wide], vector + i * w, factor + i * step);
        for (size_t i = 0; i < count; i++)
            k.reduce(out + i * w, &sums_[i * wide]);
    }

  private:
    Words sums_;
};

// GF(p) for p < 2^50, as doubles near zero, on processors with a fused multiply-add.
class FloatLanes {
  public:
    using Cell = double;
    struct Prime {
        double p, reciprocal;
    };
    using Loop = void(Prime p, Cell *out, const Cell *start, std::span<const Pair<Cell>> pairs,
                      Factors kind);

    // Null if this processor or this prime does not suit.
    static Loop *loop_for(Word p);

    FloatLanes(const Arithmetic<WordPrime> &field, Loop *loop)
        : k(field), prime_{double(k.p), 1 / double(k.p)}, loop_(loop) {}

    const Arithmetic<WordPrime> k;
    static constexpr size_t count = most_lanes;

    static constexpr size_t width() { return 1; }
    static constexpr size_t size() { return count; }
    void read(Word *element, const Cell *lane) const {
        const auto value = std::int64_t(*lane);
        *element = value + (k.p & value >> 63);
    }
    void write(Cell *lane, const Word *element) const {
        *lane = double(std::int64_t(*element - (*element > k.p / 2 ? k.p : 0)));
    }
    void combine(Cell *out, const Cell *start, std::span<const Pair<Cell>> pairs, Factors kind) {
        loop_(prime_, out, start, pairs, kind);
    }

  private:
    Prime prime_;
    Loop *loop_;
};
