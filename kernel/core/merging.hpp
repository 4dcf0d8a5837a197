// Sparse multiplication and exact division over any ring.
//
// A heap merges products of whole blocks in the order of their keys (Johnson's method), and the
// products with one key are summed in a dense box. So very sparse operands cost a heap step for
// each pair of terms, and dense ones a single multiplication.
#pragma once

#include "limbs.hpp"
#include "packing.hpp"

struct Operand {
    Blocks blocks;
    const Word *coefficients;
};

struct Outcome {
    enum Status { done, inexact, too_many_terms, too_many_bits } status = done;
    Blocks blocks;
    Words coefficients;
};

// The pairs (block of a, block of b) that come next: one for each block of a, largest key first.
class PairHeap {
  public:
    PairHeap(const Packing &packing, const Blocks &a, const Blocks &b)
        : packing_(packing), words_(packing.words), a_(a), b_(b), partners_(a.size()),
          keys_(a.size() * words_) {}

    bool empty() const { return heap_.empty(); }
    const Word *top_key() const { return &keys_[heap_[0].block * words_]; }
    std::pair<size_t, size_t> top() const { return {heap_[0].block, partners_[heap_[0].block]}; }

    void push(size_t block) {
        heap_.emplace_back();
        rise(heap_.size() - 1, entry_for(block));
    }

    // Moves the top block on to its next partner. Without one, it leaves and the result is false.
    bool advance() {
        const size_t block = heap_[0].block;
        const bool stays = ++partners_[block] < b_.size();
        const Entry entry = stays ? entry_for(block) : heap_.back();
        if (!stays) heap_.pop_back();
        if (heap_.empty()) return false;
        // The entry most often belongs near the bottom, so sink without comparing it.
        size_t hole = 0;
        for (size_t child = 1; child < heap_.size(); hole = child, child = 2 * child + 1) {
            if (child + 1 < heap_.size()) child += below(heap_[child], heap_[child + 1]);
            heap_[hole] = heap_[child];
        }
        rise(hole, entry);
        return stays;
    }

  private:
    struct Entry {
        Word first_word;
        size_t block;
    };

    Entry entry_for(size_t block) {
        const Word *a = &a_.keys[block * words_], *b = &b_.keys[partners_[block] * words_];
        for (size_t i = 0; i < words_; i++)
            keys_[block * words_ + i] = a[i] + b[i];
        return {a[0] + b[0], block};
    }

    bool below(const Entry &x, const Entry &y) const {
        if (words_ == 1 || x.first_word != y.first_word) return x.first_word < y.first_word;
        return packing_.compare(&keys_[x.block * words_], &keys_[y.block * words_]) < 0;
    }

    void rise(size_t hole, Entry entry) {
        for (; hole && below(heap_[(hole - 1) / 2], entry); hole = (hole - 1) / 2)
            heap_[hole] = heap_[(hole - 1) / 2];
        heap_[hole] = entry;
    }

    const Packing &packing_;
    const size_t words_;
    const Blocks &a_, &b_;
    std::vector<size_t> partners_;
    Words keys_;
    std::vector<Entry> heap_;
};

// Consecutive terms of one block.
struct Run {
    const std::uint32_t *cells;
    const Word *coefficients;
    size_t size;
};

inline Run block_run(const Blocks &blocks, const Word *coefficients, size_t width, size_t block) {
    const size_t start = blocks.starts[block];
    return {&blocks.cells[start], coefficients + start * width, blocks.starts[block + 1] - start};
}

// Unreduced sums for each cell, with two levels of marks that find the touched ones quickly.
template <class Ring> class Box {
  public:
    Box(const Ring &ring, size_t cells, Unlocked &run)
        : ring_(ring), run_(run), sums_(cells * ring.wide()), marks_(cells / 64 + 1),
          marked_words_(cells / 4096 + 1), value_(ring.width()) {}

    void add(Run terms) {
        for (size_t i = 0; i < terms.size; i++) {
            mark(terms.cells[i]);
            ring_.load(&sums_[terms.cells[i] * ring_.wide()],
                       terms.coefficients + i * ring_.width());
        }
    }

    void add_product(Run a, Run b) {
        const size_t first = a.cells[a.size - 1] + b.cells[b.size - 1], last = *a.cells + *b.cells;
        // Marking the whole range pays once there are more products than cells to look at later.
        if (a.size * b.size > last - first + 64) {
            mark_range(first, last);
            add_rows<false>(a, b);
        } else {
            add_rows<true>(a, b);
        }
    }

    // Calls take(cell, value) on the nonzero sums from the top down, clearing them, until it
    // returns false. It may add to lower cells.
    template <class Take> bool drain(Take take) {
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
                    if (!is_zero(value_.data(), ring_.width()) && !take(cell, value_.data()))
                        return false;
                }
                marked_words_[group] ^= Word(1) << word % 64;
            }
        top_group_ = 0;
        return true;
    }

  private:
    void mark_word(size_t word, Word bits) {
        marks_[word] |= bits;
        marked_words_[word / 64] |= Word(1) << word % 64;
        top_group_ = std::max(top_group_, word / 64);
    }
    void mark(size_t cell) { mark_word(cell / 64, Word(1) << cell % 64); }
    void mark_range(size_t first, size_t last) {
        for (size_t word = first / 64; word < last / 64; word++)
            mark_word(word, ~Word(0));
        mark_word(last / 64, ~Word(0) >> (63 - last % 64));
    }

    template <bool Mark> void add_rows(Run a, Run b) {
        const size_t width = ring_.width(), wide = ring_.wide();
        for (size_t i = 0; i < a.size; i++, run_.poll(b.size * ring_.cost())) {
            Word *__restrict row = &sums_[a.cells[i] * wide];
            const Word *__restrict factor = a.coefficients + i * width;
#pragma GCC unroll 4
            for (size_t j = 0; j < b.size; j++)
                ring_.add_product(row + b.cells[j] * wide, factor, b.coefficients + j * width);
            if constexpr (Mark)
                for (size_t j = 0; j < b.size; j++)
                    mark(a.cells[i] + b.cells[j]);
        }
    }

    const Ring ring_;
    Unlocked &run_;
    Words sums_, marks_, marked_words_, value_;
    size_t top_group_ = 0;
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
