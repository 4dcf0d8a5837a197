// The way in for every field. It first makes the exponents smaller where that is plain to see.
//
// No change here alters the order of the terms, so canonical factors stay canonical.
#include "factoring.hpp"

#include <functional>
#include <numeric>

namespace small {
namespace {

class Factorer {
  public:
    Factorer(Word p, const Layout &layout, Work &work) : p_(p), layout_(layout), work_(work) {}

    // Over QQ, f is primitive with a positive lead.
    IntegerFactors factors(IntegerPoly f) const {
        const Monomial common = layout_.strip(f);
        IntegerFactors found = is_constant(f) ? IntegerFactors() : deflating(std::move(f));
        for (size_t v = 0; common && v < layout_.variables; v++)
            if (const int exponent = layout_.exponent(common, v))
                found.push_back({{{layout_.power(v, 1), 1}}, exponent});
        return found;
    }

  private:
    // If f is g(x^2, y^3), the factors of g split f into coprime pieces at little cost.
    IntegerFactors deflating(IntegerPoly f) const {
        std::vector<size_t> strides(layout_.variables);
        for (size_t v = 0; v < strides.size(); v++)
            for (size_t i = 0; i < f.size() && strides[v] != 1; i++)
                strides[v] = std::gcd(strides[v], layout_.exponent(f[i].monomial, v));
        if (f.size() == 2 || std::ranges::max(strides) == 1) return dehomogenising(std::move(f));
        rescale(f, strides, std::divides());
        IntegerFactors found;
        for (auto &[piece, multiplicity] : dehomogenising(std::move(f))) {
            rescale(piece, strides, std::multiplies());
            for (auto &[g, exponent] : dehomogenising(std::move(piece)))
                found.push_back({std::move(g), exponent * multiplicity});
        }
        return found;
    }

    template <class Operation>
    void rescale(IntegerPoly &f, const std::vector<size_t> &strides, Operation operation) const {
        work_.spend(2 * f.size() * strides.size());
        for (auto &term : f) {
            Monomial m = 0;
            for (size_t v = 0; v < strides.size(); v++)
                if (strides[v])
                    m +=
                        layout_.power(v, operation(layout_.exponent(term.monomial, v), strides[v]));
            term.monomial = m;
        }
    }

    // The last variable of a homogeneous f can be set to 1, unless it is the best pivot.
    IntegerFactors dehomogenising(IntegerPoly f) const {
        const size_t total = layout_.total_degree(f[0].monomial);
        for (const auto &term : f)
            if (layout_.total_degree(term.monomial) != total) return in_field(std::move(f));
        const Monomial degrees = layout_.degrees(f);
        size_t last = 0, least_before = SIZE_MAX;
        for (size_t v = 0, previous = SIZE_MAX; v < layout_.variables; v++) {
            if (!layout_.exponent(degrees, v)) continue;
            least_before = std::min(least_before, previous);
            previous = layout_.exponent(degrees, v);
            last = v;
        }
        if (layout_.exponent(degrees, last) < least_before) return in_field(std::move(f));
        for (auto &term : f)
            term.monomial = layout_.without(term.monomial, last);
        IntegerFactors found = in_field(std::move(f));
        for (auto &factor : found) {
            const size_t own = layout_.total_degree(factor.base);
            for (auto &term : factor.base)
                term.monomial += layout_.power(last, own - layout_.total_degree(term.monomial));
        }
        return found;
    }

    IntegerFactors in_field(IntegerPoly f) const {
        if (!p_) return factor_integers(layout_, std::move(f), work_);
        Poly residues;
        for (const auto &[monomial, coefficient] : f)
            residues.push_back({monomial, Word(coefficient)});
        IntegerFactors found;
        for (const auto &[base, exponent] :
             factor_modulo(p_, layout_, std::move(residues), work_)) {
            found.push_back({{}, exponent});
            for (const auto &[monomial, coefficient] : base)
                found.back().base.push_back({monomial, coefficient});
        }
        return found;
    }

    Word p_;
    const Layout &layout_;
    Work &work_;
};

}  // namespace

IntegerFactors factor(Word p, const Layout &layout, IntegerPoly f, Integer &unit, Work &work) {
    unit = p ? f[0].coefficient : make_primitive(f);
    return Factorer(p, layout, work).factors(std::move(f));
}

}  // namespace small
