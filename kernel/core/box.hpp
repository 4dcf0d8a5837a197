// Sums in a dense table, for products in which many terms differ only in their last variables.
#pragma once

#include "limbs.hpp"
#include "sums.hpp"

// Unreduced sums for each cell, with two levels of marks that find the touched ones quickly.
template <class Ring> class Box final : public Sums {
  public:
    Box(const Ring &ring, size_t cells)
        : ring_(ring), sums_((cells + stripe) * ring.wide()), marks_(cells / 64 + 1),
          marked_words_(cells / 4096 + 1), value_(ring.width()) {}

    void expect(size_t products, Word first, Word last) override {
        unmarked_ = products * words_scanned_for_a_mark > (last - first) * ring_.wide();
        first_ = first;
        last_ = last;
    }

    void add(Run terms, Unlocked &) override {
        for (size_t i = 0; i < terms.size; i++)
            ring_.load(&sums_[terms.cells[i] * ring_.wide()],
                       terms.coefficients + i * ring_.width());
        for (size_t i = 0; !unmarked_ && i < terms.size; i++)
            mark(terms.cells[i]);
    }

    void add_product(Run a, Run b, Unlocked &run) override {
        const size_t width = ring_.width(), wide = ring_.wide();
        for (size_t i = 0; i < a.size; i++) {
            run.poll(b.size * ring_.cost());
            Word *__restrict row = &sums_[a.cells[i] * wide];
            const Word *__restrict factor = a.coefficients + i * width;
#pragma GCC unroll 4
            for (size_t j = 0; j < b.size; j++)
                ring_.add_product(row + b.cells[j] * wide, factor, b.coefficients + j * width);
            for (size_t j = 0; !unmarked_ && j < b.size; j++)
                mark(a.cells[i] + b.cells[j]);
        }
    }

    bool drain(Taker &taker, Unlocked &) override {
        return each_nonzero([&](Word cell) { return taker.take(&cell, value_.data()); });
    }

    bool vanishes(Unlocked &) override {
        return each_nonzero([](Word) { return false; });
    }

  private:
    // Looking for nonzero sums, a stripe at a time, costs this much less than marking a product.
    static constexpr size_t words_scanned_for_a_mark = 8, stripe = 16;

    // Calls take(cell) with each nonzero sum in value_, from the top down, until it returns false.
    template <class Take> bool each_nonzero(Take take) {
        if (std::exchange(unmarked_, false)) mark_nonzero();
        for (size_t group = top_group_ + 1; group--;)
            while (marked_words_[group]) {
                const size_t word = 64 * group + std::bit_width(marked_words_[group]) - 1;
                while (marks_[word]) {
                    const size_t bit = std::bit_width(marks_[word]) - 1, cell = 64 * word + bit;
                    marks_[word] ^= Word(1) << bit;
                    Word *sum = &sums_[cell * ring_.wide()];
                    if (is_zero(sum, ring_.wide())) continue;
                    ring_.reduce(value_.data(), sum);
                    std::fill_n(sum, ring_.wide(), 0);
                    if (!is_zero(value_.data(), ring_.width()) && !take(cell)) return false;
                }
                marked_words_[group] ^= Word(1) << word % 64;
            }
        top_group_ = 0;
        return true;
    }

    void mark_word(size_t word, Word bits) {
        marks_[word] |= bits;
        marked_words_[word / 64] |= Word(1) << word % 64;
        top_group_ = std::max(top_group_, word / 64);
    }
    void mark(size_t cell) { mark_word(cell / 64, Word(1) << cell % 64); }

    void mark_nonzero() {
        const size_t wide = ring_.wide();
        for (size_t first = first_ - first_ % stripe; first <= last_; first += stripe) {
            const Word *const sums = &sums_[first * wide];
            if (is_zero(sums, stripe * wide)) continue;
            Word bits = 0;
            for (size_t i = 0; i < stripe; i++)
                bits |= Word(!is_zero(sums + i * wide, wide)) << i;
            mark_word(first / 64, bits << first % 64);
        }
    }

    const Ring ring_;
    Words sums_, marks_, marked_words_, value_;
    size_t top_group_ = 0;
    bool unmarked_ = false;  // the sums from first_ to last_
    Word first_ = 0, last_ = 0;
};
