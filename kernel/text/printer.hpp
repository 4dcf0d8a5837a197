// Writes arrays of terms as text.
#pragma once

#include "lexer.hpp"
#include "naturals.hpp"

namespace text {

struct Notation {
    std::string times, before_exponent, after_exponent;
    bool denominator_last;  // 3*x/4 for 3/4*x
};

// Appends the text of a term's coefficient, without a minus sign, and returns whether it has one.
using WriteCoefficient = std::function<bool(std::size_t row, std::string &out)>;

// For integers of `width` limbs in two's complement.
inline WriteCoefficient integer_writer(const Limb *limbs, std::size_t width) {
    return [=, number = std::vector<Limb>(width)](std::size_t row, std::string &out) mutable {
        std::copy_n(limbs + row * width, width, number.begin());
        const bool negative = number.back() >> 63;
        if (negative) negate(number);
        to_decimal(number, out);
        return negative;
    };
}

template <class Unsigned>
std::string
print_terms(const Unsigned *exponents, std::size_t count, const std::vector<std::string> &names,
            const WriteCoefficient &write_coefficient, const Notation &notation, const Poll &poll) {
    constexpr std::size_t BYTES_BETWEEN_POLLS = 1 << 20;
    if (!count) return "0";
    std::string out, coefficient;
    std::size_t polled = 0;
    for (std::size_t row = 0; row < count; ++row, exponents += names.size()) {
        coefficient.clear();
        const bool negative = write_coefficient(row, coefficient);
        out += row ? (negative ? " - " : " + ") : (negative ? "-" : "");
        const bool may_split = notation.denominator_last && coefficient.find('(') == NOWHERE;
        const std::string_view whole = coefficient,
                               front = whole.substr(0, may_split ? whole.find('/') : NOWHERE);
        const std::size_t start = out.size();
        if (front != "1") out += front;
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (!exponents[i]) continue;
            if (out.size() > start) out += notation.times;
            out += names[i];
            if (exponents[i] == 1) continue;
            char digits[CHUNK_DIGITS + 1];
            out += notation.before_exponent;
            out.append(digits, std::to_chars(digits, std::end(digits), exponents[i]).ptr - digits);
            if (!notation.after_exponent.empty()) out += notation.after_exponent;
        }
        if (out.size() == start) out += '1';
        out += whole.substr(front.size());
        if (out.size() > polled + BYTES_BETWEEN_POLLS) {
            polled = out.size();
            poll();
        }
    }
    return out;
}

}  // namespace text
