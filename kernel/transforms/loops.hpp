// The innermost loops, on residues held as doubles, in the widest instructions at hand.
//
// A modulus p is below 2^50. A residue is *centred* if it is at most about p/2 in absolute value.
#pragma once

#include <cstddef>

using std::size_t;

struct Modulus {
    double p, reciprocal;
};

// Adding this to a double below 2^51 leaves no bits for its fraction.
constexpr double rounding_offset = 0x1.8p52;

// Columns are transformed this many at a time, side by side. No vector is longer.
constexpr size_t strip_width = 8;
// A transform of a single column fills at least two vectors.
constexpr size_t shortest_transform = 2 * strip_width;

// Every count of residues is a multiple of strip_width.
struct Loops {
    const char *name;
    // Transforms `columns` interleaved polynomials, 1 or strip_width, with `size` residues in all.
    // The values come out centred, in bit-reversed order.
    void (*forward)(double *data, size_t size, size_t columns, const double *roots, Modulus);
    // Undoes that, but for a factor of the length. It takes and leaves residues of at most p.
    void (*backward)(double *data, size_t size, size_t columns, const double *roots, Modulus);
    // out = a b, or a b + c d unless c is null, for centred operands. The result is below p.
    void (*multiply)(double *out, const double *a, const double *b, const double *c,
                     const double *d, size_t count, Modulus);
    // out = the centred sum of weights[j] times row j, for centred weights and entries below 2^51.
    void (*combine)(double *out, const double *rows, size_t stride, const double *weights,
                    size_t terms, size_t count, Modulus);
    // For each strip, `stride` apart in a and b and adjacent in out: adds a[i] b[-i] for i below
    // `terms`, where i counts rows. The operands are centred, and so is the result.
    void (*convolve)(double *out, const double *a, const double *b, size_t terms, size_t strips,
                     size_t stride, Modulus);
};

extern const Loops portable_loops;
#ifdef __x86_64__
extern const Loops avx2_loops, avx512_loops;
#endif

// The quickest that this processor runs, unless a test has picked others.
const Loops &loops();
