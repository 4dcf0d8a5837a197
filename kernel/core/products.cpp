// Planning a product or quotient: where the key ends, and whether the cells make a dense box.
#include "products.hpp"

#include <cmath>

namespace {

// The box should stay in the second-level cache.
constexpr size_t box_words = 1 << 16;
// Clearing more cells than this for each pair of terms costs more than the box saves.
constexpr double cells_for_each_pair = 4;
// With this many products for each pair of blocks the heap costs little beside a hash table, and
// longer keys only keep the table small. A box is so much quicker that it needs fewer.
constexpr double products_for_hashing = 256, products_for_a_box = 24;
// With this many, nothing is lost by a smaller box, which may stay in the first-level cache.
constexpr double products_for_a_smaller_box = 4096;
// A table with more cells than this waits on memory, which costs more than the heap.
constexpr double most_cells_for_each_key = 1 << 17;
// The lengths of blocks are estimated from this many neighbouring terms.
constexpr size_t sampled_terms = 2048;
// Smaller work ends before a second thread would start.
constexpr double pairs_worth_threads = 1 << 17;

// For each length of key, about how many terms a block has.
std::vector<double> block_lengths(const Rows &rows) {
    const size_t gaps = rows.count - 1, samples = std::min(gaps, sampled_terms);
    // Neighbours show the ends of short blocks. Those of long ones show between distant samples.
    std::vector<double> lengths(rows.variables + 2), distant_ends(lengths);
    for (size_t i = 0, previous = 0; i < samples; i++) {
        // An uneven step, since the terms of a product repeat their pattern.
        const size_t step = gaps / samples, row = i * gaps / samples + i * i % step;
        lengths[rows.agreement(row, row + 1) + 1] += double(gaps) / samples;
        distant_ends[rows.agreement(std::exchange(previous, row), row) + 1] += i > 0;
    }
    double blocks = 1, least_blocks = 1;
    for (size_t keyed = 0; keyed < lengths.size(); keyed++) {
        blocks += lengths[keyed];
        least_blocks += distant_ends[keyed];
        lengths[keyed] = rows.count / std::max(blocks, least_blocks);
    }
    return lengths;
}

Operand checked_operand(const Polynomial &f, size_t variables, size_t width) {
    const auto &[exponents, coefficients, degrees] = f;
    require(exponents.shape(0) && coefficients.size() == exponents.shape(0) * width &&
                exponents.shape(1) == variables && degrees.size() == variables,
            "the arrays of a polynomial do not match");
    return {Rows(exponents), coefficients.data()};
}

Words greatest_degrees(Words a, const Words &b, bool dividing) {
    for (size_t i = 0; i < a.size(); i++) {
        require(!dividing || b[i] <= a[i], "the divisor's degree is larger");
        if (!dividing) a[i] += b[i];
    }
    return a;
}

}  // namespace

Product::Product(const Polynomial &a, const Polynomial &b, bool dividing, size_t width,
                 size_t most_terms)
    : a_(checked_operand(a, std::get<2>(a).size(), width)),
      b_(checked_operand(b, a_.rows.variables, width)),
      degrees_(greatest_degrees(std::get<2>(a), std::get<2>(b), dividing)),
      b_degrees_(std::get<2>(b)), width_(width), most_terms_(most_terms),
      threads_(double(a_.rows.count) * b_.rows.count < pairs_worth_threads ? 1 : allowed_threads()),
      packing_(choose_packing(dividing)) {}

Packing Product::choose_packing(bool dividing) const {
    const size_t n = degrees_.size();
    const double a_terms = a_.rows.count, b_terms = b_.rows.count;
    const std::vector<double> a = block_lengths(a_.rows), b = block_lengths(b_.rows);
    // A quotient's blocks are unknown. They are seldom much shorter than the divisor's. And a block
    // of the dividend comes from one pair of blocks, or up to one for each of the divisor's.
    const auto products = [&](size_t keyed) {
        if (!dividing) return a[keyed] * b[keyed];
        const double pairs_for_each_key = std::sqrt(b_terms / b[keyed]);
        return std::max(a[keyed] / pairs_for_each_key, b[keyed] * std::min(a[keyed] / 2, b[keyed]));
    };
    const auto cells = [&](size_t keyed) {
        return dividing ? a[keyed] : a_terms * b_terms / (a_terms / a[keyed] + b_terms / b[keyed]);
    };
    size_t hashed = 0;
    while (hashed < n && (products(hashed + 1) >= products_for_hashing ||
                          cells(hashed) > most_cells_for_each_key))
        hashed++;

    const double pairs = a_terms * (dividing ? std::min(b_terms, 4.0) : b_terms);
    const size_t largest_box = std::min<double>(box_words / width_, cells_for_each_pair * pairs);
    size_t boxed = n;
    for (size_t box = 1; boxed && degrees_[boxed - 1] < largest_box / box;)
        box *= degrees_[--boxed] + 1;
    while (boxed < n && products(boxed + 1) >= products_for_a_smaller_box)
        boxed++;
    const bool dense = boxed <= hashed || products(boxed) >= products_for_a_box;
    return Packing(degrees_, dense ? boxed : hashed, dense);
}

nb::object Product::result(Outcome &&outcome) const {
    static constexpr const char *reasons[] = {"", "inexact", "terms", "bits"};
    if (outcome.status != Outcome::done) return nb::str(reasons[outcome.status]);
    Blocks &blocks = outcome.blocks;
    Word any_degree = 1;
    for (const Word degree : degrees_)
        any_degree |= degree;
    const size_t bytes = std::bit_ceil((size_t(std::bit_width(any_degree)) + 7) / 8);
    const Shards shards(blocks.terms);
    nb::object exponents = with_unsigned(bytes, [&]<class E>(E) {
        Buffer<E> table(blocks.terms * degrees_.size());
        const auto block_at = [&](size_t term) {
            const size_t *const ends = blocks.ends.data();
            return std::upper_bound(ends, ends + blocks.size(), term) - ends;
        };
        unlocked([&](Unlocked &run) {
            shards.each(run, [&](size_t, size_t first, size_t end, Unlocked &own_run) {
                packing_.unpack(reinterpret_cast<std::uint8_t *>(table.data()), bytes, blocks,
                                block_at(first), block_at(end), own_run);
            });
        });
        return std::move(table).to_numpy({blocks.terms, degrees_.size()});
    });
    return nb::make_tuple(exponents,
                          std::move(blocks.coefficients).to_numpy({blocks.terms, width_}));
}
