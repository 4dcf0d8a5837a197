#include "vectors.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <string>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace {

// A sum of products, as low + high * 2^128.
struct LongSum {
    DoubleWord low = 0;
    Word high = 0;

    void add(DoubleWord term) { high += (low += term) < term; }
};

// Block products of residues fit in two words together.
template <size_t Block> LongSum sum_in_blocks(const Word *a, const Word *b, size_t n) {
    LongSum sum;
    for (; n >= Block; n -= Block, a += Block, b += Block) {
        DoubleWord block = 0;
#pragma GCC unroll 16
        for (size_t i = 0; i < Block; i++)
            block += DoubleWord(a[i]) * b[i];
        sum.add(block);
    }
    DoubleWord rest = 0;
    for (size_t i = 0; i < n; i++)
        rest += DoubleWord(a[i]) * b[i];
    sum.add(rest);
    return sum;
}

LongSum sum_half_words_portable(const Word *a, const Word *b, size_t n) {
    return sum_in_blocks<16>(a, b, n);
}

[[gnu::always_inline]] inline void add_following_loop(Word p, Word *a, size_t step, size_t n) {
    for (size_t i = 0; i < n; i++) {
        const auto excess = std::int64_t(a[i] + a[i + step] - p);
        a[i] = excess < 0 ? excess + p : excess;
    }
}

void add_following_portable(Word p, Word *a, size_t step, size_t n) {
    add_following_loop(p, a, step, n);
}

#ifdef __x86_64__
// Each lane holds a sum modulo 2^64 and the sum of the products' high halves, which fix the
// carries.
template <class Lanes>
[[gnu::always_inline]] inline LongSum add_lanes(LongSum sum, const Lanes &wrapped,
                                                const Lanes &highs) {
    Word low = 0, high = 0;
    for (size_t i = 0; i < sizeof(Lanes) / sizeof(Word); i++) {
        low += wrapped[i];
        high += highs[i];
    }
    sum.add((DoubleWord(high) << 32) + (low - (high << 32)));
    return sum;
}

[[gnu::target("avx2")]] LongSum sum_half_words_avx2(const Word *a, const Word *b, size_t n) {
    __m256i wrapped{}, highs{};
    for (; n >= 4; n -= 4, a += 4, b += 4) {
        const __m256i product = _mm256_mul_epu32(_mm256_loadu_si256((const __m256i *)a),
                                                 _mm256_loadu_si256((const __m256i *)b));
        wrapped = _mm256_add_epi64(wrapped, product);
        highs = _mm256_add_epi64(highs, _mm256_srli_epi64(product, 32));
    }
    return add_lanes(sum_in_blocks<4>(a, b, n), wrapped, highs);
}

[[gnu::target("avx512f")]] LongSum sum_half_words_avx512(const Word *a, const Word *b, size_t n) {
    __m512i wrapped{}, highs{};
    for (; n >= 8; n -= 8, a += 8, b += 8) {
        const __m512i product = _mm512_mul_epu32(_mm512_loadu_si512(a), _mm512_loadu_si512(b));
        wrapped = _mm512_add_epi64(wrapped, product);
        highs = _mm512_add_epi64(highs, _mm512_srli_epi64(product, 32));
    }
    return add_lanes(sum_in_blocks<8>(a, b, n), wrapped, highs);
}

[[gnu::target("avx2")]] void add_following_avx2(Word p, Word *a, size_t step, size_t n) {
    add_following_loop(p, a, step, n);
}

[[gnu::target("avx512f")]] void add_following_avx512(Word p, Word *a, size_t step, size_t n) {
    add_following_loop(p, a, step, n);
}
#endif

struct InstructionSet {
    const char *name;
    LongSum (*sum_half_words)(const Word *, const Word *, size_t);
    void (*add_following)(Word, Word *, size_t, size_t);
};

std::vector<InstructionSet> supported_sets() {
    std::vector<InstructionSet> sets{{"portable", sum_half_words_portable, add_following_portable}};
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2"))
        sets.push_back({"avx2", sum_half_words_avx2, add_following_avx2});
    if (__builtin_cpu_supports("avx512f"))
        sets.push_back({"avx512", sum_half_words_avx512, add_following_avx512});
#endif
    return sets;
}

const auto &supported = *new std::vector(supported_sets());
std::atomic<const InstructionSet *> chosen = &supported.back();

// Shorter sums do not repay gathering the lanes.
constexpr size_t shortest_vector_sum = 32;

}  // namespace

bool can_gather_bits() {
#ifdef __x86_64__
    // AMD's family 17h has them only in slow microcode.
    static const bool quick = __builtin_cpu_supports("bmi2") && !__builtin_cpu_is("amdfam17h");
    return quick && chosen != &supported.front();
#else
    return false;
#endif
}

bool can_multiply_without_carries() {
#ifdef __x86_64__
    return __builtin_cpu_supports("pclmul") && chosen != &supported.front();
#else
    return false;
#endif
}

Word dot_product(const WordPrime &field, const Word *a, const Word *b, size_t n) {
    const bool vectorised = field.p >> 32 == 0 && n >= shortest_vector_sum;
    const LongSum sum = vectorised      ? chosen.load()->sum_half_words(a, b, n)
                        : field.p >> 62 ? sum_in_blocks<4>(a, b, n)
                                        : sum_in_blocks<16>(a, b, n);
    Word middle = Word(sum.low >> 64);
    if (sum.high || middle >= field.p) middle = field.remainder(sum.high, middle);
    return field.remainder(middle, Word(sum.low));
}

void add_following(const WordPrime &field, Word *a, size_t step, size_t n) {
    chosen.load()->add_following(field.p, a, step, n);
}

void bind_vectors(nb::module_ &module) {
    module.def("instruction_sets", [] {
        std::vector<std::string> names;
        for (const auto &set : supported)
            names.push_back(set.name);
        return names;
    });
    module.def("use_instruction_set", [](const std::string &name) {
        const auto named = [&](const InstructionSet &set) { return name == set.name; };
        const auto set = std::find_if(supported.begin(), supported.end(), named);
        require(set != supported.end(), "this processor lacks that instruction set");
        chosen = &*set;
    });
}
