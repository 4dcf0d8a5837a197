// Calls: the opaque ones, which are atoms, and those of FUNCTIONS, with LaTeX's fractions.
#include "parser_state.hpp"

namespace text {
namespace {

// How many arguments a function takes, or 0 for any number.
std::int64_t arity(Meaning meaning) {
    switch (meaning) {
    case Meaning::Quotient:
    case Meaning::Power:
    case Meaning::Residue:
    case Meaning::Discriminant:
        return 2;
    case Meaning::Resultant:
        return 3;
    default:
        return 0;
    }
}

bool eliminates(Meaning meaning) {
    return meaning == Meaning::Resultant || meaning == Meaning::Discriminant;
}

}  // namespace

// Makes the token a name that holds a whole call, if that call is one atom.
bool Parser::take_whole_call() {
    const bool is_known = token_.kind == Kind::Open;
    std::size_t end = token_.end - is_known;
    const char bracket = text_.data()[end];
    if (bracket != '[' && (bracket != '(' || text_[end - 1] == ')')) return false;
    const auto name = text_.substr(token_.begin, end - token_.begin);
    const auto head = name.substr(0, name.find('['));
    const bool is_listed = std::ranges::find(options_.heads, head) != options_.heads.end();
    const bool is_atom = options_.is_opaque || bracket == '[' || is_among(name, ATOM_WORDS);
    if (!is_listed && (is_known || !is_atom)) return false;
    do {
        const std::size_t group = end;
        end = lexer_.after_group(group, text_.size());
        if (!end) throw ParseError{"unclosed", group, group + 1};
        end = lexer_.after_suffixes(end);
    } while (text_.data()[end] == '[');
    token_.kind = Kind::Name;
    token_.end = end;
    return true;
}

void Parser::open_call(Meaning meaning, char closer) {
    if (meaning == Meaning::List || meaning == Meaning::Wrapper) fail("list");
    calls_.push_back({meaning, token_, closer});
    enter_frame(token_.kind == Kind::Open ? token_.end - 1 : token_.begin, closer);
    lexer_.advance();
}

void Parser::open_argument() {
    const Call &call = calls_.back();
    if (call.meaning == Meaning::Determinant) open_rows();
    if (eliminates(call.meaning) && call.arguments + 1 == arity(call.meaning)) {
        if (token_.kind != Kind::Name || lexer_.peek().kind != Kind::Close)
            fail("variable", call.head);
        program_.eliminated.try_emplace(lexer_.spelling(token_), token_.begin);
    }
    enter_frame(token_.begin, call.closer);
    frame_->is_argument = true;
}

// Reads what follows an argument.
bool Parser::read_separator() {
    Call &call = calls_.back();
    if (call.meaning == Meaning::Determinant) return finish_entry();
    const bool is_latex = call.head.kind != Kind::Open;
    const bool is_last = call.closer ? token_.kind == Kind::Close : token_.kind != Kind::Close;
    if (!is_last && (is_latex || token_.kind != Kind::Comma)) fail_unexpected("unexpected");
    if (is_last && call.closer && text_[token_.begin] != call.closer) fail("mismatched");
    if (call.head.kind == Kind::Fraction) {
        finish_argument();
        lexer_.advance();
        return read_fraction_parts();
    }
    if (arity(call.meaning) && is_last != (call.arguments + 1 == arity(call.meaning)))
        fail(eliminates(call.meaning) ? "variable" : "arguments", call.head);
    if (call.meaning == Meaning::Power) return finish_power();
    if (call.meaning == Meaning::Residue) return finish_residue();
    finish_argument();
    if (call.closer) lexer_.advance();
    if (is_last) {
        close_call();
        return false;
    }
    if (call.meaning == Meaning::Sum) finish_term(false);
    open_argument();
    return true;
}

void Parser::finish_argument() {
    Call &call = calls_.back();
    if (eliminates(call.meaning))
        stack_frame();
    else
        leave_frame(Exponent{call.meaning == Meaning::Quotient && call.arguments ? -1 : 1});
    ++call.arguments;
}

// Reads the rest of Power[x, 2]. With any other exponent it may be a radical, which is one atom.
bool Parser::finish_power() {
    const Call call = calls_.back();
    lexer_.advance();
    Exponent exponent;
    if (read_integer_exponent(exponent.value) && token_.kind == Kind::Close) {
        if (text_[token_.begin] != call.closer) fail("mismatched");
        leave_frame(exponent);
        lexer_.advance();
    } else {
        const std::size_t end = lexer_.after_group(call.head.end - 1);
        if (!end) fail("power", call.head);
        drop_frame();
        frame_->term.factors.push_back({atom(call.head.begin, end), 1});
        lexer_.seek(end);
    }
    close_call();
    return false;
}

// Reads the rest of Mod(a, m).
bool Parser::finish_residue() {
    finish_argument();
    lexer_.advance();
    const std::size_t begin = token_.begin;
    for (std::size_t depth = 1; depth += (token_.kind == Kind::Open) - (token_.kind == Kind::Close);
         lexer_.advance()) {
        if (token_.kind == Kind::End) fail_unexpected("unexpected");
    }
    if (text_[token_.begin] != frame_->closer) fail("mismatched");
    program_.moduli.try_emplace(text_.substr(begin, token_.begin - begin), begin);
    lexer_.advance();
    close_call();
    return false;
}

// Makes the value of the call, whose last bracket has been read, a factor of the term around it.
void Parser::close_call() {
    const Call &call = calls_.back();
    if (eliminates(call.meaning) || call.meaning == Meaning::Determinant) {
        const Op op = call.meaning == Meaning::Determinant ? Op::Determinant
                      : call.meaning == Meaning::Resultant ? Op::Resultant
                                                           : Op::Discriminant;
        program_.steps.push_back({op, call.arguments, call.head.begin});
        ++frame_->stacked_factors;
    }
    calls_.pop_back();
    leave_frame();
}

// Reads on in \frac{a}{b}, where a part may also be one letter or digit, as in \frac12.
bool Parser::read_fraction_parts() {
    for (Call &call = calls_.back(); call.arguments < 2; ++call.arguments) {
        if (lexer_.spelling(token_) == "{") {
            lexer_.advance();
            open_argument();
            return true;
        }
        const char first = text_.data()[token_.begin];
        if (is_digit(first) || is_letter(first))
            token_.end = token_.begin + 1;
        else if (token_.kind != Kind::Name)
            fail("fraction");
        frame_->term.factors.push_back({atom(token_.begin, token_.end), call.arguments ? -1 : 1});
        lexer_.advance();
    }
    close_call();
    return false;
}

// In TeX's {a \over b}, the sum read so far turns out to be the first argument of a quotient.
void Parser::read_over() {
    if (frame_->is_argument) fail("unexpected");
    const std::size_t offset = frame_->offset;
    const char closer = frame_->closer;
    // The text as a whole keeps a frame around the quotient.
    for (std::size_t added = frames_.size() == 1 ? 0 : 1; added < 2; ++added) {
        enter_frame(offset, closer);
        frame_->first_step = frame_[-1].first_step;
        std::swap(frame_[-1], frame_[0]);
    }
    calls_.push_back({Meaning::Quotient, token_, closer});
    finish_argument();
    lexer_.advance();
    open_argument();
}

}  // namespace text
