// Products of polynomials over the integers: modulo as many primes as the coefficients need.
#include "operations.hpp"

namespace {

// Integers are converted this many at a time, which keeps their pieces in the cache.
constexpr size_t batch = 64;

// Writes each term's residue at its power.
void scatter_residues(double *out, const IntegerTerms &terms, const Transform &transform) {
    const size_t pieces = 2 * terms.width;
    std::vector<double> weights;
    for (Word place = 1; weights.size() < pieces; place = transform.times(place, Word(1) << 32))
        weights.push_back(transform.centred(place));
    const Buffer buffer(pieces * batch);
    double *const rows = buffer.data();
    for (size_t first = 0; first < terms.count; first += batch) {
        const size_t count = std::min(batch, terms.count - first);
        for (size_t i = 0; i < count; i++) {
            const Word *const limbs = terms.limbs + (first + i) * terms.width;
            for (size_t j = 0; j < terms.width; j++) {
                rows[2 * j * batch + i] = std::uint32_t(limbs[j]);
                rows[(2 * j + 1) * batch + i] = std::uint32_t(limbs[j] >> 32);
            }
            rows[(pieces - 1) * batch + i] = std::int32_t(limbs[terms.width - 1] >> 32);
        }
        transform.combine(rows, rows, batch, weights.data(), pieces, whole_strips(count));
        for (size_t i = 0; i < count; i++)
            out[terms.powers[first + i]] = rows[i];
    }
}

// The integers whose residue modulo prime j is residue(j, i).
template <class Residue>
Words reconstruct(const Words &primes, size_t count, size_t width, Tasks &tasks, Residue residue) {
    const MixedRadix radix(primes);
    Words out(count * width);
    tasks.each((count + batch - 1) / batch, batch * primes.size() * width, [&] {
        return [&, buffer = Buffer(primes.size() * batch)](size_t task) {
            const size_t first = task * batch, used = std::min(batch, count - first);
            double *const rows = buffer.data();
            for (size_t j = 0; j < primes.size(); j++)
                for (size_t i = 0; i < used; i++)
                    rows[j * batch + i] = residue(j, first + i);
            radix.to_digits(rows, batch, whole_strips(used));
            for (size_t i = 0; i < used; i++)
                radix.to_limbs(&out[(first + i) * width], width, rows + i, batch);
        };
    });
    return out;
}

}  // namespace

IntegerProduct multiply_over_integers(IntegerTerms a, IntegerTerms b, size_t length, size_t bits,
                                      Tasks &tasks) {
    const Words primes = primes_for(double(bits));
    const size_t size = transform_size(length);
    const bool square = a.limbs == b.limbs && a.count == b.count && a.width == b.width &&
                        std::equal(a.powers, a.powers + a.count, b.powers);
    const Buffer products(primes.size() * size);
    tasks.each(primes.size(), 3 * size, [&] {
        return [&, other = Buffer(square ? 0 : size)](size_t j) {
            const Transform transform(primes[j], size);
            double *const product = products.data() + j * size;
            scatter_residues(product, a, transform);
            transform.forward(product, size);
            if (!square) {
                std::fill_n(other.data(), size, 0);
                scatter_residues(other.data(), b, transform);
                transform.forward(other.data(), size);
            }
            transform.multiply(product, product, square ? product : other.data(), size);
            transform.backward(product, size);
            transform.normalise(product, size, whole_strips(length));
        };
    });
    std::vector<unsigned char> nonzero(length);
    for (size_t j = 0; j < primes.size(); j++)
        for (size_t i = 0; i < length; i++)
            nonzero[i] |= products.data()[j * size + i] != 0;
    IntegerProduct result;
    for (size_t i = length; i--;)
        if (nonzero[i]) result.powers.push_back(i);
    result.limbs =
        reconstruct(primes, result.powers.size(), bits / 64 + 1, tasks, [&](size_t j, size_t i) {
            return products.data()[j * size + result.powers[i]];
        });
    return result;
}

Words integers_from_residues(const Words &primes, const Word *residues, size_t count, size_t width,
                             Tasks &tasks) {
    return reconstruct(primes, count, width, tasks, [&](size_t j, size_t i) {
        return double(std::int64_t(residues[j * count + i]));
    });
}
