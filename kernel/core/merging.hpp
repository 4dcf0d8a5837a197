// Sparse multiplication and exact division over any ring.
//
// A heap merges products of whole blocks in the order of their keys (Johnson's method), and the
// products with one key are summed in a table. Keys are taken in batches, which threads share.
#pragma once

#include <functional>

#include "sums.hpp"

struct Operand {
    Rows rows;
    const Word *coefficients;
};

struct Outcome {
    enum Status { done, inexact, too_many_terms, too_many_bits } status = done;
    Blocks blocks;
};

struct Merging {
    const Packing &packing;
    size_t width;  // words in a coefficient
    size_t most_terms, threads;
    std::function<std::unique_ptr<Sums>()> new_sums;
};

struct Division {
    // The monomials between which a remainder's leading one must lie, if the division is exact.
    Words least, greatest;
    // Divides a value, in place, by the leading coefficient. Each thread has a copy.
    std::function<Outcome::Status(Word *)> over_lead;
};

Outcome multiply(const Merging &merging, const Operand &a, const Operand &b, Unlocked &run);

// `negated` is minus the divisor.
Outcome divide(const Merging &merging, const Operand &dividend, const Operand &negated,
               const Division &division, Unlocked &run);
