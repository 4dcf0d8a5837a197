// What the module offers, on plain memory. _kernel/transforms.pyi describes each operation.
#pragma once

#include <array>

#include "packing.hpp"
#include "tasks.hpp"

// An array whose middle axis, of this length, is transformed.
struct Axes {
    size_t outer, length, inner;
};

Words transform_columns(Word p, const Word *values, Axes axes, bool backwards, Tasks &tasks);

// Polynomials of one length, one after another.
struct Polynomials {
    const Word *coefficients;
    size_t count, length;
};

Words multiply_polynomials(const FieldDefinition &field, Polynomials a, Polynomials b,
                           Multiplier::Window window, Tasks &tasks);

// The terms of a polynomial over the integers, in one variable.
struct IntegerTerms {
    const std::int64_t *powers;
    const Word *limbs;
    size_t count, width;
};

struct IntegerProduct {
    std::vector<std::int64_t, PagedAllocator<std::int64_t>> powers;
    Words limbs;
};

IntegerProduct multiply_over_integers(IntegerTerms a, IntegerTerms b, size_t length, size_t bits,
                                      Tasks &tasks);
Words integers_from_residues(const Words &primes, const Word *residues, size_t count, size_t width,
                             Tasks &tasks);

// A monic factor u at order 0, and the expansion in 1/Y of its partial fraction in 1/F.
struct SideTables {
    const Word *factor, *expansion;
    size_t degree;
};

std::array<Words, 2> lift_pair(const FieldDefinition &field, const Word *images, size_t orders,
                               size_t count, const std::array<SideTables, 2> &tables, Tasks &tasks);

Words monic_gcd(Word p, Words a, Words b, Tasks &tasks);

std::vector<Words> distinct_degree_parts(Words f, size_t step, Unlocked &run);
