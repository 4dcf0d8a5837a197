// Exponents packed into words, so that comparing and multiplying monomials takes a few operations.
#pragma once

#include "rows.hpp"

inline int compare_words(const Word *a, const Word *b, size_t words) {
    for (size_t i = 0; i < words; i++)
        if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    return 0;
}

// The variables from `first` to `end`, each in as many bits as its degree needs. The first is the
// most significant, so packed monomials keep their order.
class BitFields {
  public:
    BitFields(const Words &degrees, size_t first, size_t end);

    size_t words = 1;

    // The word and the bit at which the field of the i-th variable starts.
    std::pair<size_t, unsigned> place(size_t i) const {
        return {fields_[i].word, fields_[i].shift};
    }

    // Packs the rows from `first` to `end`, one after another.
    void pack(Word *out, const Rows &rows, size_t first, size_t end) const;
    void pack(Word *out, const Words &monomial) const { pack_one(out, monomial.data()); }

    // Writes its own variables in a row. It may spoil what follows them, up to `limit`.
    template <class E> void unpack(E *row, const Word *packed, const E *limit) const {
        if (sizeof(E) == 1 && gathers_ && size_t(limit - row) >= end_ + 8) {
            for (const Chunk &chunk : chunks_) {
                const Word bytes =
                    __builtin_bswap64(deposit_bits(packed[chunk.word] >> chunk.shift, chunk.mask));
                std::memcpy(row + chunk.variable, &bytes, sizeof bytes);
            }
        } else {
            for (const Chunk &field : fields_)
                row[field.variable] = packed[field.word] >> field.shift & field.mask;
        }
    }

    // Whether no exponent of a exceeds that of b, which would borrow from the field above.
    bool divides(const Word *a, const Word *b) const {
        Word borrows = 0;
        for (size_t i = 0; i < words; i++)
            borrows |= ((~b[i] & a[i]) | (~(a[i] ^ b[i]) & (b[i] - a[i]))) & top_bits_[i];
        return !borrows;
    }

  private:
    // One variable, or up to eight whose bytes one instruction gathers under the mask.
    struct Chunk {
        size_t variable, word;
        unsigned shift;
        Word mask;
    };

    // Assembly, because intrinsics cannot be inlined into code that must run on any processor.
    static Word extract_bits(Word word, [[maybe_unused]] Word mask) {
#ifdef __x86_64__
        asm volatile("pextq %1, %0, %0" : "+r"(word) : "r"(mask));
#endif
        return word;
    }
    static Word deposit_bits(Word word, [[maybe_unused]] Word mask) {
#ifdef __x86_64__
        asm volatile("pdepq %1, %0, %0" : "+r"(word) : "r"(mask));
#endif
        return word;
    }

    template <class E> void pack_one(Word *out, const E *row) const {
        const Chunk *field = fields_.data(), *const end = field + fields_.size();
        for (size_t word = 0; word < words; word++) {
            Word packed = 0;
            for (; field != end && field->word == word; field++)
                packed |= Word(row[field->variable]) << field->shift;
            out[word] = packed;
        }
    }

    size_t end_;
    bool gathers_;
    std::vector<Chunk> fields_, chunks_;
    Words top_bits_{0};
};
