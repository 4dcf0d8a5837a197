// Signs and numbers, and the choice among all kinds of token.
#include "lexer.hpp"

namespace text {

void Lexer::advance_generally() {
    const std::size_t at = after_gap(token.begin);
    if (at == NOWHERE) return found(Kind::Invalid, text_.size());
    token.begin = at;
    const char *here = data_ + at;
    if (at == text_.size()) return found(Kind::End, at);
    if (is_digit(*here) || (*here == '.' && is_digit(here[1]))) return read_number(at);
    if (is_word(*here) || is_unicode_letter(here)) return read_name(at);
    if (*here == '$' && here[1] == '.' && is_digit(here[2]))  // Magma's $.1
        return found(Kind::Name, after_suffixes(at + 1));
    if (read_sign(at)) return;
    if (*here == '\\') return read_command(at);
    if (std::size_t length = match_length(here, ROOT_SIGNS)) return read_root(at + length);
    if (read_superscript(here)) {
        while (read_superscript(here)) {
        }
        return found(Kind::Superscript, here - data_);
    }
    if (std::size_t end = std::max(after_quotation(at), after_percent_name(at)))
        return found(Kind::Name, end);
    found(Kind::Invalid, at + std::max<std::size_t>(1, symbol_length(here)));
}

bool Lexer::read_sign(std::size_t at) {
    if (at && has(at, "//")) {  // Oscar's 1//4 and (x + 1)//y
        const char before = data_[at - 1], after = data_[at + 2];
        if ((is_digit(before) && is_digit(after)) || before == ')' || after == '(') {
            found(Kind::Divide, at + 2);
            return true;
        }
    }
    if (data_[at] == '.') {  // the full stop of a sentence
        const char next = data_[after_all(at + 1, is_space)];
        if ((!next || is_among(next, "\n\r$\\")) && (!at || data_[at - 1] != '.')) {
            found(Kind::Terminator, at + 1);
            return true;
        }
    }
    using Signs = std::span<const Sign>;
    for (const Sign &sign : is_ascii(data_[at]) ? Signs(SIGNS) : Signs(UNICODE_SIGNS)) {
        if (has(at, sign.spelling)) {
            found(sign.kind, at + sign.spelling.size());
            return true;
        }
    }
    return false;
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

// What follows a root sign.
void Lexer::read_root(std::size_t at) {
    if (data_[at] == '(') return found(Kind::Name, std::max(at, after_group(at)));
    found(Kind::Name, after_all(at, [](char c) { return is_digit(c) || c == '.'; }));
}

}  // namespace text
