// The left sides of assignments and rules.
#include "splitter_state.hpp"

namespace text {

// The key of an entry in one of Maple's tables, as in table([(1, 2) = x]).
void Splitter::take_tuple_as_name() {
    if (text_[token_.begin] != '(' || (is_open() && last_.kind != Kind::Open)) return;
    if (!depth_ && closers_.empty()) return;
    const std::size_t end = lexer_.after_integer_index(token_.begin);
    if (!end) return;
    Lexer ahead = lexer_;
    ahead.seek(end);
    if (ahead.token.kind != Kind::Assign) return;
    token_.kind = Kind::Name;
    token_.end = end;
}

// Takes the item so far as a head, if it is "f", "poly f", "f(x, y)" or "id f(1, -1)".
bool Splitter::read_head() {
    if (!is_open() || has_equation_ || depth_ > leading_.size()) return false;
    has_equation_ = true;
    Head head;
    head.sign = token_;
    Lexer lexer(text_);
    lexer.seek(depth_ ? leading_.back().bracket.end : begin_);
    if (is_among(lexer.spelling(lexer.token), KEYWORDS) && lexer.peek().kind == Kind::Name) {
        head.keyword = lexer.token;
        lexer.advance();
    }
    head.name = lexer.token;
    const bool is_listed = depth_ || !closers_.empty();
    if (is_listed && text_[head.name.begin] == '(')
        head.name = last_.begin == head.name.begin ? last_ : Token{};
    if (head.name.kind != Kind::Name && !(is_listed && head.name.kind == Kind::Integer))
        return false;
    head.end = head.name.end;
    lexer.seek(head.end);
    if (!read_arguments(lexer, head) || lexer.token.begin != token_.begin) return false;
    open_lists();
    reset();
    head_ = head;
    return true;
}

// Passes over any arguments. Unless they are all names, as in f(x, y), they belong to the name.
bool Splitter::read_arguments(Lexer &lexer, Head &head) const {
    const Token &token = lexer.token;
    if (token.kind != Kind::Open || token.begin != head.end) return true;
    bool has_only_names = true, has_comma = false, has_operator = false;
    Kind last = Kind::Open;
    for (std::size_t depth = 1; depth; last = token.kind) {
        lexer.advance();
        if (token.begin >= token_.begin) return false;
        depth += (token.kind == Kind::Open) - (token.kind == Kind::Close);
        has_comma |= token.kind == Kind::Comma;
        const bool is_plain = token.kind == Kind::Name || token.kind == Kind::Comma || !depth;
        has_only_names &= is_plain;
        const bool is_sign = token.kind == Kind::Minus && last == Kind::Open;
        has_operator |= !is_plain && !is_sign && token.kind != Kind::Integer;
    }
    head.end = token.end;
    if (!has_only_names) head.name.end = head.end;
    lexer.advance();
    // x(y + 1) = 0 is an equation.
    return has_comma || !has_operator || head.keyword.end || lexer_.spelling(head.sign) != "=";
}

}  // namespace text
