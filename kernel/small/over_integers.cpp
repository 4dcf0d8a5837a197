// Factoring over the integers: factor modulo one large prime, and prove the result by division.
#include "division.hpp"
#include "integers.hpp"

namespace small {
namespace {

constexpr Word P = WORKING_PRIME;
// Integers of at most this many bits are known from their residues.
constexpr int KNOWN_BITS = 61;

// The ring for `quotient`, whose caller rules out overflow.
struct Integers {
    using Sum = Integer;

    Work &work;

    static void add_product(Sum &sum, Integer a, Integer b) { sum += a * b; }
    static Integer reduce(Sum sum) { return sum; }
    static Integer add(Integer a, Integer b) { return a + b; }
    static Integer subtract(Integer a, Integer b) { return a - b; }
};

// An upper bound on the bits in the sum of the sizes of the coefficients.
int norm_bits(const IntegerPoly &f) {
    Wide sum = 0;
    for (const auto &term : f)
        sum = std::min(sum + magnitude(term.coefficient), INTEGER_BOUND);
    return bit_length(sum);
}

Integer signed_residue(const PrimeField &k, Word a) {
    const Word r = k.to_residue(a);
    return r > P / 2 ? Integer(r) - P : Integer(r);
}

// The primitive part of scale * g, with the least coefficients that it can have.
IntegerPoly to_integers(const PrimeField &k, const Poly &g, Word scale) {
    IntegerPoly result;
    result.reserve(g.size());
    for (const auto &[monomial, coefficient] : g)
        result.push_back({monomial, signed_residue(k, k.multiply(coefficient, scale))});
    make_primitive(result);
    return result;
}

// The denominator of the simplest fraction with this residue, among the divisors of `multiple`.
Word denominator(Word value, Integer multiple) {
    Word larger = P, numerator = value, before = 0, current = 1, best = 1;
    for (Wide least = P; numerator;) {
        if (Wide(numerator) * current < least && multiple % current == 0) {
            least = Wide(numerator) * current;
            best = current;
        }
        before = std::exchange(current, before + larger / numerator * current);
        larger = std::exchange(numerator, larger % numerator);
    }
    return best;
}

// A guess at the integer polynomial that a monic g stands for. Its lead divides `lead`.
IntegerPoly reconstruct(const PrimeField &k, const Poly &g, Integer lead) {
    constexpr int SURELY_WHOLE_BITS = 32, STEPS_FOR_A_FRACTION = 200;
    Word scale = k.one();
    for (const auto &term : g) {
        const Word size = magnitude(signed_residue(k, k.multiply(term.coefficient, scale)));
        if (!(size >> SURELY_WHOLE_BITS)) continue;
        k.work.spend(STEPS_FOR_A_FRACTION);
        const Word more = denominator(size, lead);
        scale = k.multiply(scale, k.from_residue(more));
        lead /= more;
    }
    return to_integers(k, g, scale);
}

Factors smallest_first(const PrimeField &k, const Layout &layout, Poly residues) {
    decline_unless(residues[0].coefficient);
    std::erase_if(residues, [](const auto &term) { return !term.coefficient; });
    for (auto &term : residues)
        term.coefficient = k.from_residue(term.coefficient);
    Factors modular = factor_over(k, layout, std::move(residues));
    // Repeated factors come first, so that the last can be a quotient.
    std::ranges::stable_sort(modular, {},
                             [](const auto &g) { return std::pair(-g.exponent, g.base.size()); });
    return modular;
}

// A point whose coordinates are -1, 0 or 1, so that values there are small.
class SignPoint {
  public:
    SignPoint(const Layout &layout, Work &work) {
        for (size_t v = 0; v < layout.variables; v++) {
            const Word choice = work.random() % 5;
            if (choice == 0) zeros_ |= ~layout.without(~Monomial(0), v);
            if (choice > 2) negatives_ |= layout.power(v, 1);
        }
    }

    template <class Ring, class C> C value(const Ring &ring, const Terms<C> &f) const {
        ring.work.spend(2 * f.size());
        C sum = 0;
        for (const auto &[monomial, c] : f) {
            if (monomial & zeros_) continue;
            const Monomial odd = monomial & negatives_;
            const bool is_negative = std::popcount(Word(odd) ^ Word(odd >> 64)) % 2;
            sum = is_negative ? ring.subtract(sum, c) : ring.add(sum, c);
        }
        return sum;
    }

  private:
    Monomial zeros_ = 0, negatives_ = 0;
};

// A multiplicative map to the integers. A factor's value, times the lead of its cofactor, divides
// `multiple`, which is short enough for that to be seen modulo the prime.
struct Probe {
    Integer multiple;
    std::vector<Word> values;  // of the modular factors
};

// Turns the factors modulo the prime into factors over the integers.
class Recombination {
  public:
    Recombination(const Layout &layout, IntegerPoly f, Work &work)
        : k_(P, work), layout_(layout), rest_(std::move(f)) {
        Poly residues;
        residues.reserve(rest_.size());
        for (const auto &[monomial, coefficient] : rest_)
            residues.push_back({monomial, residue(coefficient, P)});
        modular_ = smallest_first(k_, layout, std::move(residues));
    }

    IntegerFactors run() {
        for (size_t i = 0; i < modular_.size() && !is_one_left();) {
            const auto &[g, exponent] = modular_[i];
            if (take(reconstruct(k_, g, rest_[0].coefficient), exponent) ||
                take(to_integers(k_, g, lead()), exponent))
                modular_.erase(modular_.begin() + i);
            else
                i++;
        }
        while (!modular_.empty())
            take_least_subset();
        return std::move(found_);
    }

