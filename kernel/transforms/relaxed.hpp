// Products of power series whose coefficients arrive one order at a time.
#pragma once

#include <array>

#include "packing.hpp"
#include "tasks.hpp"

// A spectrum for each order, held strip by strip, so that a strip's orders are adjacent.
class SpectralSeries {
  public:
    SpectralSeries(size_t orders, size_t residues)
        : strips(residues / strip_width), stride((orders | 1) * strip_width),
          data_(strips * stride) {}

    // An odd number of rows keeps the strips from competing for the same lines of the cache.
    const size_t strips, stride;

    double *at(size_t strip, size_t order) const {
        return data_.data() + strip * stride + order * strip_width;
    }
    void write(size_t order, const double *spectrum);
    void read(size_t order, double *spectrum) const;

  private:
    Buffer data_;
};

using SeriesPair = std::array<SpectralSeries, 2>;

// For series G and H without constant terms, gives each order of G H from their earlier orders.
// Once they are complete, it does the same for A H + B G.
class RelaxedProduct {
  public:
    RelaxedProduct(const Packing &packing, size_t orders, size_t size, Tasks &tasks);

    // The length of the longest transform along the orders.
    static size_t longest(size_t orders) { return std::bit_ceil(orders); }

    // Turns to a new A and B.
    void restart();
    // Orders must be asked for in turn, each before `write` is told that order.
    void read(size_t order, double *spectrum);
    // Takes an order of G or A (side 0), or of H or B (side 1).
    void write(size_t side, size_t order, const double *spectrum) {
        growing()[side].write(order, spectrum);
    }

  private:
    SeriesPair &growing() { return derived_ ? *derived_ : factors_; }
    void pass_on(size_t end);

    const std::vector<Transform> &transforms_;
    const size_t orders_, size_;
    Tasks &tasks_;
    SeriesPair factors_;
    std::optional<SeriesPair> derived_;
    SpectralSeries sums_;        // what finished blocks contribute to later orders
    std::vector<Buffer> heads_;  // by level, the transformed first orders of H and G
};
