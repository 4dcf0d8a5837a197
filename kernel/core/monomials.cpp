#include "monomials.hpp"

namespace {

// The tables should stay in the cache, and filling them should cost less than using them.
constexpr size_t most_table_bits = 11, terms_for_each_entry = 4;
// With more tables than this, most of them give 1 for any one term, and are left off its list.
constexpr size_t most_tables_always_listed = 8;

}  // namespace

Monomials::Monomials(const ExponentArray &exponents, const Words &degrees)
    : terms(exponents.shape(0)), degrees(degrees), places_(tiles_in(terms)) {
    require(exponents.shape(1) == degrees.size(), "wrong number of variables");
    const Rows rows(exponents);
    const BitFields fields(degrees, 0, degrees.size());
    plan_tables(fields);
    const Shards shards(terms);
    lists_.resize(shards.count);
    Unlocked run;
    shards.each(run, [&](size_t shard, size_t first, size_t end, Unlocked &own_run) {
        Buffer<Word> packed(std::min(terms, tile_terms) * fields.words);
        Buffer<std::uint32_t> &list = lists_[shard];
        list.reserve((end - first + tile_terms) *
                     std::min(tables_.size(), most_tables_always_listed));
        for (size_t i = tiles_in(first); i < tiles_in(end); i++) {
            const size_t size = std::min(tile_terms, terms - i * tile_terms), start = list.size();
            fields.pack(packed.data(), rows, i * tile_terms, i * tile_terms + size);
            list_entries(list, packed.data(), fields.words, size);
            places_[i] = {shard, start, (list.size() - start) / size};
            own_run.poll(size * rows.variables);
        }
    });
}

void Monomials::plan_tables(const BitFields &fields) {
    const size_t most_bits =
        std::clamp<size_t>(std::bit_width(terms / terms_for_each_entry), 2, most_table_bits);
    std::vector<size_t> used(fields.words);
    for (size_t i = 0; i < degrees.size(); i++)
        used[fields.place(i).first] += std::bit_width(degrees[i]);
    std::vector<size_t> entry_of_bit(64 * fields.words);
    for (size_t word = 0; word < fields.words; word++) {
        first_tables_.push_back(tables_.size());
        for (size_t left = used[word]; left;) {
            const size_t bits = left / ((left + most_bits - 1) / most_bits);
            const unsigned shift = 64 - left;
            tables_.push_back({word, entries_, shift, (Word(1) << bits) - 1});
            for (size_t bit = 0; bit < bits; bit++)
                entry_of_bit[64 * word + shift + bit] = entries_ + (size_t(1) << bit);
            entries_ += size_t(1) << bits;
            left -= bits;
        }
    }
    first_tables_.push_back(tables_.size());
    require(entries_ <= UINT32_MAX, "too many variables for tables");
    for (size_t i = 0; i < degrees.size(); i++) {
        const auto [word, shift] = fields.place(i);
        for (size_t bit = 0; degrees[i] >> bit; bit++)
            bits_.push_back({i, entry_of_bit[64 * word + shift + bit], bit == 0});
    }
}

void Monomials::list_entries(Buffer<std::uint32_t> &list, const Word *packed, size_t words,
                             size_t size) const {
    if (tables_.size() <= most_tables_always_listed) {
        for (const Table table : tables_) {
            std::uint32_t *const layer = list.extend(size);
            for (size_t i = 0; i < size; i++)
                layer[i] =
                    table.offset + (packed[i * words + table.word] >> table.shift & table.mask);
        }
        return;
    }
    const size_t start = list.size();
    std::uint32_t *const layers = list.extend(size * tables_.size());
    size_t depths[tile_terms], deepest = 0;
    for (size_t i = 0; i < size; i++) {
        size_t depth = 0;
        for (size_t word = 0; word < words; word++) {
            const Word bits = packed[i * words + word];
            if (!bits) continue;
            for (size_t t = first_tables_[word]; t < first_tables_[word + 1]; t++) {
                const Word index = bits >> tables_[t].shift & tables_[t].mask;
                layers[depth * size + i] = tables_[t].offset + index;
                depth += index != 0;
            }
        }
        depths[i] = depth;
        deepest = std::max(deepest, depth);
    }
    for (size_t i = 0; i < size; i++)
        for (size_t depth = depths[i]; depth < deepest; depth++)
            layers[depth * size + i] = 0;
    list.resize(start + deepest * size);
}

Words Monomials::weight_table(const Weights &weights) const {
    require(weights.size() == degrees.size(), "wrong number of weights");
    const Word zero = 0;
    return table(&zero, reinterpret_cast<const Word *>(weights.data()), 1,
                 [](Word *out, const Word *a, const Word *b) { *out = *a + *b; });
}

void Monomials::weigh_tile(Word *totals, const Tile &tile, const Words &table, Word start) {
    const Word *const weights = table.data();
    const size_t size = tile.size;
    std::fill_n(totals, size, start);
    size_t depth = 0;
    for (; depth + 2 <= tile.depth; depth += 2) {
        const std::uint32_t *const first = tile.layer(depth), *const second = first + size;
#pragma GCC unroll 4
        for (size_t i = 0; i < size; i++)
            totals[i] += weights[first[i]] + weights[second[i]];
    }
    if (depth == tile.depth) return;
    const std::uint32_t *const last = tile.layer(depth);
#pragma GCC unroll 4
    for (size_t i = 0; i < size; i++)
        totals[i] += weights[last[i]];
}

std::pair<std::int64_t, std::int64_t> Monomials::extent(const Words &table, const Shards &shards,
                                                        Unlocked &run) const {
    require(terms, "there are no terms");
    Weights lows(shards.count, INT64_MAX), highs(shards.count, INT64_MIN);
    each_tile(shards, run, 1, [&](size_t shard, const Tile &tile) {
        Word totals[tile_terms];
        weigh_tile(totals, tile, table);
        std::int64_t low = lows[shard], high = highs[shard];
        for (size_t i = 0; i < tile.size; i++) {
            low = std::min<std::int64_t>(low, totals[i]);
            high = std::max<std::int64_t>(high, totals[i]);
        }
        lows[shard] = low;
        highs[shard] = high;
    });
    return {std::ranges::min(lows), std::ranges::max(highs)};
}
