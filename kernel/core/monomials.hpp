// The monomials of a polynomial, indexed so that a pass evaluates each by a few table lookups.
#pragma once

#include "bit_fields.hpp"
#include "buffer.hpp"

// Each bit of a packed monomial stands for a variable to a power of 2. Neighbouring bits share a
// table with an entry for each of their products, and a term is a list of entries. Entry 0 is 1.
//
// Terms come in tiles, which list first one entry of each term, then a second, and so on. So the
// loops are long and their steps independent.
class Monomials {
  public:
    static constexpr size_t tile_terms = 256;
    using Weights = std::vector<std::int64_t>;

    struct Tile {
        size_t first, size, depth;  // its terms, and the entries that each has
        const std::uint32_t *entries;

        const std::uint32_t *layer(size_t i) const { return entries + i * size; }
    };

    Monomials(const ExponentArray &exponents, const Words &degrees);
    Monomials(const Monomials &) = delete;

    const size_t terms;
    const Words degrees;

    // Calls job(shard, tile) for each tile, on a copy of the job in each thread.
    template <class Job>
    void each_tile(const Shards &shards, Unlocked &run, size_t cost, const Job &job) const {
        shards.each(run, [&](size_t shard, size_t first, size_t end, Unlocked &own_run) {
            Job own_job = job;
            for (size_t i = tiles_in(first); i < tiles_in(end); i++) {
                const Tile own = tile(i);
                own_run.poll(own.size * (own.depth + 1) * cost);
                own_job(shard, own);
            }
        });
    }

    // The table of the monomials' values, each of `width` words, for any multiplication.
    template <class Multiply>
    Words table(const Word *one, const Word *point, size_t width, Multiply multiply) const {
        Words values(entries_ * width);
        for (const Table &table : tables_)
            std::copy_n(one, width, &values[table.offset * width]);
        Words power(width);
        for (const Bit &bit : bits_) {
            if (bit.lowest)
                std::copy_n(point + bit.variable * width, width, power.data());
            else
                multiply(power.data(), power.data(), power.data());
            std::copy_n(power.data(), width, &values[bit.entry * width]);
        }
        for (const Table &table : tables_) {
            Word *const own = &values[table.offset * width];
            for (size_t top = 2; top <= table.mask; top *= 2)
                for (size_t rest = 1; rest < top; rest++)
                    multiply(own + (top + rest) * width, own + top * width, own + rest * width);
        }
        return values;
    }

    Words weight_table(const Weights &weights) const;
    // Puts in `totals` the sum of `start` and each term's entries in a table of weights.
    static void weigh_tile(Word *totals, const Tile &tile, const Words &table, Word start = 0);
    // The least and the greatest weight of a term.
    std::pair<std::int64_t, std::int64_t> extent(const Words &table, const Shards &shards,
                                                 Unlocked &run) const;

  private:
    struct Table {
        size_t word, offset;
        unsigned shift;
        Word mask;
    };
    // The bits of each variable, from its lowest.
    struct Bit {
        size_t variable, entry;
        bool lowest;
    };
    struct Place {
        size_t shard, start, depth;
    };

    static size_t tiles_in(size_t count) { return (count + tile_terms - 1) / tile_terms; }
    Tile tile(size_t i) const {
        const size_t first = i * tile_terms;
        return {first, std::min(tile_terms, terms - first), places_[i].depth,
                lists_[places_[i].shard].data() + places_[i].start};
    }

    void plan_tables(const BitFields &fields);
    void list_entries(Buffer<std::uint32_t> &list, const Word *packed, size_t words,
                      size_t size) const;

    std::vector<Table> tables_;
    std::vector<size_t> first_tables_;  // for each word
    std::vector<Bit> bits_;
    size_t entries_ = 0;
    std::vector<Place> places_;
    std::vector<Buffer<std::uint32_t>> lists_;
};
