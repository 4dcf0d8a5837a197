// The loops in AVX2 with fused multiplication.
#include "loops.hpp"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

namespace {

using Vector = __m256d;
constexpr size_t width = 4;

inline Vector load(const double *a) { return _mm256_loadu_pd(a); }
inline void store(double *a, Vector x) { _mm256_storeu_pd(a, x); }
inline Vector spread(double x) { return _mm256_set1_pd(x); }

inline Vector nearest(Vector a, Vector b) {
    return _mm256_fmadd_pd(a, b, spread(rounding_offset)) - spread(rounding_offset);
}

inline Vector less_multiple(Vector a, Vector b, Vector q, Vector p) {
    const Vector high = a * b;
    return _mm256_fnmadd_pd(q, p, high) + _mm256_fmsub_pd(a, b, high);
}

template <size_t Count> Vector repeat(const double *a) {
    return Count == 2 ? _mm256_loadu2_m128d(a, a) : load(a);
}

inline void zip(Vector &x, Vector &y) {
    const Vector even = _mm256_unpacklo_pd(x, y), odd = _mm256_unpackhi_pd(x, y);
    x = _mm256_permute2f128_pd(even, odd, 0x20);
    y = _mm256_permute2f128_pd(even, odd, 0x31);
}

inline void unzip(Vector &x, Vector &y) {
    const Vector low = _mm256_permute2f128_pd(x, y, 0x20);
    const Vector high = _mm256_permute2f128_pd(x, y, 0x31);
    x = _mm256_unpacklo_pd(low, high);
    y = _mm256_unpackhi_pd(low, high);
}

#include "vector_loops.hpp"

}  // namespace

#ifdef __clang__
#pragma clang attribute pop
#endif

const Loops avx2_loops{"avx2", forward, backward, multiply, combine, convolve};
#endif
