// Classes of bytes, and comparisons that stop at the NUL after a text.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string_view>

namespace text {

constexpr std::size_t NOWHERE = std::string_view::npos;
using Words = std::span<const std::string_view>;

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }
inline bool is_word(char c) {
    static constexpr auto TABLE = [] {
        std::array<bool, 256> table{};
        for (int i = 0; i < 128; ++i)
            table[i] = is_letter(i) || is_digit(i) || i == '_';
        return table;
    }();
    return TABLE[static_cast<unsigned char>(c)];
}
inline bool is_greek(const char *at) { return (at[0] & 0xfe) == 0xce && (at[1] & 0xc0) == 0x80; }
inline bool is_ascii(char c) { return static_cast<unsigned char>(c) < 128; }
inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }
inline bool is_space(char c) { return c == ' ' || c == '\t'; }
inline bool is_among(char c, std::string_view characters) { return characters.find(c) != NOWHERE; }
inline bool is_among(std::string_view word, Words words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}
inline char closer_of(char opener) { return opener == '(' ? ')' : opener == '[' ? ']' : '}'; }

inline bool starts_with(const char *at, std::string_view word) {
    for (char c : word)
        if (*at++ != c) return false;
    return true;
}

// The length of the first of the words that stands at `at`, or 0.
inline std::size_t match_length(const char *at, Words words) {
    for (auto word : words)
        if (starts_with(at, word)) return word.size();
    return 0;
}

inline bool is_subscript_digit(const char *at) {
    return starts_with(at, "\xe2\x82") && (at[2] & 0xf0) == 0x80 && (at[2] & 0x0f) < 10;
}

// The length of a character from the blocks of punctuation and mathematical signs, or 0.
inline std::size_t symbol_length(const char *at) {
    const auto byte = [&](int i) { return static_cast<unsigned char>(at[i]); };
    if (byte(0) == 0xc2) return at[1] && !starts_with(at, "\u00b5") ? 2 : 0;
    if (starts_with(at, "\u00d7") || starts_with(at, "\u00f7") || starts_with(at, "\u02c6"))
        return 2;
    if (starts_with(at, "\u3000") || starts_with(at, "\ufeff")) return 3;
    const bool has_letters =
        byte(0) == 0xe2 && (byte(1) == 0x82 || byte(1) == 0x84 || byte(1) == 0x85);
    return byte(0) == 0xe2 && !has_letters && at[1] && at[2] ? 3 : 0;
}

// Any other character outside ASCII counts as a letter here; Python then vets each name.
inline bool is_unicode_letter(const char *at) { return !is_ascii(*at) && !symbol_length(at); }

// The plain character for the superscript digit or sign at `at`, which then moves past it; or 0.
inline char read_superscript(const char *&at) {
    constexpr std::string_view RAISED[] = {"\u00b2", "\u00b3", "\u00b9", "\u2070",
                                           "\u2074", "\u2075", "\u2076", "\u2077",
                                           "\u2078", "\u2079", "\u207a", "\u207b"};
    if (is_ascii(*at)) return 0;
    for (std::size_t i = 0; i < std::size(RAISED); ++i) {
        if (starts_with(at, RAISED[i])) {
            at += RAISED[i].size();
            return "2310456789+-"[i];
        }
    }
    return 0;
}

}  // namespace text
