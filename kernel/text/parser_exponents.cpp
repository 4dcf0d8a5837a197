// Exponents. An integer is read here, and anything else is only marked out for Python.
#include "parser_state.hpp"

namespace text {

Exponent Parser::read_written_exponent() {
    if (token_.kind == Kind::Superscript) return {read_superscripts()};
    lexer_.advance();
    const Token start = token_;
    Exponent exponent;
    if (read_integer_exponent(exponent.value) && token_.kind != Kind::Power) return exponent;
    token_ = start;
    if (starts_with(text_.data() + start.begin, "{(")) doubt("superscript");
    return {1, start.begin, skip_exponent()};
}

// 2, -2, (2), {-2}, Integer(2) and the like.
bool Parser::read_integer_exponent(std::int64_t &value) {
    const bool is_bracket = token_.kind == Kind::Open && (token_.end == token_.begin + 1 ||
                                                          lexer_.spelling(token_) == "Integer(");
    const char closer = is_bracket ? closer_of(text_[token_.end - 1]) : 0;
    if (closer) lexer_.advance();
    const bool negative = token_.kind == Kind::Minus;
    if (negative) lexer_.advance();
    if (token_.kind != Kind::Integer) return false;
    if (token_.end == token_.begin + 1)
        value = text_[token_.begin] - '0';
    else if (!to_integer(lexer_.spelling(token_), value))
        return false;
    if (negative) value = -value;
    lexer_.advance();
    if (!closer) return true;
    if (token_.kind != Kind::Close || text_[token_.begin] != closer) return false;
    lexer_.advance();
    return true;
}

// Passes over any other exponent, which Python reads apart, over the rationals. Returns its end.
std::size_t Parser::skip_exponent() {
    for (;; lexer_.advance()) {
        while (token_.kind == Kind::Plus || token_.kind == Kind::Minus)
            lexer_.advance();
        const Token first = token_;
        if (first.kind == Kind::Open) {
            for (std::size_t depth = 1; depth;
                 depth += (token_.kind == Kind::Open) - (token_.kind == Kind::Close)) {
                lexer_.advance();
                if (token_.kind == Kind::End) fail("unclosed", first);
            }
        } else if (first.kind != Kind::Integer && first.kind != Kind::Decimal &&
                   first.kind != Kind::Name) {
            fail_unexpected("operand");
        }
        if (first.kind == Kind::Decimal && lexer_.spelling(first).find_first_of("eE") != NOWHERE)
            doubt("scientific");
        const std::size_t end = token_.end;
        lexer_.advance();
        if (token_.kind != Kind::Power) return end;
    }
}

std::int64_t Parser::read_superscripts() {
    std::string plain;
    for (const char *at = text_.data() + token_.begin; char c = read_superscript(at);)
        plain += c;
    std::int64_t value;
    const bool is_integer = is_digit(plain.back()) && plain.find_first_of("+-", 1) == NOWHERE;
    if (!is_integer || !to_integer(plain, value)) fail(is_integer ? "exponent" : "unexpected");
    lexer_.advance();
    return value;
}

// Whether a power is short and its exponent a true ratio. Such a radical is one atom.
bool Parser::is_root(const Exponent &exponent, std::size_t base) const {
    if (exponent.is_integer() || exponent.end - base > LONGEST_GROUP) return false;
    const auto inside = text_.substr(exponent.begin, exponent.end - exponent.begin);
    const std::size_t slash = inside.find('/');
    std::int64_t above, below;
    return slash != NOWHERE && inside.front() == '(' && inside.back() == ')' &&
           to_integer(inside.substr(1, slash - 1), above) &&
           to_integer(inside.substr(slash + 1, inside.size() - slash - 2), below) && below > 0 &&
           above % below;
}

}  // namespace text
