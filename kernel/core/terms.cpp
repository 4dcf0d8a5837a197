// Passes over the arrays of a polynomial that need no coefficient field.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <numeric>
#include <tuple>

#include "limbs.hpp"
#include "ranking.hpp"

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

// The caller knows that it fits a word.
Word total_degree(const ExponentArray &exponents) {
    const size_t terms = exponents.shape(0), n = exponents.shape(1);
    return with_exponents(exponents, [&](const auto *rows) {
        Word greatest = 0;
        for (size_t term = 0; term < terms; term++)
            greatest = std::max(greatest,
                                std::accumulate(rows + term * n, rows + (term + 1) * n, Word(0)));
        return greatest;
    });
}

// Each exponent plus its variable's step, wrapping around in their type.
nb::object shifted_exponents(const ExponentArray &exponents,
                             const std::vector<std::int64_t> &steps) {
    require(steps.size() == exponents.shape(1), "wrong number of variables");
    const size_t rows = stripe_rows(exponents);
    return with_exponents(exponents, [&]<class E>(const E *data) {
        std::vector<E> repeated;
        for (size_t row = 0; row < rows; row++)
            repeated.insert(repeated.end(), steps.begin(), steps.end());
        Buffer<E> shifted(exponents.size());
        in_stripes(data, exponents, rows, [&](const E *stripe, size_t length) {
            std::transform(stripe, stripe + length, repeated.data(), &shifted[stripe - data],
                           std::plus<E>());
        });
        return std::move(shifted).to_numpy({exponents.shape(0), exponents.shape(1)});
    });
}

size_t bit_length(const WordArray &integers) {
    require(integers.ndim() && integers.shape(integers.ndim() - 1), "expected limbs");
    const size_t limbs = integers.shape(integers.ndim() - 1);
    const Word *const first = integers.data(), *const end = first + integers.size();
    for (size_t i = limbs; i--;) {
        Word any = 0;
        if (limbs == 1)
            for (const Word *a = first; a != end; a++)
                any |= *a ^ sign_of(a, 1);
        else
            for (const Word *a = first; a != end; a += limbs)
                any |= a[i] ^ sign_of(a, limbs);
        if (any) return 64 * i + std::bit_width(any);
    }
    return 0;
}

// Each integer times a factor, in the factor's number of limbs, which must be enough.
nb::object multiply_by_integer(const WordArray &integers, const WordArray &factor) {
    require(integers.ndim() && integers.shape(integers.ndim() - 1) && factor.size(),
            "expected limbs");
    Shape shape = shape_of(integers);
    const size_t width = factor.size(), limbs = std::exchange(shape.back(), width);
    const size_t count = integers.size() / limbs, used = std::min(limbs, width);
    Buffer<Word> products(count * width);
    unlocked([&](Unlocked &run) {
        std::fill_n(products.data(), products.size(), 0);
        for (size_t i = 0; i < count; i++) {
            run.poll(used * width);
            const Word *const a = integers.data() + i * limbs;
            Word *const product = &products[i * width];
            for (size_t j = 0; j < used; j++)
                add_multiple(product + j, factor.data(), width - j, a[j]);
            if (sign_of(a, limbs))
                subtract_limbs(product + used, product + used, factor.data(), width - used);
        }
    });
    return std::move(products).to_numpy(shape);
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

// Adds `count` integers to sums that have as many limbs, or one more.
void add_widened(Word *sums, size_t width, const Word *integers, size_t limbs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Word *const sum = sums + i * width;
        const Word carry = add_limbs(sum, sum, integers + i * limbs, limbs);
        if (width > limbs) sum[limbs] += carry + sign_of(integers + i * limbs, limbs);
    }
}

// Sorts terms, adds up those with one monomial, in one more limb if need be, and drops zeros.
nb::tuple combine(const ExponentArray &exponents, const WordArray &integers) {
    require(integers.ndim() == 3 && integers.shape(0) == exponents.shape(0) && integers.shape(2),
            "expected the limbs of each coordinate of each term");
    const size_t terms = exponents.shape(0), n = exponents.shape(1);
    const size_t coordinates = integers.shape(1), limbs = integers.shape(2);
    const size_t bits = bit_length(integers);
    const Rows rows(exponents);
    const BitFields fields(exponent_ranges(exponents).second, 0, n);
    const size_t words = fields.words;
    Buffer<Word> keys(terms * words), sums;
    Ranking order;
    const auto repeats = [&](size_t i) {
        return i < terms && order[i].first_word == order[i - 1].first_word &&
               (words == 1 || !compare_words(&keys[order[i].index * words],
                                             &keys[order[i - 1].index * words], words));
    };
    return with_exponents(exponents, [&]<class E>(const E *data) {
        Buffer<E> kept_rows;
        size_t kept = 0, width = limbs;
        unlocked([&](Unlocked &run) {
            fields.pack(keys.data(), rows, 0, terms);
            order.sort(keys.data(), terms, words, words, run);
            size_t distinct = terms;
            for (size_t i = 1; i < terms; i++)
                distinct -= repeats(i);
            const size_t sum_bits = bits + std::bit_width(terms - distinct);
            width = std::max(limbs, sum_bits / 64 + 1);
            const size_t size = coordinates * width;
            kept_rows.resize(distinct * n);
            sums.resize(distinct * size);
            for (size_t i = 0; i < terms;) {
                run.poll(n + size);
                Word *const sum = sums.data() + kept * size;
                std::copy_n(data + order[i].index * n, n, kept_rows.data() + kept * n);
                const auto term = [&] {
                    return integers.data() + order[i].index * coordinates * limbs;
                };
                if (size == 1) {
                    *sum = *term();
                    while (repeats(++i))
                        *sum += *term();
                } else {
                    std::fill_n(sum, size, 0);
                    do
                        add_widened(sum, width, term(), limbs, coordinates);
                    while (repeats(++i));
                }
                kept += !is_zero(sum, size);
            }
        });
        return nb::make_tuple(std::move(kept_rows).to_numpy({kept, n}),
                              std::move(sums).to_numpy({kept, coordinates, width}));
    });
}

}  // namespace

void bind_terms(nb::module_ &module) {
    module.def("exponent_ranges", exponent_ranges);
    module.def("count_matches", count_matches);
    module.def("total_degree", total_degree);
    module.def("shifted_exponents", shifted_exponents);
    module.def("bit_length", bit_length);
    module.def("multiply_by_integer", multiply_by_integer);
    module.def("divide_by_word", divide_by_word);
    module.def("combine", combine);
}
