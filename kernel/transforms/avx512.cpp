// The loops in AVX-512.
#include "loops.hpp"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq")
#endif

namespace {

using Vector = __m512d;
constexpr size_t width = 8;

inline Vector load(const double *a) { return _mm512_loadu_pd(a); }
inline void store(double *a, Vector x) { _mm512_storeu_pd(a, x); }
inline Vector spread(double x) { return _mm512_set1_pd(x); }

inline Vector nearest(Vector a, Vector b) {
    return _mm512_fmadd_pd(a, b, spread(rounding_offset)) - spread(rounding_offset);
}

inline Vector less_multiple(Vector a, Vector b, Vector q, Vector p) {
    const Vector high = a * b;
    return _mm512_fnmadd_pd(q, p, high) + _mm512_fmsub_pd(a, b, high);
}

template <size_t Count> Vector repeat(const double *a) {
    if constexpr (Count == 2) return _mm512_broadcast_f64x2(_mm_loadu_pd(a));
    if constexpr (Count == 4) return _mm512_broadcast_f64x4(_mm256_loadu_pd(a));
    return load(a);
}

inline void permute(Vector &x, Vector &y, __m512i first, __m512i second) {
    const Vector picked = _mm512_permutex2var_pd(x, first, y);
    y = _mm512_permutex2var_pd(x, second, y);
    x = picked;
}

inline void zip(Vector &x, Vector &y) {
    permute(x, y, __m512i{0, 8, 1, 9, 2, 10, 3, 11}, __m512i{4, 12, 5, 13, 6, 14, 7, 15});
}

inline void unzip(Vector &x, Vector &y) {
    permute(x, y, __m512i{0, 2, 4, 6, 8, 10, 12, 14}, __m512i{1, 3, 5, 7, 9, 11, 13, 15});
}

#include "vector_loops.hpp"

}  // namespace

#ifdef __clang__
#pragma clang attribute pop
#endif

const Loops avx512_loops{"avx512", forward, backward, multiply, combine, convolve};
#endif
