#include "reconstruction.hpp"

namespace small {
namespace {

// The denominator of the simplest fraction with this residue, among the divisors of `multiple`.
Word denominator(Word value, Word p, Integer multiple) {
    Word larger = p, numerator = value, before = 0, current = 1, best = 1;
    for (Wide least = p; numerator;) {
        if (Wide(numerator) * current < least && multiple % current == 0) {
            least = Wide(numerator) * current;
            best = current;
        }
        before = std::exchange(current, before + larger / numerator * current);
        larger = std::exchange(numerator, larger % numerator);
    }
    return best;
}

}  // namespace

Integer make_primitive(IntegerPoly &f) {
    Integer common = 0;
    for (size_t i = 0; i < f.size() && common != 1; i++)
        common = common_divisor(common, f[i].coefficient);
    if (f[0].coefficient < 0) common = -common;
    for (size_t i = 0; i < f.size() && common != 1; i++)
        f[i].coefficient = common == -1 ? -f[i].coefficient : f[i].coefficient / common;
    return common;
}

Integer signed_residue(const PrimeField &k, Word a) {
    const Word r = k.to_residue(a);
    return r > k.order() / 2 ? Integer(r) - k.order() : Integer(r);
}

IntegerPoly to_integers(const PrimeField &k, const Poly &g, Word scale) {
    IntegerPoly result;
    result.reserve(g.size());
    for (const auto &[monomial, coefficient] : g)
        result.push_back({monomial, signed_residue(k, k.multiply(coefficient, scale))});
    make_primitive(result);
    return result;
}

IntegerPoly reconstruct(const PrimeField &k, const Poly &g, Integer lead) {
    constexpr int SURELY_WHOLE_BITS = 32, STEPS_FOR_A_FRACTION = 200;
    Word scale = k.one();
    for (const auto &term : g) {
        const Word size = magnitude(signed_residue(k, k.multiply(term.coefficient, scale)));
        if (!(size >> SURELY_WHOLE_BITS)) continue;
        k.work.spend(STEPS_FOR_A_FRACTION);
        const Word more = denominator(size, k.order(), lead);
        scale = k.multiply(scale, k.from_residue(more));
        lead /= more;
    }
    return to_integers(k, g, scale);
}

IntegerPoly to_integers(const PrimeField &k, const Poly &g, const PrimeField &l, const Poly &h,
                        Integer scale) {
    const Word in_k = k.from_residue(residue(scale, k.order()));
    const Word in_l = l.from_residue(residue(scale, l.order()));
    const Word inverse = l.invert(l.from_residue(k.order()));
    IntegerPoly result;
    for (size_t i = 0; i < g.size(); i++) {
        const Integer low = signed_residue(k, k.multiply(g[i].coefficient, in_k));
        const Word missing =
            l.subtract(l.multiply(h[i].coefficient, in_l), l.from_residue(residue(low, l.order())));
        const Integer high = signed_residue(l, l.multiply(missing, inverse));
        result.push_back({g[i].monomial, low + high * k.order()});
    }
    make_primitive(result);
    return result;
}

}  // namespace small
