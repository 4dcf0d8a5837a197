#include "merging.hpp"

#include <array>

#include "pair_heap.hpp"

namespace {

// Batches start small, so that a hopeless division ends soon, and double up to these many products:
// few enough for one thread to stay in the cache, or enough to repay calling on several.
constexpr size_t first_batch = 1 << 8, lone_batch = 1 << 13, shared_batch_for_each = 1 << 19;
// A batch ends at this many pairs of blocks too, which bounds its memory.
constexpr size_t most_pairs = 1 << 19;
// Fewer products than these take less time than starting a thread, or than calling on one.
constexpr size_t products_worth_a_thread = 1 << 15, products_worth_a_helper = 1 << 11;
// With this many pieces for each, threads finish at nearly the same time.
constexpr size_t pieces_for_each_thread = 16;

// What adds up to the terms with one key. Ranges begin where those of the group before end.
struct Group {
    size_t pairs_end = 0, rows_end = 0, work_end = 0;
    bool yields = true;  // otherwise it must vanish
};

struct Batch {
    Buffer<Word> keys;
    Buffer<Group> groups;  // the first only begins the ranges
    Buffer<std::array<size_t, 2>> pairs;

    size_t work() { return groups.back().work_end; }
    void restart(size_t row) {
        keys.resize(0);
        pairs.resize(0);
        groups.resize(0);
        groups.push_back({0, row, 0});
    }
};

// The two polynomials whose blocks are multiplied.
struct Factors {
    const Merging &merging;
    const Blocks &a, &b;
    const Word *a_coefficients, *b_coefficients;

    Run block(const Blocks &blocks, const Word *coefficients, size_t i) const {
        const size_t start = blocks.start(i);
        return {&blocks.cells[start * merging.packing.cell_words()],
                coefficients + start * merging.width, blocks.ends[i] - start};
    }
    Run of_a(size_t i) const { return block(a, a_coefficients, i); }
    Run of_b(size_t j) const { return block(b, b_coefficients, j); }
};

// What a division adds to a product: its dividend, and the test that a term belongs to a quotient.
struct Dividing {
    const Operand &dividend;
    const Division &division;
    Packing::Range range;
};

// Sums the groups that one thread is given, into pieces of the result. It is aligned so that two
// threads never write to one line of the cache.
class alignas(128) Worker final : Taker {
  public:
    Worker(const Factors &factors, const Dividing *dividing)
        : factors_(factors), packing_(factors.merging.packing), dividing_(dividing),
          sums_(factors.merging.new_sums()) {
        if (dividing) over_lead_ = dividing->division.over_lead;
    }

    void begin_batch() { terms_in_batch_ = 0; }

    // `piece` is empty, and lends its memory.
    void work(Outcome &piece, const Batch &batch, size_t first, size_t end, Unlocked &run) {
        run_ = &run;
        std::swap(piece, piece_);
        try {
            for (size_t i = first; i < end && piece_.status == Outcome::done; i++) {
                sum(batch, batch.groups[i - 1], batch.groups[i]);
                if (batch.groups[i].yields)
                    keep_block(&batch.keys[(i - 1) * packing_.keys.words]);
                else if (!sums_->vanishes(run))
                    piece_.status = Outcome::inexact;
            }
        } catch (const TooManyCells &) {
            piece_.status = Outcome::too_many_terms;
        }
        std::swap(piece, piece_);
    }

  private:
    void sum(const Batch &batch, const Group &before, const Group &group) {
        const size_t rows = group.rows_end - before.rows_end;
        if (rows) {
            cells_.resize(rows * packing_.cell_words());
            packing_.pack_cells(cells_.data(), dividing_->dividend.rows, before.rows_end,
                                group.rows_end);
        }
        runs_.resize(0);
        Word first = rows ? cells_.back() : ~Word(0), last = rows ? cells_[0] : 0;
        for (size_t pair = before.pairs_end; pair < group.pairs_end; pair++) {
            const Run a = factors_.of_a(batch.pairs[pair][0]),
                      b = factors_.of_b(batch.pairs[pair][1]);
            runs_.push_back(a.size > b.size ? std::array{b, a} : std::array{a, b});
            first = std::min(first, a.cells[a.size - 1] + b.cells[b.size - 1]);
            last = std::max(last, a.cells[0] + b.cells[0]);
        }
        if (packing_.box) sums_->expect(group.work_end - before.work_end, first, last);
        if (rows) {
            const Word *const values = dividing_->dividend.coefficients;
            sums_->add({cells_.data(), values + before.rows_end * factors_.merging.width, rows},
                       *run_);
        }
        for (size_t i = 0; i < runs_.size(); i++)
            sums_->add_product(runs_[i][0], runs_[i][1], *run_);
    }

