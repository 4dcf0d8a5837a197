#include "bit_fields.hpp"

#include "vectors.hpp"

BitFields::BitFields(const Words &degrees, size_t first, size_t end)
    : end_(end), gathers_(can_gather_bits()) {
    fields_.reserve(end - first);
    unsigned free_bits = 64;
    for (size_t i = first; i < end; i++) {
        const unsigned bits = std::bit_width(degrees[i]);
        require(bits < 64, "an exponent is over 2^63 - 1");
        if (bits > free_bits) {
            words++;
            top_bits_.push_back(0);
            free_bits = 64;
        }
        free_bits -= bits;
        const Chunk field{i, words - 1, free_bits % 64, (Word(1) << bits) - 1};
        fields_.push_back(field);
        if (bits) top_bits_.back() |= Word(1) << (free_bits + bits - 1);

        gathers_ &= bits <= 8;
        if (chunks_.empty() || chunks_.back().word != field.word ||
            chunks_.back().variable + 8 == i)
            chunks_.push_back({i, field.word, 0, 0});
        Chunk &chunk = chunks_.back();
        chunk.shift = field.shift;
        chunk.mask |= field.mask << 8 * (7 - (i - chunk.variable));
    }
}

void BitFields::pack(Word *out, const Rows &rows, size_t first, size_t end) const {
    const size_t n = rows.variables, width = words;
    if (gathers_ && rows.exponent_bytes == 1 && n) {
        // Eight bytes are read at a time, which the last rows of the table do not allow.
        const size_t last_rows = n < 8 ? 8 : 1;
        const size_t safe_end = std::min(end, rows.count - std::min(rows.count, last_rows));
        const Chunk *const chunks = chunks_.data(), *const chunks_end = chunks + chunks_.size();
        for (; first < safe_end; first++) {
            const std::uint8_t *const row = rows.data + first * n;
            const Chunk *chunk = chunks;
            for (size_t word = 0; word < width; word++) {
                Word packed = 0;
                for (; chunk != chunks_end && chunk->word == word; chunk++) {
                    const Word bytes = __builtin_bswap64(load_word(row + chunk->variable));
                    packed |= extract_bits(bytes, chunk->mask) << chunk->shift;
                }
                *out++ = packed;
            }
        }
    }
    rows.typed(first, [&](const auto *row) {
        for (size_t i = 0; first + i < end; i++)
            pack_one(out + i * width, row + i * n);
    });
}
