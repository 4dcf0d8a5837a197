#include "lexer.hpp"

#include <algorithm>
#include <initializer_list>

namespace text {
namespace {

// No index or quoted name is longer; the bound keeps an unclosed one from being searched for ever.
constexpr std::size_t LONGEST_GROUP = 1024;

struct Sign {
    std::string_view spelling;
    Kind kind;
};

// Where one spelling starts another, the longer comes first.
constexpr Sign SIGNS[] = {
    {"(", Kind::Open},       {")", Kind::Close},   {"[", Kind::Open},  {"]", Kind::Close},
    {"{", Kind::Open},       {"}", Kind::Close},   {"+", Kind::Plus},  {"->", Kind::Assign},
    {"-", Kind::Minus},      {"**", Kind::Power},  {"*", Kind::Times}, {"//", Kind::Invalid},
    {"/", Kind::Divide},     {"^", Kind::Power},   {",", Kind::Comma}, {";", Kind::Terminator},
    {"$", Kind::Terminator}, {":=", Kind::Assign}, {":", Kind::Colon}, {"==", Kind::Equals},
    {"=>", Kind::Assign},    {"=", Kind::Assign},
};
constexpr Sign UNICODE_SIGNS[] = {
    {"\u2212", Kind::Minus},  {"\u2010", Kind::Minus},  {"\u2011", Kind::Minus},
    {"\u2012", Kind::Minus},  {"\u2013", Kind::Minus},  {"\u2014", Kind::Minus},
    {"\u00b7", Kind::Times},  {"\u00d7", Kind::Times},  {"\u22c5", Kind::Times},
    {"\u2217", Kind::Times},  {"\u2219", Kind::Times},  {"\u2022", Kind::Times},
    {"\u2062", Kind::Times},  {"\u00f7", Kind::Divide}, {"\u2215", Kind::Divide},
    {"\u2044", Kind::Divide}, {"\u02c6", Kind::Power},  {"\u2254", Kind::Assign},
    {"\u2192", Kind::Assign},
};
constexpr std::string_view UNICODE_BLANKS[] = {
    "\u00a0", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006", "\u2007", "\u2008",
    "\u2009", "\u200a", "\u200b", "\u202f", "\u205f", "\u2060", "\u3000", "\ufeff",
};
constexpr std::string_view ROOT_SIGNS[] = {"\u221a", "\u221b"};

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

// Compares byte by byte, so that it stops at the NUL after the text.
bool starts_with(const char *at, std::string_view word) {
    for (char c : word)
        if (*at++ != c) return false;
    return true;
}

template <std::size_t N>
std::size_t match_length(const char *at, const std::string_view (&words)[N]) {
    for (auto word : words)
        if (starts_with(at, word)) return word.size();
    return 0;
}

template <std::size_t N> const Sign *match_sign(const char *at, const Sign (&signs)[N]) {
    for (const Sign &sign : signs)
        if (starts_with(at, sign.spelling)) return &sign;
    return nullptr;
}

bool is_subscript_digit(const char *at) {
    return starts_with(at, "\xe2\x82") && (at[2] & 0xf0) == 0x80 && (at[2] & 0x0f) < 10;
}

// The length of a character from the blocks of punctuation and mathematical signs, or 0.
std::size_t symbol_length(const char *at) {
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
bool is_unicode_letter(const char *at) { return !is_ascii(*at) && !symbol_length(at); }

bool is_line_end(char c) { return c == '\n' || c == '\r'; }

}  // namespace

char read_superscript(const char *&at) {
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

void Lexer::advance_generally() {
    std::size_t at = token.begin;
    for (;;) {
        token.starts_line |= is_line_end(data_[at]) || has(at, "\\\\");
        const std::size_t next = after_comment(after_blank(at));
        if (next == NOWHERE) {
            token.begin = after_blank(at);
            return found(Kind::Invalid, text_.size());
        }
        if (next == at) break;
        at = next;
    }
    token.begin = at;
    const char *here = data_ + at;
    if (at == text_.size()) return found(Kind::End, at);
    if (is_digit(*here) || (*here == '.' && is_digit(here[1]))) return read_number(at);
    if (is_word(*here) || is_unicode_letter(here)) return read_name(at);
    if (*here == '\\') return read_command(at);
    if (*here == '$' && here[1] == '.' && is_digit(here[2]))
        return read_suffixes(at + 1);  // Magma's $.1
    if (const Sign *sign =
            is_ascii(*here) ? match_sign(here, SIGNS) : match_sign(here, UNICODE_SIGNS))
        return found(sign->kind, at + sign->spelling.size());
    if (std::size_t length = match_length(here, ROOT_SIGNS)) {
        at += length;
        if (data_[at] == '(') return found(Kind::Name, std::max(at, after_group(at)));
        while (is_digit(data_[at]) || data_[at] == '.')
            ++at;
        return found(Kind::Name, at);
    }
    if (read_superscript(here)) {
        while (read_superscript(here)) {
        }
        return found(Kind::Superscript, here - data_);
    }
    if (std::size_t end = after_quotation(at)) return found(Kind::Name, end);
    found(Kind::Invalid, at + std::max<std::size_t>(1, symbol_length(here)));
}

void Lexer::read_number(std::size_t at) {
    Kind kind = Kind::Integer;
    at = after_digits(at);
    if (data_[at] == '.') {
        kind = Kind::Decimal;
        at = after_digits(at + 1);
    }
    if (std::size_t marker = (data_[at] | 32) == 'e' ? 1 : has(at, "*^") ? 2 : 0) {
        std::size_t digits = at + marker;
        digits += data_[digits] == '+' || data_[digits] == '-';
        if (is_digit(data_[digits])) {
            kind = Kind::Decimal;
            at = after_digits(digits);
        }
    }
    found(kind, at);
}

void Lexer::read_name(std::size_t at) {
    while (is_word(data_[at]) || is_unicode_letter(data_ + at) ||
           (data_[at] == '$' && is_digit(data_[at + 1]))) {
        if (is_subscript_digit(data_ + at)) {  // these end a name: x₁x₂ is a product
            while (is_subscript_digit(data_ + at))
                at += 3;
            break;
        }
        ++at;
    }
    const auto word = text_.substr(token.begin, at - token.begin);
    if (data_[at] == '(' &&
        is_one_of(word, {"sqrt", "Sqrt", "cbrt", "Symbol", "Rational", "Fraction"}))
        return found(Kind::Name, std::max(at, after_group(at)));
    // A call that leaves the value of its argument as it is counts as a bracket.
    if ((data_[at] == '(' && is_one_of(word, {"factor", "expand", "simplify", "Integer"})) ||
        (data_[at] == '[' && is_one_of(word, {"Factor", "Expand", "Simplify", "Together"})))
        return found(Kind::Open, at + 1);
    read_suffixes(
        at - (word.size() > 1 && word.back() == '_' && (data_[at] == '{' || data_[at] == '\\')));
}

// LaTeX's \frac, \cdot, \alpha and \sqrt[3]{2}, and Mathematica's \[Alpha].
void Lexer::read_command(std::size_t at) {
    if (data_[at + 1] == '[') {
        do {
            const std::size_t end = after_group(at + 1);
            if (!end) return found(Kind::Invalid, at + 1);
            for (at = end; is_letter(data_[at]) || is_digit(data_[at]);)
                ++at;
        } while (has(at, "\\["));
        return read_suffixes(at);
    }
    std::size_t end = after_letters(at + 1);
    const auto word = text_.substr(at + 1, end - at - 1);
    if (word.empty()) return found(Kind::Invalid, end);
    if (is_one_of(word, {"cdot", "times", "ast"})) return found(Kind::Times, end);
    if (word == "div") return found(Kind::Divide, end);
    if (is_one_of(word, {"frac", "dfrac", "tfrac"})) return found(Kind::Fraction, end);
    if (word == "sqrt" && data_[end] == '[') end = std::max(end, after_group(end));
    if (data_[end] == '{' && (word.starts_with("math") || word.starts_with("text") ||
                              is_one_of(word, {"sqrt", "operatorname"})))
        end = std::max(end, after_group(end));
    read_suffixes(end);
}

void Lexer::read_suffixes(std::size_t at) {
    for (;;) {
        std::size_t end = 0;
        if (data_[at] == '\'')
            end = at + 1;
        else if (data_[at] == '[')
            end = after_group(at);
        else if (data_[at] == '(')
            end = after_integer_index(at);
        else if (data_[at] == '.' && is_digit(data_[at + 1]))
            end = after_digits(at + 1);
        else if (data_[at] != '_')
            break;
        else if (data_[at + 1] == '{')
            end = after_group(at + 1);
        else if (data_[at + 1] == '\\')
            end = after_letters(at + 2);
        else if (is_word(data_[at + 1]))
            end = is_digit(data_[at + 1]) ? after_digits(at + 1) : at + 2;
        if (!end) break;
        at = end;
    }
    found(Kind::Name, at);
}

// Past one space of any kind. LaTeX's spacing, sizing and alignment marks are spaces to us.
std::size_t Lexer::after_blank(std::size_t at) const {
    const char c = data_[at];
    if (c == ' ' || (c >= '\t' && c <= '\r') || c == '~') return at + 1;
    if (c == '&') {
        const char next = data_[at + 1 + (data_[at + 1] == ' ')];
        return at + ((at && data_[at - 1] == '=') || next == '=' || next == '+' || next == '-' ||
                     next == '\\');
    }
    if (c == '\x1a' && at + 1 == text_.size()) return at + 1;  // the end-of-file mark of DOS
    if (!is_ascii(c)) return at + match_length(data_ + at, UNICODE_BLANKS);
    if (c != '\\') return at;
    const char next = data_[at + 1];
    if (has(at + 1, "\r\n")) return at + 3;
    if (next == '{' || next == '}') return at + 1;
    if (next == '[') {
        const bool is_name =
            (data_[at + 2] >= 'A' && data_[at + 2] <= 'Z') && data_[after_letters(at + 2)] == ']';
        return is_name ? at : at + 2;
    }
    if (next && std::string_view("\n\r ,;:!()]\\").find(next) != NOWHERE) return at + 2;
    const std::size_t end = after_letters(at + 1);
    const auto word = text_.substr(at + 1, end - at - 1);
    const bool frames_formula = has(end, "{eq") || has(end, "{align") || has(end, "{split") ||
                                has(end, "{multline") || has(end, "{gather");
    if ((is_one_of(word, {"begin", "end"}) && frames_formula) ||
        (word == "label" && data_[end] == '{'))
        return std::max(at, after_group(end));
    if (is_one_of(word, {"left", "right"})) return end + (data_[end] == '.');
    const bool is_spacing =
        is_one_of(word, {"quad", "qquad", "displaystyle", "nonumber", "big", "Big", "bigl", "bigr",
                         "Bigl", "Bigr", "bigg", "biggl", "biggr"});
    return is_spacing ? end : at;
}

// Past one comment, or NOWHERE if it is never closed.
std::size_t Lexer::after_comment(std::size_t at) const {
    const char c = data_[at];
    if (c == '/' && data_[at + 1] == '*') {
        const std::size_t end = text_.find("*/", at + 2);
        return end == NOWHERE ? end : end + 2;
    }
    if (c == '(' && data_[at + 1] == '*') {
        for (std::size_t depth = 0; at < text_.size();) {
            const int step = has(at, "(*") - has(at, "*)");
            at += step ? 2 : 1;
            if ((depth += step) == 0) return at;
        }
        return NOWHERE;
    }
    if (c == '%' || (c == '/' && data_[at + 1] == '/')) {
        // Both are also operators, so after an operand they need a space before and prose after.
        std::size_t before = at, word = at + (c == '%' ? 1 : 2);
        while (before && (data_[before - 1] == ' ' || data_[before - 1] == '\t'))
            --before;
        while (data_[word] == ' ')
            ++word;
        const std::size_t end = after_letters(word);
        const bool is_prose =
            end > word + 2 || (end > word && data_[end] == ' ' && is_letter(data_[end + 1]));
        const bool follows_operand =
            before && std::string_view("\n\r;,").find(data_[before - 1]) == NOWHERE;
        if (follows_operand && !(before < at && is_prose)) return at;
        // Neither Maple's label %1 nor Maxima's constant %i is a comment.
        const auto label = text_.substr(at + 1, after_letters(at + 1) - at - 1);
        if (c == '%' && (is_digit(data_[at + 1]) || is_one_of(label, {"i", "e", "pi"}))) return at;
    } else if (c != '#') {
        return at;
    }
    while (at < text_.size() && !is_line_end(data_[at]))
        ++at;
    return at;
}

std::size_t Lexer::after_letters(std::size_t at) const {
    while (is_letter(data_[at]))
        ++at;
    return at;
}

std::size_t Lexer::after_digits(std::size_t at) const {
    while (is_digit(data_[at]))
        ++at;
    return at;
}

// Past the bracket that closes the one at `at`, or 0.
std::size_t Lexer::after_group(std::size_t at) const {
    const char opener = data_[at], closer = closer_of(opener);
    const std::size_t stop = std::min(text_.size(), at + LONGEST_GROUP);
    for (int depth = 0; at < stop; ++at) {
        if (std::size_t end = opener == '(' ? after_quotation(at) : 0)
            at = end - 1;
        else if (data_[at] == '\\' && opener == '{')
            ++at;
        else if ((depth += (data_[at] == opener) - (data_[at] == closer)) == 0)
            return at + 1;
    }
    return 0;
}

// Past the quotation that starts at `at`, or 0.
std::size_t Lexer::after_quotation(std::size_t at) const {
    const char quote = data_[at];
    if (quote != '"' && quote != '`' && quote != '\'') return 0;
    const std::size_t stop = std::min(text_.size(), at + LONGEST_GROUP);
    for (++at; at < stop && !is_line_end(data_[at]); at += data_[at] == '\\' ? 2 : 1)
        if (data_[at] == quote) return at + 1;
    return 0;
}

// Past an index such as (1) or (1, 2), or 0.
std::size_t Lexer::after_integer_index(std::size_t at) const {
    do {
        for (++at; data_[at] == ' ';)
            ++at;
        if (!is_digit(data_[at])) return 0;
        for (at = after_digits(at); data_[at] == ' ';)
            ++at;
    } while (data_[at] == ',');
    return data_[at] == ')' ? at + 1 : 0;
}

}  // namespace text
