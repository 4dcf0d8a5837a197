// Polynomials over GF(p^k), for a word prime p, as spectra: their transforms modulo enough primes
// to hold a product over the integers. An element is its k coordinates, and takes 2k - 1 places.
#pragma once

#include "primes.hpp"

// p, then the coefficients of the monic modulus below its leading 1.
struct FieldDefinition {
    Word p;
    Words modulus;

    size_t degree() const { return modulus.size(); }
    // The size of a transform that holds this many coefficients of a product.
    size_t size_for(size_t count) const { return transform_size(count * (2 * degree() - 1)); }
    // The primes for transforms up to `longest`, where a coefficient sums `terms` products.
    Words primes(size_t longest, double terms) const;
};

// A spectrum of some size has that many residues for each prime in turn. Each thread needs its own
// copy of a Packing.
class Packing {
  public:
    Packing(const FieldDefinition &field, size_t longest, double terms);

    const size_t degree;
    const Prime prime;
    std::vector<Transform> transforms;

    Buffer spectrum(size_t size) const { return Buffer(size * transforms.size()); }
    void forward(double *spectrum, size_t size, const Word *coefficients, size_t count) const;
    // One operand of each product takes this step, which `backward` leaves out.
    void normalise(double *spectrum, size_t size) const;
    void multiply(double *out, const double *a, const double *b, size_t size) const;
    // Reads `count` coefficients from `start` on, and spoils the spectrum.
    void backward(Word *out, double *spectrum, size_t size, size_t start, size_t count) const;

  private:
    Packing(const FieldDefinition &field, size_t longest, const Words &primes);
    void reduce(Word *out, double *digits, size_t stride, size_t skipped, size_t count) const;

    MixedRadix radix_;
    Extension<WordPrime> extension_;
    Words places_;  // the value of each digit's place, modulo p
    std::vector<double> centred_places_;
    mutable Words coordinates_, sum_;
};

// Multiplies by one polynomial again and again, keeping some coefficients of each product.
class Multiplier {
  public:
    struct Window {
        size_t start, count;
    };

    // The least size at which the window of a product of these lengths is safe from wrapping.
    static size_t size_for(const FieldDefinition &field, size_t a, size_t b, Window window) {
        const size_t beyond = a + b - 1 - std::min(window.start, a + b - 1);
        return field.size_for(std::max({a, b, beyond, window.start + window.count}));
    }

    Multiplier(const Packing &packing, size_t size, const Word *factor, size_t length,
               Window window)
        : size(size), window_(window), factor_(packing.spectrum(size)) {
        packing.forward(factor_.data(), size, factor, length);
        packing.normalise(factor_.data(), size);
    }

    const size_t size;

    // `scratch` may be the operand's spectrum itself.
    void apply(const Packing &packing, Word *out, const double *operand, double *scratch) const {
        packing.multiply(scratch, operand, factor_.data(), size);
        packing.backward(out, scratch, size, window_.start, window_.count);
    }

  private:
    Window window_;
    Buffer factor_;
};