  private:
    bool is_one_left() const { return modular_.size() == 1 && modular_[0].exponent == 1; }
    Word lead() const { return k_.from_residue(residue(rest_[0].coefficient, P)); }

    // Mahler's bound on `norm_bits` of a divisor of the rest, times the lead of its cofactor.
    template <class C> int most_bits(const Terms<C> &divisor) const {
        return layout_.total_degree(layout_.degrees(divisor)) + norm_bits(rest_);
    }

    // False if g does not divide, and also, with `overflowed_` set, if there is no telling.
    bool divide_rest(const IntegerPoly &g) {
        const Integer first = g[0].coefficient;
        if (rest_[0].coefficient % first || rest_.back().coefficient % g.back().coefficient)
            return false;
        if (norm_bits(g) > most_bits(g)) return false;
        const int room = INTEGER_BITS - norm_bits(g);
        auto result = quotient(Integers{k_.work}, layout_, rest_, g, [&](Integer c) -> Integer {
            const Integer q = first == 1 ? c : c / first;
            overflowed_ = bit_length(magnitude(q)) > room;
            return !overflowed_ && q * first == c ? q : 0;
        });
        if (result) rest_ = std::move(*result);
        return result.has_value();
    }

    bool take(IntegerPoly g, int exponent) {
        if (!divide_rest(g)) return false;
        for (int copy = 1; copy < exponent; copy++)
            decline_unless(divide_rest(g));
        found_.push_back({std::move(g), exponent});
        return true;
    }

    // The last coefficient is multiplicative, and so is the value at a point.
    std::vector<Probe> probes() const {
        constexpr int POINTS = 6;
        std::vector<Probe> all;
        const auto add = [&](Integer of_rest, auto value_of) {
            const Integer front = rest_[0].coefficient;
            if (!of_rest || bit_length(front) + bit_length(magnitude(of_rest)) > KNOWN_BITS) return;
            all.push_back({front * of_rest, {}});
            for (const auto &g : modular_)
                all.back().values.push_back(value_of(g.base));
        };
        add(rest_.back().coefficient, [](const Poly &g) { return g.back().coefficient; });
        if (norm_bits(rest_) > INTEGER_BITS) return all;
        for (int i = 0; i < POINTS; i++) {
            const SignPoint point(layout_, k_.work);
            add(point.value(Integers{k_.work}, rest_),
                [&](const Poly &g) { return point.value(k_, g); });
        }
        return all;
    }

    // Zassenhaus's search, among the modular factors of the highest multiplicity.
    void take_least_subset() {
        const int exponent = modular_[0].exponent;
        const size_t count = std::ranges::count(modular_, exponent, &Power<Word>::exponent);
        const std::vector<Probe> tests = is_one_left() ? std::vector<Probe>() : probes();
        for (size_t size = 1; size <= (exponent == 1 ? count / 2 : count); size++) {
            std::vector<char> is_chosen(count);
            std::fill_n(is_chosen.begin(), size, true);
            do {
                if (!passes(is_chosen, tests) || !take_subset(is_chosen, exponent)) continue;
                for (size_t i = count; i--;)
                    if (is_chosen[i]) modular_.erase(modular_.begin() + i);
                return;
            } while (std::prev_permutation(is_chosen.begin(), is_chosen.end()));
        }
        decline_unless(exponent == 1);
        found_.push_back({std::move(rest_), 1});
        modular_.clear();
    }

    bool passes(const std::vector<char> &is_chosen, const std::vector<Probe> &tests) const {
        constexpr size_t STEPS_FOR_A_SUBSET = 50;
        return std::ranges::all_of(tests, [&](const Probe &probe) {
            k_.work.spend(STEPS_FOR_A_SUBSET + is_chosen.size());
            Word value = lead();
            for (size_t i = 0; i < is_chosen.size(); i++)
                if (is_chosen[i]) value = k_.multiply(value, probe.values[i]);
            return probe.multiple % signed_residue(k_, value) == 0;
        });
    }

    // False only if it is certain that no factor has these images.
    bool take_subset(const std::vector<char> &is_chosen, int exponent) {
        Poly g{{0, k_.one()}};
        for (size_t i = 0; i < is_chosen.size(); i++)
            if (is_chosen[i]) g = product(k_, g, modular_[i].base);
        overflowed_ = false;
        if (take(to_integers(k_, g, lead()), exponent)) return true;
        decline_unless(!overflowed_ && most_bits(g) <= KNOWN_BITS);
        return false;
    }

    const PrimeField k_;
    const Layout &layout_;
    IntegerPoly rest_;
    Factors modular_;  // those of the rest
    IntegerFactors found_;
    bool overflowed_ = false;
};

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

IntegerFactors factor_integers(const Layout &layout, IntegerPoly f, Work &work) {
    return Recombination(layout, std::move(f), work).run();
}

IntegerFactors guess_factors(const Layout &layout, Poly residues, Work &work) {
    const PrimeField k(P, work);
    Factors modular = smallest_first(k, layout, std::move(residues));
    if (!modular.empty() && modular.back().exponent == 1) modular.pop_back();
    IntegerFactors guesses;
    for (const auto &[g, exponent] : modular)
        guesses.push_back({reconstruct(k, g, 0), exponent});
    return guesses;
}

}  // namespace small
