// The loops for any processor: exact products come from 64-bit integers, which wrap around.
#include <cstdint>

#include "loops.hpp"

namespace {

using Vector = double;
constexpr size_t width = 1;

inline Vector load(const double *a) { return *a; }
inline void store(double *a, Vector x) { *a = x; }
inline Vector spread(double x) { return x; }
inline Vector nearest(Vector a, Vector b) { return (a * b + rounding_offset) - rounding_offset; }

inline Vector less_multiple(Vector a, Vector b, Vector q, Vector p) {
    const auto word = [](double x) { return std::uint64_t(std::int64_t(x)); };
    const double rest = double(std::int64_t(word(a) * word(b) - word(q) * word(p)));
    // Without a fused multiplication q is rounded once more, and may be off by one.
    return rest - p * ((2 * rest > p) - (2 * rest < -p));
}

// A vector of one lane has no levels inside it.
template <size_t> Vector repeat(const double *a) { return *a; }
inline void zip(Vector &, Vector &) {}
inline void unzip(Vector &, Vector &) {}

#include "vector_loops.hpp"

}  // namespace

const Loops portable_loops{"portable", forward, backward, multiply, combine, convolve};
