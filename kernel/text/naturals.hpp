// Just enough arithmetic on 64-bit limbs, least significant first, to read and write decimals.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace text {

using Limb = std::uint64_t;
using DoubleLimb = unsigned __int128;

// The greatest power of ten in a limb.
constexpr int CHUNK_DIGITS = 19;
constexpr Limb CHUNK = 10'000'000'000'000'000'000u;

inline void negate(std::span<Limb> number) {
    bool carry = true;
    for (Limb &limb : number) {
        limb = ~limb + carry;
        carry = carry && limb == 0;
    }
}

// Reads the digits, ignoring any decimal point. Zero has no limbs.
inline void from_decimal(std::string_view digits, std::vector<Limb> &number) {
    number.clear();
    for (auto at = digits.begin(); at != digits.end();) {
        Limb carry = 0, scale = 1;
        for (; at != digits.end() && scale != CHUNK; ++at) {
            if (*at == '.') continue;
            carry = 10 * carry + (*at - '0');
            scale *= 10;
        }
        for (Limb &limb : number) {
            const DoubleLimb product = static_cast<DoubleLimb>(limb) * scale + carry;
            limb = static_cast<Limb>(product);
            carry = static_cast<Limb>(product >> 64);
        }
        if (carry) number.push_back(carry);
    }
}

// Appends the digits of `number`, which is used up.
inline void to_decimal(std::span<Limb> number, std::string &out) {
    const std::size_t start = out.size();
    for (bool is_last = false; !is_last;) {
        while (number.size() > 1 && !number.back())
            number = number.first(number.size() - 1);
        is_last = number.size() == 1;
        Limb rest = is_last ? number[0] : 0;
        for (std::size_t i = is_last ? 0 : number.size(); i--;) {
            const DoubleLimb part = static_cast<DoubleLimb>(rest) << 64 | number[i];
            number[i] = static_cast<Limb>(part / CHUNK);
            rest = static_cast<Limb>(part) - number[i] * CHUNK;
        }
        for (int digits = is_last ? 1 : CHUNK_DIGITS; digits > 0 || rest; --digits, rest /= 10)
            out += static_cast<char>('0' + rest % 10);
    }
    std::reverse(out.begin() + start, out.end());
}

// The low limbs of a product; `b` is as long as `out`, and may be in two's complement.
inline void multiply_low(std::span<const Limb> a, std::span<const Limb> b, std::span<Limb> out) {
    std::fill(out.begin(), out.end(), 0);
    for (std::size_t i = 0; i < std::min(a.size(), out.size()); ++i) {
        Limb carry = 0;
        for (std::size_t j = 0; i + j < out.size(); ++j) {
            const DoubleLimb sum = static_cast<DoubleLimb>(a[i]) * b[j] + out[i + j] + carry;
            out[i + j] = static_cast<Limb>(sum);
            carry = static_cast<Limb>(sum >> 64);
        }
    }
}

}  // namespace text
