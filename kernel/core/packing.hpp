// A monomial as a key, for its first variables, and a cell, for the others.
//
// Both add when monomials multiply. A heap orders the keys, and a table sums the cells of one key.
#pragma once

#include "bit_fields.hpp"
#include "buffer.hpp"

// Consecutive terms with one key. Their cells descend.
struct Run {
    const Word *cells, *coefficients;
    size_t size;
};

// Sorted terms, in runs that share a key.
struct Blocks {
    Buffer<Word> keys, cells, coefficients;
    Buffer<size_t> ends;
    size_t terms = 0;

    size_t size() const { return ends.size(); }
    size_t start(size_t block) const { return block ? ends[block - 1] : 0; }
};

class Packing {
  public:
    // The variables from `keyed` on make the cell: its number in a dense box, or else bit fields.
    Packing(const Words &degrees, size_t keyed, bool dense);

    const size_t keyed;
    const BitFields keys;
    // The number of cells, or 0 if they are not numbered.
    size_t box;

    size_t cell_words() const { return cells_.words; }

    void pack_cells(Word *out, const Rows &rows, size_t first, size_t end) const;
    Words pack_cell(const Words &monomial) const;
    // Without the coefficients.
    Blocks pack(const Rows &rows, Unlocked &run) const;
    // Writes the rows of the blocks from `first` to `end`, and nothing else, in the whole table.
    void unpack(std::uint8_t *table, size_t exponent_bytes, const Blocks &blocks, size_t first,
                size_t end, Unlocked &run) const;

    // The cells whose exponents each lie between those of two monomials.
    class Range {
      public:
        Range(const Packing &packing, const Words &least, const Words &greatest);
        bool holds_key(const Word *key) const;
        bool holds_cell(const Word *cell) const;

      private:
        const Packing &packing_;
        Words least_, greatest_, least_key_, greatest_key_, least_cell_, greatest_cell_;
    };

  private:
    // Enough to divide exactly by multiplying, in a box of up to 2^20 cells.
    static constexpr unsigned reciprocal_bits = 42;

    struct Digit {
        Word radix, reciprocal;

        Word take_from(Word &number) const {
            const Word rest = number * reciprocal >> reciprocal_bits;
            return std::exchange(number, rest) - rest * radix;
        }
    };

    template <class E> Word cell_number(const E *row) const;
    template <class E>
    void unpack_rows(E *table, const Blocks &blocks, size_t first, size_t end, Unlocked &run) const;

    const size_t variables_;
    const BitFields cells_;
    std::vector<Digit> digits_;
};
