// Monomials packed so that comparing and multiplying them takes a few word operations.
#pragma once

#include <bit>
#include <utility>

#include "arrays.hpp"

// Sorted terms in runs that share a key. Within a run, cells descend.
struct Blocks {
    Words keys;
    std::vector<size_t> starts{0};
    std::vector<std::uint32_t> cells;

    size_t size() const { return starts.size() - 1; }
};

// The last variables number a cell of a dense box. The others form a key of bit fields, each with
// a spare top bit that catches the borrow of a subtraction.
class Packing {
  public:
    Packing(const Words &degrees, size_t largest_box) : degrees_(degrees), keyed_(degrees.size()) {
        while (keyed_ && degrees[keyed_ - 1] < largest_box / box)
            box *= degrees[--keyed_] + 1;
        for (size_t i = keyed_; i < degrees.size(); i++)
            reciprocals_.push_back((Word(1) << reciprocal_bits) / (degrees[i] + 1) + 1);
        unsigned free_bits = 64;
        for (size_t i = 0; i < keyed_; i++) {
            if (!degrees[i]) continue;
            const unsigned bits = std::bit_width(degrees[i]) + 1;
            require(bits <= 64, "an exponent is over 2^63 - 1");
            if (bits > free_bits) {
                guards_.push_back(0);
                word_starts_.push_back(fields_.size());
                free_bits = 64;
            }
            free_bits -= bits;
            fields_.push_back({i, free_bits, ~Word(0) >> (64 - bits)});
            guards_.back() |= Word(1) << (free_bits + bits - 1);
        }
        word_starts_.push_back(fields_.size());
        words = guards_.size();
    }

    size_t words, box = 1;

    template <class E> void pack_key(Word *key, const E *row) const {
        const BitField *field = fields_.data();
        for (size_t word = 0; word < words; word++) {
            Word packed = 0;
            for (const auto *end = fields_.data() + word_starts_[word + 1]; field != end; field++)
                packed |= Word(row[field->variable]) << field->shift;
            key[word] = packed;
        }
    }

    Blocks pack(const ExponentArray &exponents, Unlocked &run) const {
        const size_t terms = exponents.shape(0), n = degrees_.size();
        require(exponents.shape(1) == n, "wrong number of variables");
        Blocks blocks{Words(terms * words), {}, std::vector<std::uint32_t>(terms)};
        blocks.starts.reserve(terms + 1);
        with_exponents(exponents, [&](const auto *row) {
            Word *key = blocks.keys.data();
            for (size_t term = 0; term < terms; term++, row += n) {
                run.poll(n);
                pack_key(key, row);
                if (!term || compare(key, key - words)) {
                    blocks.starts.push_back(term);
                    key += words;
                }
                size_t cell = 0;
                for (size_t i = keyed_; i < n; i++)
                    cell = cell * (degrees_[i] + 1) + row[i];
                require(cell < box, "an exponent is over its degree");
                blocks.cells[term] = cell;
            }
        });
        blocks.starts.push_back(terms);
        return blocks;
    }

    template <class E> std::vector<E> unpack(const Blocks &blocks, Unlocked &run) const {
        const size_t n = degrees_.size();
        std::vector<E> exponents(blocks.cells.size() * n);
        for (size_t block = 0; block < blocks.size(); block++) {
            E *const first = exponents.data() + blocks.starts[block] * n;
            for (size_t word = 0; word < words; word++) {
                const Word key = blocks.keys[block * words + word];
                for (size_t i = word_starts_[word]; key && i < word_starts_[word + 1]; i++)
                    first[fields_[i].variable] = key >> fields_[i].shift & fields_[i].mask;
            }
            E *row = first;
            for (size_t term = blocks.starts[block]; term < blocks.starts[block + 1]; term++) {
                if (row != first) std::copy_n(first, keyed_, row);
                unpack_cell(row, blocks.cells[term]);
                row += n;
                run.poll(n);
            }
        }
        return exponents;
    }

    int compare(const Word *a, const Word *b) const {
        for (size_t i = 0; i < words; i++)
            if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
        return 0;
    }

    bool key_divides(const Word *a, const Word *b) const {
        for (size_t i = 0; i < words; i++)
            if (~((b[i] | guards_[i]) - a[i]) & guards_[i]) return false;
        return true;
    }

    // Whether each exponent that the cell holds lies between those of two monomials.
    bool cell_between(std::uint32_t cell, const Words &least, const Words &greatest) const {
        for (size_t i = degrees_.size(); i-- > keyed_;) {
            const Word exponent = next_digit(cell, i);
            if (exponent < least[i] || exponent > greatest[i]) return false;
        }
        return true;
    }

  private:
    // Enough to divide exactly by multiplying, in a box of up to 2^20 cells.
    static constexpr unsigned reciprocal_bits = 42;

    struct BitField {
        size_t variable;
        unsigned shift;
        Word mask;
    };

    std::uint32_t next_digit(std::uint32_t &cell, size_t variable) const {
        const std::uint32_t rest = cell * reciprocals_[variable - keyed_] >> reciprocal_bits;
        return std::exchange(cell, rest) - rest * (degrees_[variable] + 1);
    }

    template <class E> void unpack_cell(E *row, std::uint32_t cell) const {
        for (size_t i = degrees_.size(); i-- > keyed_;)
            row[i] = next_digit(cell, i);
    }

    Words degrees_, reciprocals_, guards_{0};
    size_t keyed_;
    std::vector<BitField> fields_;
    std::vector<size_t> word_starts_{0};
};
