#include "packing.hpp"

#include <cmath>

Words FieldDefinition::primes(size_t longest, double terms) const {
    if (Transform::exists(p, longest)) return {p};
    return primes_for(std::log2(terms * degree()) + 2 * std::log2(double(p / 2)));
}

Packing::Packing(const FieldDefinition &field, size_t longest, double terms)
    : Packing(field, longest, field.primes(longest, terms)) {}

Packing::Packing(const FieldDefinition &field, size_t longest, const Words &primes)
    : degree(field.degree()), prime(field.p), radix_(primes), extension_(prime, field.modulus),
      sum_(extension_.wide()) {
    Word place = 1;
    for (const Word q : primes) {
        transforms.emplace_back(q, longest);
        places_.push_back(place);
        centred_places_.push_back(prime.centred(place));
        place = prime.times(place, prime.remainder(0, q));
    }
}

void Packing::forward(double *spectrum, size_t size, const Word *coefficients, size_t count) const {
    const Prime p = prime;
    const size_t places = 2 * degree - 1;
    for (const Transform &transform : transforms) {
        const auto spread = [&](auto residue) {
            if (degree == 1) {
                std::transform(coefficients, coefficients + count, spectrum, residue);
                std::fill(spectrum + count, spectrum + size, 0);
                return;
            }
            std::fill_n(spectrum, size, 0);
            for (size_t i = 0; i < count; i++)
                for (size_t j = 0; j < degree; j++)
                    spectrum[i * places + j] = residue(coefficients[i * degree + j]);
        };
        if (p.p < modulus_bound) {
            spread([p](Word a) { return p.centred(a); });
        } else {
            // The quotient is small, so the top bits of the dividend give it to within one.
            const auto q = std::int64_t(transform.p);
            const std::int64_t reciprocal = (std::int64_t(1) << 62) / (q >> 20);
            spread([=](Word a) {
                const std::int64_t x = p.balanced(a);
                return double(x - ((x >> 40) * reciprocal >> 42) * q);
            });
        }
        transform.forward(spectrum, size);
        spectrum += size;
    }
}

void Packing::normalise(double *spectrum, size_t size) const {
    for (size_t i = 0; i < transforms.size(); i++)
        transforms[i].normalise(spectrum + i * size, size, size);
}

void Packing::multiply(double *out, const double *a, const double *b, size_t size) const {
    for (size_t i = 0; i < transforms.size(); i++)
        transforms[i].multiply(out + i * size, a + i * size, b + i * size, size);
}

void Packing::backward(Word *out, double *spectrum, size_t size, size_t start, size_t count) const {
    for (size_t i = 0; i < transforms.size(); i++)
        transforms[i].backward(spectrum + i * size, size);
    const size_t places = 2 * degree - 1, first = start * places, skipped = first % strip_width;
    double *const digits = spectrum + first - skipped;
    radix_.to_digits(digits, size, whole_strips(skipped + count * places));
    if (degree == 1) return reduce(out, digits, size, skipped, count);
    coordinates_.resize(count * places);
    reduce(coordinates_.data(), digits, size, skipped, count * places);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < places; j++) {
            sum_[2 * j] = coordinates_[i * places + j];
            sum_[2 * j + 1] = 0;
        }
        extension_.reduce(out + i * degree, sum_.data());
    }
}

// The integers with these digits, modulo p.
void Packing::reduce(Word *out, double *digits, size_t stride, size_t skipped, size_t count) const {
    const Prime p = prime;
    if (p.p < modulus_bound) {
        if (p.p != transforms[0].p)
            loops().combine(digits, digits, stride, centred_places_.data(), places_.size(),
                            whole_strips(skipped + count), p.modulus());
        for (size_t i = 0; i < count; i++)
            out[i] = p.word(digits[skipped + i]);
        return;
    }
    // This multiple of p makes every sum positive, and keeps its high word below p.
    const DoubleWord offset = DoubleWord(p.p) << 60;
    for (size_t i = 0; i < count; i++) {
        DoubleWord sum = offset;
        for (size_t j = 0; j < places_.size(); j++)
            sum +=
                __int128(std::int64_t(digits[j * stride + skipped + i])) * std::int64_t(places_[j]);
        out[i] = p.remainder(Word(sum >> 64), Word(sum));
    }
}
