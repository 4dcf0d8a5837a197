// Passes over the arrays of a polynomial that need no coefficient field.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <tuple>

#include "limbs.hpp"
#include "packing.hpp"

namespace {

// Short rows are read this many exponents at a time, so that the loops over them vectorise.
constexpr size_t stripe_length = 256;

// Calls job(exponents, length) on consecutive runs of whole rows, at most `rows` of them.
template <class E, class Job>
void in_stripes(const E *data, const ExponentArray &exponents, size_t rows, Job job) {
    const size_t size = exponents.size(), step = rows * exponents.shape(1);
    Unlocked run;
    for (size_t i = 0; i < size; i += step) {
        run.poll(step);
        job(data + i, std::min(step, size - i));
    }
}

size_t stripe_rows(const ExponentArray &exponents) {
    return std::min(exponents.shape(0), stripe_length / (exponents.shape(1) + 1) + 1);
}

std::pair<Words, Words> exponent_ranges(const ExponentArray &exponents) {
    const size_t n = exponents.shape(1), rows = stripe_rows(exponents);
    Words least(n, rows ? ~Word(0) : 0), greatest(n);
    with_exponents(exponents, [&]<class E>(const E *data) {
        std::vector<E> lows(data, data + rows * n), highs = lows;
        in_stripes(data, exponents, rows, [&](const E *stripe, size_t length) {
            E *__restrict low = lows.data(), *__restrict high = highs.data();
            for (size_t i = 0; i < length; i++) {
                const E exponent = stripe[i];
                low[i] = std::min(low[i], exponent);
                high[i] = std::max(high[i], exponent);
            }
        });
        for (size_t row = 0; row < rows; row++)
            for (size_t i = 0; i < n; i++) {
                least[i] = std::min<Word>(least[i], lows[row * n + i]);
                greatest[i] = std::max<Word>(greatest[i], highs[row * n + i]);
            }
    });
    return {least, greatest};
}

Words count_matches(const ExponentArray &exponents, const Words &monomial) {
    const size_t n = exponents.shape(1), rows = stripe_rows(exponents);
    require(monomial.size() == n, "wrong number of variables");
    Words totals(n);
    with_exponents(exponents, [&]<class E>(const E *data) {
        std::vector<E> wanted;
        for (size_t row = 0; row < rows; row++)
            wanted.insert(wanted.end(), monomial.begin(), monomial.end());
        std::vector<std::uint32_t> counts(wanted.size());
        in_stripes(data, exponents, rows, [&](const E *stripe, size_t length) {
            std::uint32_t *__restrict count = counts.data();
            const E *match = wanted.data();
            for (size_t i = 0; i < length; i++)
                count[i] += stripe[i] == match[i];
        });
        for (size_t row = 0; row < rows; row++)
            for (size_t i = 0; i < n; i++)
                totals[i] += counts[row * n + i];
    });
    return totals;
}

size_t bit_length(const WordArray &integers) {
    require(integers.ndim() == 2 && integers.shape(1), "expected the limbs of each integer");
    const size_t limbs = integers.shape(1);
    Words any(limbs + 1);
    for (const Word *a = integers.data(), *end = a + integers.size(); a != end; a += limbs)
        for (size_t i = 0; i < limbs; i++)
            any[i] |= a[i] ^ sign_of(a, limbs);
    return signed_bits(any.data(), any.size());
}

// The quotients by a word, rounded towards zero, and the sizes of the remainders.
nb::tuple divide_by_word(const WordArray &integers, Word divisor) {
    require(integers.ndim() == 2 && integers.shape(1) && divisor, "expected limbs and a divisor");
    const size_t count = integers.shape(0), limbs = integers.shape(1);
    const unsigned shift = std::countl_zero(divisor);
    const WordDivisor normalised(divisor << shift);
    Words quotients(integers.data(), integers.data() + integers.size()), remainders(count);
    unlocked([&](Unlocked &run) {
        for (size_t i = 0; i < count; i++) {
            run.poll(limbs);
            Word *const a = &quotients[i * limbs], rest = 0;
            const bool negative = sign_of(a, limbs);
            if (negative) negate_limbs(a, a, limbs);
            for (size_t j = limbs; j--; rest >>= shift)
                std::tie(a[j], rest) =
                    normalised.divide(shifted_left(rest, a[j], shift), a[j] << shift);
            if (negative) negate_limbs(a, a, limbs);
            remainders[i] = rest;
        }
    });
    return nb::make_tuple(to_numpy(std::move(quotients), {count, limbs}),
                          to_numpy(std::move(remainders), {count}));
}

// The terms in descending order, each marked if it has the monomial of the one before.
struct Order {
    struct Entry {
        Word first_word;
        size_t term : 63, repeats : 1;
    };
    std::vector<Entry> entries;
    size_t repeats = 0;
};

Order sort_terms(const ExponentArray &exponents, const Packing &packing, Unlocked &run) {
    const size_t terms = exponents.shape(0), n = exponents.shape(1), words = packing.words;
    Words keys(terms * words);
    Order order{std::vector<Order::Entry>(terms)};
    with_exponents(exponents, [&](const auto *data) {
        for (size_t i = 0; i < terms; i++) {
            run.poll(n);
            packing.pack_key(&keys[i * words], data + i * n);
            order.entries[i] = {keys[i * words], i, false};
        }
    });
    const auto precedes = [&](const Order::Entry &a, const Order::Entry &b) {
        run.poll(1);
        if (a.first_word != b.first_word) return a.first_word > b.first_word;
        return words > 1 && packing.compare(&keys[a.term * words], &keys[b.term * words]) > 0;
    };
    auto &entries = order.entries;
    if (!std::is_sorted(entries.begin(), entries.end(), precedes))
        std::stable_sort(entries.begin(), entries.end(), precedes);
    for (size_t i = 1; i < terms; i++)
        order.repeats += entries[i].repeats = !precedes(entries[i - 1], entries[i]);
    return order;
}

// Sorts terms, adds up those with one monomial, in one more limb, and drops zeros.
nb::tuple combine(const ExponentArray &exponents, const WordArray &integers) {
    require(integers.ndim() == 3 && integers.shape(0) == exponents.shape(0) && integers.shape(2),
            "expected the limbs of each coordinate of each term");
    const size_t terms = exponents.shape(0), n = exponents.shape(1);
    const size_t coordinates = integers.shape(1), limbs = integers.shape(2);
    const Packing packing(exponent_ranges(exponents).second, 1);
    const Order order =
        unlocked([&](Unlocked &run) { return sort_terms(exponents, packing, run); });
    const size_t width = limbs + (order.repeats > 0), size = coordinates * width;
    return with_exponents(exponents, [&]<class E>(const E *data) {
        std::vector<E> rows((terms - order.repeats) * n);
        Words sums((terms - order.repeats) * size);
        size_t kept = 0;
        unlocked([&](Unlocked &run) {
            for (size_t i = 0; i < terms; i++) {
                run.poll(n + size);
                const size_t term = order.entries[i].term;
                Word *const sum = sums.data() + kept * size;
                for (size_t j = 0; j < coordinates; j++) {
                    const Word *integer = integers.data() + (term * coordinates + j) * limbs;
                    const Word carry = add_limbs(sum + j * width, sum + j * width, integer, limbs);
                    if (width > limbs) sum[j * width + limbs] += carry + sign_of(integer, limbs);
                }
                const bool complete = i + 1 == terms || !order.entries[i + 1].repeats;
                if (complete && !is_zero(sum, size))
                    std::copy_n(data + term * n, n, rows.data() + kept++ * n);
            }
        });
        return nb::make_tuple(to_numpy(std::move(rows), {kept, n}),
                              to_numpy(std::move(sums), {kept, coordinates, width}));
    });
}

}  // namespace

void bind_terms(nb::module_ &module) {
    module.def("exponent_ranges", exponent_ranges);
    module.def("count_matches", count_matches);
    module.def("bit_length", bit_length);
    module.def("divide_by_word", divide_by_word);
    module.def("combine", combine);
}