    void keep_block(const Word *key) {
        Blocks &blocks = piece_.blocks;
        const size_t start = blocks.terms;
        sums_->drain(*this, *run_);
        if (blocks.terms == start) return;
        blocks.ends.push_back(blocks.terms);
        Word *const kept = blocks.keys.extend(packing_.keys.words);
        for (size_t i = 0; i < packing_.keys.words; i++)
            kept[i] = key[i] - (dividing_ ? factors_.a.keys[i] : 0);
    }

    bool take(const Word *cell, Word *value) override {
        const size_t words = packing_.cell_words(), width = factors_.merging.width;
        Word *const kept = piece_.blocks.cells.extend(words);
        for (size_t i = 0; i < words; i++)
            kept[i] = cell[i];
        if (dividing_) {
            piece_.status =
                dividing_->range.holds_cell(cell) ? over_lead_(value) : Outcome::inexact;
            if (piece_.status != Outcome::done) return false;
            // The divisor's first block meets this term under the same key, so it cannot wait.
            const Run head = factors_.of_a(0);
            for (size_t i = 0; i < words; i++)
                kept[i] -= head.cells[i];
            const Run tail{head.cells + words, head.coefficients + width, head.size - 1};
            if (tail.size) sums_->add_product({kept, value, 1}, tail, *run_);
        }
        piece_.blocks.coefficients.append(value, width);
        piece_.blocks.terms++;
        if (++terms_in_batch_ > factors_.merging.most_terms)
            piece_.status = Outcome::too_many_terms;
        return piece_.status == Outcome::done;
    }

    const Factors &factors_;
    const Packing &packing_;
    const Dividing *dividing_;
    std::function<Outcome::Status(Word *)> over_lead_;
    std::unique_ptr<Sums> sums_;
    Buffer<Word> cells_;
    Buffer<std::array<Run, 2>> runs_;  // the shorter first
    Outcome piece_;
    size_t terms_in_batch_ = 0;
    Unlocked *run_ = nullptr;
};

// Gathers groups from the heap into batches, has them summed, and joins the pieces in order.
class Crew {
  public:
    Crew(const Factors &factors, const Dividing *dividing, Outcome &result)
        : factors_(factors), dividing_(dividing), result_(result),
          words_(factors.merging.packing.keys.words) {
        batch_.restart(0);
    }

    bool has_room() {
        const bool is_short = batch_.work() < limit_ || batch_.groups.size() <= least_groups_;
        return is_short && batch_.pairs.size() < most_pairs;
    }

    // Adds the group with this key, and the dividend's rows up to `rows_end`. After each pair of
    // blocks that it takes, it calls moved(i, j, whether block i is still in the heap).
    template <class Moved>
    void add_group(const Word *key, PairHeap &heap, size_t rows_end, bool yields, Moved moved) {
        batch_.keys.append(key, words_);
        key = batch_.keys.data() + batch_.keys.size() - words_;
        size_t work = batch_.work() + rows_end - batch_.groups.back().rows_end;
        while (!heap.empty() && !compare_words(heap.top_key(), key, words_)) {
            const auto [i, j] = heap.top();
            batch_.pairs.push_back({i, j});
            work += (factors_.a.ends[i] - factors_.a.start(i)) *
                    (factors_.b.ends[j] - factors_.b.start(j));
            moved(i, j, heap.advance());
        }
        batch_.groups.push_back({batch_.pairs.size(), rows_end, work, yields});
    }

    void finish_batch(Unlocked &run) {
        const size_t threads = factors_.merging.threads, work = batch_.work();
        const size_t least = run.has_helpers() ? products_worth_a_helper : products_worth_a_thread;
        const size_t count = std::clamp<size_t>(work / least, 1, threads);
        while (workers_.size() < count)
            workers_.push_back(std::make_unique<Worker>(factors_, dividing_));
        const size_t pieces = count > 1 ? count * pieces_for_each_thread : 1;
        if (pieces_.size() < pieces) pieces_.resize(pieces);
        // Pieces are taken in order, so none before a failed one is left undone.
        std::atomic<size_t> next = 0;
        run.in_threads(count, [&](size_t thread, Unlocked &own_run) {
            workers_[thread]->begin_batch();
            for (size_t i; (i = next++) < pieces;) {
                const size_t first = first_group(i, pieces), end = first_group(i + 1, pieces);
                workers_[thread]->work(pieces_[i], batch_, first, end, own_run);
                if (pieces_[i].status != Outcome::done) next = pieces;
            }
        });
        for (size_t i = 0; i < pieces && result_.status == Outcome::done; i++)
            join(pieces_[i]);
        batch_.restart(batch_.groups.back().rows_end);
        limit_ = std::min(2 * limit_, threads > 1 ? threads * shared_batch_for_each : lone_batch);
        // A group cannot be shared, so long ones need a batch beyond the limit.
        if (threads > 1)
            least_groups_ = std::min(2 * least_groups_ + 1, threads * pieces_for_each_thread);
    }

