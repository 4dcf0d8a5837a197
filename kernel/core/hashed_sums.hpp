// Sums in a hash table, for products that are too sparse for a box.
#pragma once

#include "limbs.hpp"
#include "ranking.hpp"
#include "sums.hpp"

// Records of a cell and its sum, in the order of their arrival.
class CellTable {
  public:
    CellTable(size_t words, size_t sum_words, size_t most_cells)
        : words_(words), stride_(words + sum_words),
          most_cells_(std::min<size_t>(most_cells, UINT32_MAX / 4)), cell_(words) {}

    size_t size() const { return size_; }
    size_t words() const { return words_; }
    Word *cell(size_t record) { return &records_[record * stride_]; }
    Word *sum(size_t record) { return cell(record) + words_; }

    // Calls add(sum, j) for the sum at `offset` plus each cell j of a run. `Length` is the number
    // of words in a cell, or 0 if that is known only at run time.
    template <size_t Length, class Add>
    [[gnu::always_inline]] void visit(const Word *offset, Run terms, size_t sum_words, Add add) {
        make_room(terms.size);
        const size_t words = Length ? Length : words_;
        const size_t stride = words + sum_words, mask = slots_.size() - 1;
        std::uint32_t *const slots = slots_.data();
        Word *const records = records_.data();
        const std::uint32_t base = base_;
        size_t size = size_;
        Word short_cell[Length + 1];
        Word *const wanted = Length ? short_cell : cell_.data();
        for (size_t j = 0; j < terms.size; j++) {
            for (size_t i = 0; i < words; i++)
                wanted[i] = offset[i] + terms.cells[j * words + i];
            for (size_t slot = hash(wanted, words) & mask;; slot = (slot + 1) & mask) {
                Word *record;
                if (slots[slot] < base) {
                    record = records + size * stride;
                    slots[slot] = base + size++;
                    for (size_t i = 0; i < words; i++)
                        record[i] = wanted[i];
                    std::fill_n(record + words, sum_words, 0);
                } else {
                    record = records + size_t(slots[slot] - base) * stride;
                    if (differ(record, wanted, words)) continue;
                }
                add(record + words, j);
                break;
            }
        }
        size_ = size;
    }

    void clear();

    // Hands over the records from the greatest cell down, those that arrive meanwhile included.
    template <class Take> bool in_order(Unlocked &run, Take take) {
        const size_t sorted = size_;
        ranking_.sort(records_.data(), sorted, words_, stride_, run);
        late_.clear();
        for (size_t rank = 0, seen = sorted; rank < sorted || seen < size_ || !late_.empty();) {
            while (seen < size_)
                push_late(seen++);
            const bool late =
                !late_.empty() && (rank == sorted || below(ranking_[rank].index, late_[0]));
            if (!take(late ? pop_late() : ranking_[rank++].index)) return false;
        }
        return true;
    }

  private:
    static size_t hash(const Word *cell, size_t words) {
        Word mixed = 0;
        for (size_t i = 0; i < words; i++) {
            const DoubleWord product = DoubleWord(cell[i] ^ mixed) * 0x9e3779b97f4a7c15;
            mixed = Word(product >> 64) ^ Word(product);
        }
        return mixed;
    }

    static bool differ(const Word *a, const Word *b, size_t words) {
        Word difference = 0;
        for (size_t i = 0; i < words; i++)
            difference |= a[i] ^ b[i];
        return difference;
    }

    void make_room(size_t more) {
        if (size_ + more > room_) [[unlikely]]
            grow(size_ + more);
    }
    void grow(size_t needed);

    bool below(size_t a, size_t b) { return compare_words(cell(a), cell(b), words_) < 0; }
    void push_late(size_t record);
    size_t pop_late();

    const size_t words_, stride_, most_cells_;
    size_t size_ = 0, room_ = 0;
    Buffer<Word> records_;
    // A slot holds base_ plus the number of a record. Raising base_ empties all of them at once.
    std::vector<std::uint32_t> slots_;
    std::uint32_t base_ = 1;
    Words cell_;
    Ranking ranking_;
    std::vector<size_t> late_;
};

template <class Ring> class HashedSums final : public Sums {
  public:
    HashedSums(const Ring &ring, size_t cell_words, size_t most_cells)
        : ring_(ring), table_(cell_words, ring.wide(), most_cells), origin_(cell_words),
          taken_(cell_words), value_(ring.width()) {}

    void add(Run terms, Unlocked &run) override {
        run.poll(terms.size);
        visit(origin_.data(), terms, [&](Word *sum, size_t j) {
            ring_.load(sum, terms.coefficients + j * ring_.width());
        });
    }

    void add_product(Run a, Run b, Unlocked &run) override {
        for (size_t i = 0; i < a.size; i++) {
            run.poll(b.size * (ring_.cost() + table_.words()));
            const Word *const factor = a.coefficients + i * ring_.width();
            visit(a.cells + i * table_.words(), b, [&](Word *sum, size_t j) {
                ring_.add_product(sum, factor, b.coefficients + j * ring_.width());
            });
        }
    }

    bool drain(Taker &taker, Unlocked &run) override {
        const bool whole = table_.in_order(run, [&](size_t record) {
            if (!reduce(record)) return true;
            // The taker may add records, which moves them all.
            for (size_t i = 0; i < taken_.size(); i++)
                taken_[i] = table_.cell(record)[i];
            return taker.take(taken_.data(), value_.data());
        });
        table_.clear();
        return whole;
    }

    bool vanishes(Unlocked &) override {
        for (size_t record = 0; record < table_.size(); record++)
            if (reduce(record)) return false;
        table_.clear();
        return true;
    }

  private:
    template <class Add> void visit(const Word *offset, Run terms, Add add) {
        if (table_.words() == 1)
            table_.visit<1>(offset, terms, ring_.wide(), add);
        else
            table_.visit<0>(offset, terms, ring_.wide(), add);
    }

    // Puts a sum in value_, and tells whether it is nonzero.
    bool reduce(size_t record) {
        if (is_zero(table_.sum(record), ring_.wide())) return false;
        ring_.reduce(value_.data(), table_.sum(record));
        return !is_zero(value_.data(), ring_.width());
    }

    const Ring ring_;
    CellTable table_;
    Words origin_, taken_, value_;
};
