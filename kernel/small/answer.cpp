#include "answer.hpp"

#include "integers.hpp"

#include <charconv>

namespace small {
namespace {

void append_digits(std::string &out, Wide n) {
    constexpr Word CHUNK = 1'000'000'000'000'000'000;
    char digits[20];
    const bool is_long = n >> 64;
    if (is_long) append_digits(out, n / CHUNK);
    // A leading 1 keeps the zeros of a chunk.
    const Word last = is_long ? Word(n % CHUNK) + CHUNK : Word(n);
    out.append(digits + is_long, std::to_chars(digits, std::end(digits), last).ptr);
}

void append_power(std::string &out, const std::string &base, size_t exponent) {
    out += base;
    if (exponent == 1) return;
    out += '^';
    append_digits(out, exponent);
}

Word power_modulo(Word base, Word exponent, Word p) {
    Word result = 1;
    for (; exponent; exponent /= 2) {
        if (exponent % 2) result = Wide(result) * base % p;
        base = Wide(base) * base % p;
    }
    return result;
}

// The order of `Terms.__lt__`.
bool comes_before(const Layout &layout, const IntegerPoly &f, const IntegerPoly &g) {
    const std::pair mine(layout.total_degree(f), f.size()),
        theirs(layout.total_degree(g), g.size());
    if (mine != theirs) return mine < theirs;
    return std::ranges::lexicographical_compare(f, g, [](const auto &a, const auto &b) {
        return a.monomial != b.monomial ? a.monomial > b.monomial : a.coefficient < b.coefficient;
    });
}

}  // namespace

Answer::Answer(Product product, Word p, Work &work)
    : names(std::move(product.names)), layout(product.layout) {
    for (auto &[f, below, exponent] : product.pieces) {
        if (p) {
            for (auto &term : f)
                term.coefficient = residue(term.coefficient, p);
            std::erase_if(f, [](const auto &term) { return !term.coefficient; });
        }
        decline_unless(!f.empty() && (!p || below % p));
        Integer unit;
        for (auto &[g, multiplicity] : factor(p, layout, std::move(f), unit, work))
            factors.push_back({std::move(g), multiplicity * exponent});
        scale_unit(unit, below, exponent, p);
    }
    if (p && denominator != 1) {
        numerator = numerator * power_modulo(denominator, p - 2, p) % p;
        denominator = 1;
    }
    sort_and_merge();
}

void Answer::scale_unit(Integer above, Integer below, int exponent, Word p) {
    if (exponent < 0) std::swap(above, below);
    if (p) {
        numerator = numerator * power_modulo(residue(above, p), std::abs(exponent), p) % p;
        denominator = denominator * power_modulo(residue(below, p), std::abs(exponent), p) % p;
        return;
    }
    for (int i = 0; i < std::abs(exponent); i++) {
        numerator = checked_product(numerator, above);
        denominator = checked_product(denominator, below);
    }
    const Integer common = common_divisor(numerator, denominator) * (denominator < 0 ? -1 : 1);
    numerator /= common;
    denominator /= common;
}

void Answer::sort_and_merge() {
    std::ranges::sort(factors,
                      [&](auto &f, auto &g) { return comes_before(layout, f.base, g.base); });
    for (size_t i = 1; i < factors.size(); i++)
        if (factors[i].base == factors[i - 1].base)
            factors[i].exponent += std::exchange(factors[i - 1].exponent, 0);
    std::erase_if(factors, [](const auto &g) { return !g.exponent; });
}

std::string Answer::unit_text() const {
    std::string out = numerator < 0 ? "-" : "";
    append_digits(out, magnitude(numerator));
    if (denominator == 1) return out;
    out += '/';
    append_digits(out, denominator);
    return out;
}

// The first coefficient of a factor is positive.
std::string Answer::text_of(const IntegerPoly &f) const {
    std::string out;
    for (const auto &[monomial, coefficient] : f) {
        if (!out.empty()) out += coefficient < 0 ? " - " : " + ";
        const size_t start = out.size();
        if (magnitude(coefficient) != 1 || !monomial) append_digits(out, magnitude(coefficient));
        for (size_t v = 0; v < names.size(); v++) {
            const size_t exponent = layout.exponent(monomial, v);
            if (!exponent) continue;
            if (out.size() > start) out += '*';
            append_power(out, names[v], exponent);
        }
    }
    return out;
}

std::string Answer::text() const {
    if (factors.empty()) return unit_text();
    if (numerator == 1 && denominator == 1 && factors.size() == 1 && factors[0].exponent == 1)
        return text_of(factors[0].base);
    const size_t divisors = std::ranges::count_if(factors, [](auto &g) { return g.exponent < 0; });
    std::string above, below;
    if (!divisors && denominator != 1)
        above = unit_text().substr(numerator < 0);
    else if (magnitude(numerator) != 1 || divisors == factors.size())
        append_digits(above, magnitude(numerator));
    if (divisors && denominator != 1) append_digits(below, denominator);
    for (const auto &[g, exponent] : factors) {
        std::string &side = exponent > 0 ? above : below;
        if (!side.empty()) side += '*';
        append_power(side, g.size() == 1 ? text_of(g) : '(' + text_of(g) + ')', std::abs(exponent));
    }
    if (numerator < 0) above.insert(0, 1, '-');
    if (!divisors) return above;
    return divisors > 1 || denominator != 1 ? above + "/(" + below + ')' : above + '/' + below;
}

}  // namespace small