  private:
    size_t first_group(size_t piece, size_t pieces) {
        const size_t count = batch_.groups.size(), work = batch_.work() / pieces * piece;
        if (piece == pieces) return count;
        const Group *const groups = batch_.groups.data();
        const auto is_earlier = [&](Group group) { return group.work_end <= work; };
        return std::partition_point(groups + 1, groups + count, is_earlier) - groups;
    }

    // The status is that which one thread would have met first.
    void join(Outcome &piece) {
        Blocks &all = result_.blocks, &more = piece.blocks;
        for (size_t i = 0; i < more.size(); i++)
            all.ends.push_back(all.terms + more.ends[i]);
        all.terms += std::exchange(more.terms, 0);
        more.ends.resize(0);
        for (const auto part : {&Blocks::keys, &Blocks::cells, &Blocks::coefficients}) {
            (all.*part).append((more.*part).data(), (more.*part).size());
            (more.*part).resize(0);
        }
        const bool too_many = all.terms > factors_.merging.most_terms;
        result_.status = too_many ? Outcome::too_many_terms : piece.status;
    }

    const Factors &factors_;
    const Dividing *dividing_;
    Outcome &result_;
    const size_t words_;
    size_t limit_ = first_batch, least_groups_ = 0;
    Batch batch_;
    std::vector<std::unique_ptr<Worker>> workers_;
    std::vector<Outcome> pieces_;
};

}  // namespace

Outcome multiply(const Merging &merging, const Operand &a, const Operand &b, Unlocked &run) {
    const Packing &packing = merging.packing;
    const Blocks a_blocks = packing.pack(a.rows, run), b_blocks = packing.pack(b.rows, run);
    const Factors factors{merging, a_blocks, b_blocks, a.coefficients, b.coefficients};
    Outcome product;
    Crew crew(factors, nullptr, product);
    PairHeap heap(packing.keys.words, a_blocks, b_blocks);
    heap.push(0);
    while (!heap.empty() && product.status == Outcome::done) {
        while (!heap.empty() && crew.has_room())
            crew.add_group(heap.top_key(), heap, 0, true, [&](size_t i, size_t j, bool) {
                if (j == 0 && i + 1 < a_blocks.size()) heap.push(i + 1);
            });
        crew.finish_batch(run);
    }
    return product;
}

Outcome divide(const Merging &merging, const Operand &dividend, const Operand &negated,
               const Division &division, Unlocked &run) {
    const Packing &packing = merging.packing;
    const size_t words = packing.keys.words;
    const Rows &rows = dividend.rows;
    const Blocks divisor = packing.pack(negated.rows, run);
    Outcome quotient;
    Factors factors{merging, divisor, quotient.blocks, negated.coefficients, nullptr};
    const Dividing dividing{dividend, division, {packing, division.least, division.greatest}};
    Crew crew(factors, &dividing, quotient);
    PairHeap heap(words, divisor, quotient.blocks);
    std::vector<size_t> waiting;  // blocks of the divisor that have met all of the quotient so far
    for (size_t i = 1; i < divisor.size(); i++)
        waiting.push_back(i);
    const auto moved = [&](size_t i, size_t, bool stays) {
        if (!stays) waiting.push_back(i);
    };

    size_t row = 0;
    Words row_key(words), frontier(words);
    packing.keys.pack(row_key.data(), rows, 0, 1);
    const auto remains = [&] { return row < rows.count || !heap.empty(); };
    while (remains() && quotient.status == Outcome::done) {
        // A new block of the quotient first matters at the frontier, so the batch ends before it.
        for (bool bounded = false; remains() && crew.has_room();) {
            const bool from_row =
                row < rows.count &&
                (heap.empty() || compare_words(row_key.data(), heap.top_key(), words) >= 0);
            const Word *const key = from_row ? row_key.data() : heap.top_key();
            if (bounded && compare_words(key, frontier.data(), words) <= 0) break;
            const bool yields = dividing.range.holds_key(key);
            if (yields && !bounded && divisor.size() > 1) {
                bounded = true;
                for (size_t i = 0; i < words; i++)
                    frontier[i] = key[i] - divisor.keys[i] + divisor.keys[words + i];
            }
            if (from_row) row = rows.end_of_agreement(row, packing.keyed);
            crew.add_group(key, heap, row, yields, moved);
            if (from_row && row < rows.count) packing.keys.pack(row_key.data(), rows, row, row + 1);
        }
        const size_t known = quotient.blocks.size();
        crew.finish_batch(run);
        factors.b_coefficients = quotient.blocks.coefficients.data();
        if (quotient.blocks.size() == known) continue;
        for (const size_t block : waiting)
            heap.push(block);
        waiting.clear();
    }
    return quotient;
}
