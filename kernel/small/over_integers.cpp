// Factoring over the integers: factor modulo one large prime, and prove the result by division.
#include "division.hpp"
#include "reconstruction.hpp"

namespace small {
namespace {

// For factors with long coefficients. It splits the simplest polynomials as the working prime does.
constexpr Word SECOND_PRIME = (Word(1) << 62) + 883;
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
        : k_(WORKING_PRIME, work), layout_(layout), rest_(std::move(f)), modular_(factors_in(k_)) {}

    IntegerFactors run() {
        take_singles([&](const Poly &g, int exponent) {
            return take(reconstruct(k_, g, rest_[0].coefficient), exponent) ||
                   take(to_integers(k_, g, lead()), exponent);
        });
        while (!modular_.empty()) {
            const size_t before = modular_.size();
            if (!take_least_subset()) take_long_singles();
            decline_unless(modular_.size() < before);
        }
        return std::move(found_);
    }

  private:
    enum class Verdict { taken, impossible, unknown };

    Factors factors_in(const PrimeField &field) const {
        Poly residues;
        residues.reserve(rest_.size());
        for (const auto &[monomial, coefficient] : rest_)
            residues.push_back({monomial, residue(coefficient, field.order())});
        return smallest_first(field, layout_, std::move(residues));
    }

    bool is_one_left() const { return modular_.size() == 1 && modular_[0].exponent == 1; }
    Word lead() const { return k_.from_residue(residue(rest_[0].coefficient, WORKING_PRIME)); }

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
        constexpr size_t STEPS_TO_GUESS_A_TERM = 20;
        k_.work.spend(STEPS_TO_GUESS_A_TERM * g.size());
        if (!divide_rest(g)) return false;
        for (int copy = 1; copy < exponent; copy++)
            decline_unless(divide_rest(g));
        found_.push_back({std::move(g), exponent});
        return true;
    }

    template <class Take> void take_singles(Take is_taken) {
        for (size_t i = 0; i < modular_.size() && !is_one_left();) {
            if (is_taken(modular_[i].base, modular_[i].exponent))
                modular_.erase(modular_.begin() + i);
            else
                i++;
        }
    }

    // Tries each modular factor with each one like it modulo a second prime.
    void take_long_singles() {
        const PrimeField second(SECOND_PRIME, k_.work);
        const Factors others = factors_in(second);
        take_singles([&](const Poly &g, int exponent) {
            return std::ranges::any_of(others, [&](const auto &h) {
                constexpr auto monomial = &Term<Word>::monomial;
                if (h.exponent != exponent ||
                    !std::ranges::equal(g, h.base, {}, monomial, monomial))
                    return false;
                return take(to_integers(k_, g, second, h.base, rest_[0].coefficient), exponent);
            });
        });
    }

    // The last coefficient is multiplicative, and so is the value at a point.
    std::vector<Probe> probes() const {
        constexpr int POINTS = 12;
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

    // Zassenhaus's search, among the modular factors of the highest multiplicity. False if a
    // subset can be neither taken nor ruled out.
    bool take_least_subset() {
        const int exponent = modular_[0].exponent;
        const size_t count = std::ranges::count(modular_, exponent, &Power<Word>::exponent);
        const std::vector<Probe> tests = is_one_left() ? std::vector<Probe>() : probes();
        for (size_t size = 1; size <= (exponent == 1 ? count / 2 : count); size++) {
            std::vector<char> is_chosen(count);
            std::fill_n(is_chosen.begin(), size, true);
            do {
                if (!passes(is_chosen, tests)) continue;
                const Verdict verdict = take_subset(is_chosen, exponent);
                if (verdict == Verdict::impossible) continue;
                if (verdict == Verdict::unknown) return false;
                for (size_t i = count; i--;)
                    if (is_chosen[i]) modular_.erase(modular_.begin() + i);
                return true;
            } while (std::prev_permutation(is_chosen.begin(), is_chosen.end()));
        }
        decline_unless(exponent == 1);
        found_.push_back({std::move(rest_), 1});
        modular_.clear();
        return true;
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

    Verdict take_subset(const std::vector<char> &is_chosen, int exponent) {
        Poly g{{0, k_.one()}};
        for (size_t i = 0; i < is_chosen.size(); i++)
            if (is_chosen[i]) g = product(k_, g, modular_[i].base);
        overflowed_ = false;
        if (take(to_integers(k_, g, lead()), exponent)) return Verdict::taken;
        return overflowed_ || most_bits(g) > KNOWN_BITS ? Verdict::unknown : Verdict::impossible;
    }

    const PrimeField k_;
    const Layout &layout_;
    IntegerPoly rest_;
    Factors modular_;  // those of the rest
    IntegerFactors found_;
    bool overflowed_ = false;
};

}  // namespace

IntegerFactors factor_integers(const Layout &layout, IntegerPoly f, Work &work) {
    return Recombination(layout, std::move(f), work).run();
}

IntegerFactors guess_factors(const Layout &layout, Poly residues, Work &work) {
    const PrimeField k(WORKING_PRIME, work);
    const Factors modular = smallest_first(k, layout, std::move(residues));
    const size_t simple = std::ranges::count(modular, 1, &Power<Word>::exponent);
    IntegerFactors guesses;
    for (const auto &[g, exponent] : modular)
        if (exponent > 1 || simple > 1) guesses.push_back({reconstruct(k, g, 0), exponent});
    // The guess with the longest numbers is the likeliest to be wrong, so it is the quotient.
    const auto length = [](const auto &g) {
        return norm_bits(g.base) + bit_length(g.base[0].coefficient);
    };
    if (simple > 1)
        guesses.erase(std::ranges::max_element(guesses.end() - simple, guesses.end(), {}, length));
    return guesses;
}

}  // namespace small
