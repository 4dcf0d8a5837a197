// Products of polynomials over the integers: modulo as many primes as the coefficients need.
#include "operations.hpp"

namespace {

// Integers are converted this many at a time, which keeps their pieces in the cache.
constexpr size_t batch = 64;
// Residues are compared with zero this many at a time, which is a page of flags.
constexpr size_t long_batch = 4096;

// The residues of the coefficients: a row for each prime.
class TermResidues {
  public:
    TermResidues(const IntegerTerms &terms, const Words &primes, Tasks &tasks)
        : terms_(terms), stride_(whole_strips(terms.count)), residues_(primes.size() * stride_) {
        const size_t pieces = 2 * terms.width;
        std::vector<double> weights;
        for (const Prime &prime : std::vector<Prime>(primes.begin(), primes.end()))
            for (Word place = 1, j = 0; j < pieces; j++, place = prime.times(place, Word(1) << 32))
                weights.push_back(prime.centred(place));
        tasks.each((terms.count + batch - 1) / batch, batch * primes.size() * terms.width, [&] {
            return [&, buffer = Buffer(pieces * batch)](size_t task) {
                const size_t first = task * batch, count = std::min(batch, terms.count - first);
                cut(buffer.data(), first, count);
                for (size_t j = 0; j < primes.size(); j++)
                    loops().combine(residues_.data() + j * stride_ + first, buffer.data(), batch,
                                    &weights[j * pieces], pieces, whole_strips(count),
                                    {double(primes[j]), 1 / double(primes[j])});
            };
        });
    }

    // Writes each term's residue modulo one of the primes at its power.
    void scatter(double *out, size_t prime) const {
        for (size_t i = 0; i < terms_.count; i++)
            out[terms_.powers[i]] = residues_.data()[prime * stride_ + i];
    }

  private:
    // A row for each half word of some integers. The top one has the sign.
    void cut(double *rows, size_t first, size_t count) const {
        const size_t width = terms_.width;
        for (size_t i = 0; i < count; i++) {
            const Word *const limbs = terms_.limbs + (first + i) * width;
            for (size_t j = 0; j < width; j++) {
                rows[2 * j * batch + i] = std::uint32_t(limbs[j]);
                rows[(2 * j + 1) * batch + i] = std::uint32_t(limbs[j] >> 32);
            }
            rows[(2 * width - 1) * batch + i] = std::int32_t(limbs[width - 1] >> 32);
        }
    }

    const IntegerTerms terms_;
    const size_t stride_;
    const Buffer residues_;
};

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
    const TermResidues left(a, primes, tasks);
    const TermResidues right(square ? IntegerTerms{} : b, primes, tasks);
    const Buffer products(primes.size() * size);
    tasks.each(primes.size(), 3 * size, [&] {
        return [&, other = Buffer(square ? 0 : size)](size_t j) {
            const Transform transform(primes[j], size);
            double *const product = products.data() + j * size;
            left.scatter(product, j);
            transform.forward(product, size);
            if (!square) {
                std::fill_n(other.data(), size, 0);
                right.scatter(other.data(), j);
                transform.forward(other.data(), size);
            }
            transform.multiply(product, product, square ? product : other.data(), size);
            transform.backward(product, size);
            transform.normalise(product, size, whole_strips(length));
        };
    });
    std::vector<unsigned char> nonzero(length);
    tasks.each((length + long_batch - 1) / long_batch, long_batch * primes.size(), [&] {
        return [&](size_t task) {
            const size_t first = task * long_batch, count = std::min(long_batch, length - first);
            unsigned char *__restrict const flags = &nonzero[first];
            for (size_t j = 0; j < primes.size(); j++) {
                const double *const residues = products.data() + j * size + first;
                for (size_t i = 0; i < count; i++)
                    flags[i] |= residues[i] != 0;
            }
        };
    });
    IntegerProduct result;
    result.powers.reserve(length - std::count(nonzero.begin(), nonzero.end(), 0));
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
