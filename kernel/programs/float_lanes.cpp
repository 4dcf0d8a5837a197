// Sums of products modulo p in double precision, compiled for each instruction set.
#include <cstring>

#include "lanes.hpp"

namespace {

// Adding and subtracting this rounds a number below 2^51 to an integer.
constexpr double rounder = 0x1.8p52;
// A reduced product is below 0.6 p, so this many and a reduced sum stay below 2^53.
constexpr size_t lazy_products = 10;

using Prime = FloatLanes::Prime;
using Pairs = std::span<const Pair<double>>;

// So many registers hold sums at once, which hides the latency of each.
constexpr size_t registers = 4;

template <size_t Width> struct Vector {
    typedef double Doubles __attribute__((vector_size(8 * Width)));
};

// The lanes that fill a register of `Width` doubles.
template <size_t Width> struct Register {
    using Doubles = typename Vector<Width>::Doubles;
    Doubles lanes;

    [[gnu::always_inline]] void load(const double *from) {
        std::memcpy(&lanes, from, sizeof lanes);
    }
    [[gnu::always_inline]] void store(double *to) const { std::memcpy(to, &lanes, sizeof lanes); }
    [[gnu::always_inline]] void spread(double value) { lanes = value - Doubles{}; }
    // Adds a * b with one rounding.
    [[gnu::always_inline]] void fuse(const Doubles &a, const Doubles &b) {
        Doubles fused;
        for (size_t i = 0; i < Width; i++)
            fused[i] = __builtin_fma(a[i], b[i], lanes[i]);
        lanes = fused;
    }
    // Takes away the nearest multiple of p, exactly.
    [[gnu::always_inline]] void reduce(const Register &p, const Register &reciprocal) {
        Register quotient;
        quotient.spread(rounder);
        quotient.fuse(lanes, reciprocal.lanes);
        fuse(rounder - quotient.lanes, p.lanes);
    }
};

template <size_t Width, bool Constants>
[[gnu::always_inline]] inline void sum_products(Prime prime, double *out, const double *start,
                                                Pairs pairs) {
    Register<Width> p, reciprocal, sums[registers], a, b, high, low;
    p.spread(prime.p);
    reciprocal.spread(prime.reciprocal);
    for (size_t first = 0; first < most_lanes; first += registers * Width) {
#pragma GCC unroll 4
        for (size_t i = 0; i < registers; i++)
            start ? sums[i].load(start + first + i * Width) : sums[i].spread(0);
        for (size_t done = 0; done < pairs.size();) {
            for (size_t end = std::min(done + lazy_products, pairs.size()); done < end; done++) {
                const auto [vector, factor] = pairs[done];
#pragma GCC unroll 4
                for (size_t i = 0; i < registers; i++) {
                    a.load(vector + first + i * Width);
                    Constants ? b.spread(*factor) : b.load(factor + first + i * Width);
                    // The product is exactly high + low.
                    high.lanes = a.lanes * b.lanes;
                    low.lanes = -high.lanes;
                    low.fuse(a.lanes, b.lanes);
                    high.reduce(p, reciprocal);
                    sums[i].lanes += high.lanes + low.lanes;
                }
            }
#pragma GCC unroll 4
            for (size_t i = 0; i < registers; i++)
                sums[i].reduce(p, reciprocal);
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < registers; i++)
            sums[i].store(out + first + i * Width);
    }
}

template <size_t Width>
[[gnu::always_inline]] inline void all_lanes(Prime p, double *out, const double *start, Pairs pairs,
                                             Factors kind) {
    if (kind == Factors::constants)
        sum_products<Width, true>(p, out, start, pairs);
    else
        sum_products<Width, false>(p, out, start, pairs);
}

#ifdef __x86_64__
[[gnu::target("avx512f,fma")]] void with_avx512(Prime p, double *out, const double *start,
                                                Pairs pairs, Factors kind) {
    all_lanes<8>(p, out, start, pairs, kind);
}

[[gnu::target("avx2,fma")]] void with_avx2(Prime p, double *out, const double *start, Pairs pairs,
                                           Factors kind) {
    all_lanes<4>(p, out, start, pairs, kind);
}
#else
void portable(Prime p, double *out, const double *start, Pairs pairs, Factors kind) {
    all_lanes<2>(p, out, start, pairs, kind);
}
#endif

}  // namespace

FloatLanes::Loop *FloatLanes::loop_for(Word p) {
    if (p >> 50) return nullptr;
#ifdef __x86_64__
    if (!__builtin_cpu_supports("fma")) return nullptr;
    if (__builtin_cpu_supports("avx512f")) return with_avx512;
    return __builtin_cpu_supports("avx2") ? with_avx2 : nullptr;
#else
    return portable;
#endif
}
