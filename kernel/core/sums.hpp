// The part of a product or quotient that depends on the ring: the sums for the cells of one key.
#pragma once

#include <memory>

#include "packing.hpp"

// Receives the nonzero sums, from the greatest cell down. It may change the value.
struct Taker {
    virtual bool take(const Word *cell, Word *value) = 0;
};

class Sums {
  public:
    virtual ~Sums() = default;

    // Says how many products are to come before the next drain, and between which cells of a box.
    virtual void expect(size_t /* products */, Word /* first */, Word /* last */) {}
    virtual void add(Run terms, Unlocked &run) = 0;
    virtual void add_product(Run a, Run b, Unlocked &run) = 0;
    // Hands over and clears every sum, unless the taker declines one. It may add to lower cells.
    virtual bool drain(Taker &taker, Unlocked &run) = 0;
    // Whether every sum is zero. If so, they are cleared.
    virtual bool vanishes(Unlocked &run) = 0;
};

// Thrown when one key has more cells than the caller allows terms.
struct TooManyCells {};
