// Sums of products modulo p in double precision, compiled for each instruction set.
#include "lanes.hpp"

namespace {

// Adding and subtracting this rounds a number below 2^51 to an integer.
constexpr double rounder = 0x1.8p52;
// A reduced product is below 0.6 p, so this many and a reduced sum stay below 2^53.
constexpr size_t lazy_products = 10;

using Pairs = std::span<const Pair<double>>;

// `Lanes` lanes from `first` on, whose sums stay in registers.
template <size_t Lanes, bool Constants>
[[gnu::always_inline]] inline void some_lanes(double p, size_t first, double *out,
                                              const double *start, Pairs pairs) {
    const double reciprocal = 1 / p;
    double sums[Lanes] = {};
    if (start) std::copy_n(start + first, Lanes, sums);
    for (size_t done = 0; done < pairs.size();) {
        for (const size_t end = std::min(done + lazy_products, pairs.size()); done < end; done++) {
            const double *a = pairs[done].vector + first;
            const double *b = pairs[done].factor + (Constants ? 0 : first);
#pragma GCC unroll 4
            for (size_t i = 0; i < Lanes; i++) {
                // The product is exactly high + low, and high less a near multiple of p is exact.
                const double high = a[i] * b[Constants ? 0 : i];
                const double low = std::fma(a[i], b[Constants ? 0 : i], -high);
                const double quotient = std::fma(high, reciprocal, rounder) - rounder;
                sums[i] += std::fma(-quotient, p, high) + low;
            }
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < Lanes; i++)
            sums[i] = std::fma(rounder - std::fma(sums[i], reciprocal, rounder), p, sums[i]);
    }
    std::copy_n(sums, Lanes, out + first);
}

template <size_t Lanes>
[[gnu::always_inline]] inline void all_lanes(double p, double *out, const double *start,
                                             Pairs pairs, Factors kind) {
    for (size_t first = 0; first < most_lanes; first += Lanes)
        if (kind == Factors::constants)
            some_lanes<Lanes, true>(p, first, out, start, pairs);
        else
            some_lanes<Lanes, false>(p, first, out, start, pairs);
}

#ifdef __x86_64__
[[gnu::target("avx512f,fma")]] void with_avx512(double p, double *out, const double *start,
                                                Pairs pairs, Factors kind) {
    all_lanes<32>(p, out, start, pairs, kind);
}

[[gnu::target("avx2,fma")]] void with_avx2(double p, double *out, const double *start, Pairs pairs,
                                           Factors kind) {
    all_lanes<16>(p, out, start, pairs, kind);
}
#else
void portable(double p, double *out, const double *start, Pairs pairs, Factors kind) {
    all_lanes<8>(p, out, start, pairs, kind);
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
