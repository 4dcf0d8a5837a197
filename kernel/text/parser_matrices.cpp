// The matrix of a determinant. Its entries go to the stack row by row, whatever lists hold them.
#include "parser_state.hpp"

namespace text {

// The whole text is the argument, after any "M =" or Singular's "matrix M[2][2] =".
void Parser::open_bare_matrix() {
    Call call{Meaning::Determinant, token_, 0};
    Lexer ahead = lexer_;
    Token name;
    for (int names = 0; names < 2 && ahead.token.kind == Kind::Name; ++names) {
        name = ahead.token;
        ahead.advance();
    }
    if (name.end && (ahead.token.kind == Kind::Assign || ahead.token.kind == Kind::Colon)) {
        const auto spelling = lexer_.spelling(name);
        const std::size_t open = spelling.find('['), close = spelling.find("][");
        if (close != NOWHERE &&
            !to_integer(spelling.substr(open + 1, close - open - 1), call.stated_order))
            call.stated_order = 0;
        lexer_.seek(ahead.token.end);
    }
    calls_.push_back(call);
    enter_frame(token_.begin, 0);
    open_argument();
}

// Reads the brackets and words before an entry.
void Parser::open_rows() {
    Call &call = calls_.back();
    for (bool may_have_sizes = !call.arguments && call.closer;; lexer_.advance()) {
        // A ring and the numbers of rows and columns, as in Matrix(R, 2, 2, [a, b, c, d]).
        std::int64_t order = 0;
        Lexer ahead = lexer_;
        while (may_have_sizes && ahead.peek().kind == Kind::Comma &&
               (ahead.token.kind == Kind::Name || to_integer(ahead.spelling(ahead.token), order))) {
            ahead.advance();
            ahead.advance();
        }
        if (ahead.token.begin != token_.begin && is_among(text_.data()[ahead.token.begin], "[{")) {
            call.stated_order = order;
            token_ = ahead.token;
        }
        may_have_sizes = token_.kind == Kind::Name &&
                         is_among(lexer_.spelling(token_), MATRIX_WORDS) &&
                         lexer_.peek().kind == Kind::Open;
        if (may_have_sizes) lexer_.advance();
        const auto spelling = lexer_.spelling(token_);
        if (!may_have_sizes && spelling != "[" && spelling != "{" && spelling != "List[") break;
        if (call.in_row) fail("ragged");
        if (call.lists.size() > options_.nesting_limit) fail("nesting");
        call.lists += closer_of(spelling.back());
        may_have_sizes &= spelling == "(";
    }
    if (call.lists.empty() && call.closer) fail("matrix", call.head);
    if (call.arguments && call.entry_depth != call.lists.size()) fail("ragged");
    call.entry_depth = call.lists.size();
}

// Reads what follows an entry.
bool Parser::finish_entry() {
    stack_frame();
    Call &call = calls_.back();
    ++call.arguments;
    ++call.in_row;
    for (; token_.kind == Kind::Close && !call.lists.empty(); lexer_.advance()) {
        if (text_[token_.begin] != call.lists.back()) fail("mismatched");
        call.lists.pop_back();
        finish_row();
    }
    const bool ends_statement = token_.kind == Kind::Terminator || token_.kind == Kind::Colon;
    if (!call.closer && ends_statement && lexer_.peek().kind == Kind::End) lexer_.advance();
    if (token_.kind == Kind::Terminator) finish_row();
    if (token_.kind == Kind::Comma || token_.kind == Kind::Terminator ||
        token_.kind == Kind::Open) {
        if (call.lists.empty() && call.closer) fail("arguments", call.head);
        if (token_.kind != Kind::Open) lexer_.advance();
        open_argument();
        return true;
    }
    if (token_.kind == Kind::End && (call.closer || !call.lists.empty()))
        fail("unclosed", call.head);
    if (token_.kind != (call.closer ? Kind::Close : Kind::End)) fail_unexpected("unexpected");
    if (call.closer && text_[token_.begin] != call.closer) fail("mismatched");
    finish_row();
    const std::int64_t order = call.stated_order ? call.stated_order : call.rows;
    if (call.arguments / order != order || call.arguments % order ||
        (call.rows != order && call.rows != 1))
        fail("square", call.head);
    lexer_.advance();
    close_call();
    return false;
}

void Parser::finish_row() {
    Call &call = calls_.back();
    if (!call.in_row) return;
    if (call.rows++ && call.in_row != call.width) fail("ragged");
    call.width = std::exchange(call.in_row, 0);
}

}  // namespace text
