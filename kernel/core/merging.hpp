// Sparse multiplication and exact division over any ring.
//
// A heap merges products of whole blocks in the order of their keys (Johnson's method), and the
// products with one key are summed in a dense box. So very sparse operands cost a heap step for
// each pair of terms, and dense ones a single multiplication.
#pragma once

#include "box.hpp"
#include "pair_heap.hpp"

struct Operand {
    Blocks blocks;
    const Word *coefficients;
};

struct Outcome {
    enum Status { done, inexact, too_many_terms, too_many_bits } status = done;
    Blocks blocks;
    Words coefficients;
};

inline bool append_term(Outcome &out, size_t cell, const Word *value, size_t width, size_t most) {
    out.blocks.cells.push_back(cell);
    for (size_t i = 0; i < width; i++)
        out.coefficients.push_back(value[i]);
    if (out.blocks.cells.size() > most) out.status = Outcome::too_many_terms;
    return out.status == Outcome::done;
}

// Ends the block of the terms just appended, if there are any.
inline bool close_block(Blocks &blocks, const Words &key) {
    if (blocks.cells.size() == blocks.starts.back()) return false;
    for (Word word : key)
        blocks.keys.push_back(word);
    blocks.starts.push_back(blocks.cells.size());
    return true;
}

template <class Ring>
Outcome multiply(const Ring &ring, const Packing &packing, const Operand &a, const Operand &b,
                 size_t most_terms, Unlocked &run) {
    const size_t width = ring.width();
    Outcome product;
    Box<Ring> box(ring, packing.box, run);
    PairHeap pairs(packing, a.blocks, b.blocks);
    Words key(packing.words);
    pairs.push(0);
    while (!pairs.empty() && product.status == Outcome::done) {
        std::copy_n(pairs.top_key(), key.size(), key.begin());
        do {
            const auto [i, j] = pairs.top();
            box.add_product(block_run(a.blocks, a.coefficients, width, i),
                            block_run(b.blocks, b.coefficients, width, j));
            pairs.advance();
            if (j == 0 && i + 1 < a.blocks.size()) pairs.push(i + 1);
            run.poll(key.size());
        } while (!pairs.empty() && !packing.compare(pairs.top_key(), key.data()));
        box.drain([&](size_t cell, const Word *value) {
            return append_term(product, cell, value, width, most_terms);
        });
        close_block(product.blocks, key);
    }
    return product;
}

// The monomials between which a remainder's leading one must lie, if the division is exact.
struct LeadingRange {
    Words least, greatest;
};

// `negated` is minus the divisor. over_lead(value) divides a value by its leading coefficient in
// place, and returns a status.
template <class Ring, class OverLead>
Outcome divide(const Ring &ring, const Packing &packing, const Operand &dividend,
               const Operand &negated, const LeadingRange &range, OverLead over_lead,
               size_t most_terms, Unlocked &run) {
    const size_t width = ring.width(), words = packing.words;
    Outcome quotient;
    Box<Ring> box(ring, packing.box, run);
    PairHeap pairs(packing, negated.blocks, quotient.blocks);
    std::vector<size_t> waiting;  // blocks of the divisor that have met all of the quotient so far
    for (size_t i = 1; i < negated.blocks.size(); i++)
        waiting.push_back(i);
    const Run head = block_run(negated.blocks, negated.coefficients, width, 0);
    const Run head_tail{head.cells + 1, head.coefficients + width, head.size - 1};
    Words key(words), least_key(words), greatest_key(words);
    packing.pack_key(least_key.data(), range.least.data());
    packing.pack_key(greatest_key.data(), range.greatest.data());

    const auto take = [&](size_t cell, Word *value) {
        const bool in_range = packing.key_divides(least_key.data(), key.data()) &&
                              packing.key_divides(key.data(), greatest_key.data()) &&
                              packing.cell_between(cell, range.least, range.greatest);
        quotient.status = in_range ? over_lead(value) : Outcome::inexact;
        if (quotient.status != Outcome::done) return false;
        const std::uint32_t own_cell = cell - *head.cells;
        if (head_tail.size) box.add_product({&own_cell, value, 1}, head_tail);
        return append_term(quotient, own_cell, value, width, most_terms);
    };

    for (size_t next = 0; next < dividend.blocks.size() || !pairs.empty(); run.poll(words)) {
        const Word *next_key = dividend.blocks.keys.data() + next * words;
        if (next < dividend.blocks.size() &&
            (pairs.empty() || packing.compare(next_key, pairs.top_key()) >= 0)) {
            std::copy_n(next_key, words, key.begin());
            box.add(block_run(dividend.blocks, dividend.coefficients, width, next++));
        } else {
            std::copy_n(pairs.top_key(), words, key.begin());
        }
        while (!pairs.empty() && !packing.compare(pairs.top_key(), key.data())) {
            const auto [i, j] = pairs.top();
            box.add_product(block_run(negated.blocks, negated.coefficients, width, i),
                            block_run(quotient.blocks, quotient.coefficients.data(), width, j));
            if (!pairs.advance()) waiting.push_back(i);
        }
        if (!box.drain(take)) break;
        for (size_t i = 0; i < words; i++)
            key[i] -= least_key[i];
        if (!close_block(quotient.blocks, key)) continue;
        for (size_t block : waiting)
            pairs.push(block);
        waiting.clear();
    }
    return quotient;
}
