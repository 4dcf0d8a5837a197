// The grammar: operands, operators and brackets.
#include "parser_state.hpp"

namespace text {
namespace {

// Below this, one more digit cannot overflow an exponent.
constexpr std::int64_t PLAIN_EXPONENT_BOUND = std::int64_t{1} << 59;

}  // namespace

Program parse(std::string_view text, const Options &options, const Poll &poll) {
    Program program;
    program.text = text;
    Parser(program, options, poll).run();
    return program;
}

void Parser::run() {
    lexer_.seek(0);
    enter_frame(token_.begin, 0);
    if (options_.is_matrix) open_bare_matrix();
    do
        read_operand();
    while (read_operator());
    read_ending();
    stack_frame();
}

// Reads signs and opening brackets, then one number or name with its exponent.
void Parser::read_operand() {
    for (;;) {
        count_operand();
        switch (token_.kind) {
        case Kind::Name: {
            const std::size_t begin = token_.begin;
            if (!frame_->dividing && begin != last_number_.end && read_plain_monomial()) return;
            if (token_.begin != begin) break;
            take_whole_call();
            return read_name();
        }
        case Kind::Integer:
        case Kind::Decimal:
            return read_number();
        case Kind::Minus:
            if (token_.begin > 1 && starts_with(&text_[token_.begin - 2], " --")) doubt("dashes");
            frame_->term.negative = !frame_->term.negative;
            [[fallthrough]];
        case Kind::Plus:
            lexer_.advance();
            break;
        case Kind::Open:
            if (token_.end > token_.begin + 1 && take_whole_call()) return read_name();
            open_bracket();
            break;
        case Kind::Fraction:
            open_call(Meaning::Quotient, '}');
            if (!read_fraction_parts()) return;
            break;
        default:
            fail_unexpected("operand");
        }
    }
}

// Reads closing brackets, then the operator before the next operand; false at the end.
bool Parser::read_operator() {
    for (;;) {
        const bool after_divisor = std::exchange(frame_->dividing, false);
        switch (token_.kind) {
        case Kind::Divide:
            frame_->dividing = true;
            if (lexer_.spelling(token_) == "//" &&
                !(is_digit(text_[token_.begin - 1]) && is_digit(text_.data()[token_.end])))
                doubt("slashes");
            [[fallthrough]];
        case Kind::Times:
            lexer_.advance();
            return true;
        case Kind::Plus:
        case Kind::Minus:
            finish_term(false);
            frame_->term.offset = token_.begin;
            frame_->term.negative = token_.kind == Kind::Minus;
            lexer_.advance();
            return true;
        case Kind::Integer:
        case Kind::Decimal:
        case Kind::Name:
        case Kind::Open:
        case Kind::Fraction:
            check_juxtaposition(after_divisor);
            return true;
        case Kind::Over:
            read_over();
            return true;
        default:
            if (frame_->is_argument) {
                if (read_separator()) return true;
            } else if (token_.kind == Kind::Close) {
                close_bracket();
            } else {
                return false;
            }
        }
    }
}

// A shortcut, byte by byte, over factors such as x^2*m[1]*y**3, which is what most of a large
// file is. It takes a factor only if it sees what follows: the end of the term, when it returns
// true, or a further name. Otherwise it stops at that factor.
bool Parser::read_plain_monomial() {
    const char *const data = text_.data();
    const char *start = data + token_.begin;
    while (is_letter(*start) || is_greek(start)) {
        const char *at = start;
        std::uint64_t key = 1;
        const auto take = [&] { key = AtomIndex::packed(key, *at++); };
        while (is_greek(at)) {
            take();
            take();
        }
        while (is_word(*at))
            take();
        if (*at == '[') {
            if (find_function({start, at + 1})) break;
            do
                take();
            while (is_digit(*at) || *at == ',');
            if (*at != ']') break;
            take();
        }
        const std::string_view name(start, at);
        std::int64_t exponent = 1;
        if (*at == '^' || (*at == '*' && at[1] == '*')) {
            at += *at == '^' ? 1 : 2;
            if (!is_digit(*at)) break;
            for (exponent = 0; is_digit(*at) && exponent < PLAIN_EXPONENT_BOUND;)
                exponent = 10 * exponent + (*at++ - '0');
        }
        const char *const next = at + (*at == '*' || *at == ' ');
        const bool continues = next != at && (is_letter(*next) || is_greek(next));
        if (!continues && (*at == '*' || (*next != '+' && *next != '-' && *next != ')'))) break;
        frame_->term.factors.push_back({atoms_.find(name, start - data, key), exponent});
        if (!continues) {
            lexer_.seek(next - data);
            return true;
        }
        count_operand();
        start = next;
    }
    if (start != data + token_.begin) lexer_.seek(start - data);
    return false;
}

void Parser::read_name() {
    const Token name = last_name_ = token_;
    auto spelling = text_.substr(name.begin, name.end - name.begin);
    if (text_.data()[name.end] == '(') spelling = {spelling.data(), spelling.size() + 1};
    // The i of 2i gets an atom of its own, since it may be the imaginary unit.
    if (name.begin == last_number_.end && name.begin) {
        for (const std::string_view imaginary : {"1i", "1j", "1im"})
            if (spelling == imaginary.substr(1)) spelling = imaginary;
    }
    lexer_.advance();
    const bool has_caret = token_.kind == Kind::Power && text_[token_.begin] == '^';
    const Exponent exponent = read_exponent();
    if (has_caret && text_.data()[token_.begin] == '_') {  // m^{2}_{t}; Python drops the exponent
        const std::size_t end = lexer_.after_suffixes(token_.begin);
        if (end == token_.begin || !exponent.is_integer()) fail("subscript");
        spelling = text_.substr(name.begin, end - name.begin);
        lexer_.seek(end);
    }
    multiply_by_atom(atoms_.find(spelling, name.begin), name.begin, exponent);
}

void Parser::read_number() {
    const Token number = last_number_ = token_;
    Term &base = number_;
    base.offset = number.begin;
    base.length = number.end - number.begin;
    base.factors.clear();
    if (number.kind == Kind::Decimal) split_decimal(base);
    if (base.length > LONGEST_LITERAL) digits_to_atom(base);
    lexer_.advance();
    if (token_.kind == Kind::Times && base.length > 1 && base.factors.empty() &&
        !frame_->term.length && !frame_->dividing) {  // a coefficient, and the usual case by far
        frame_->term.offset = base.offset;
        frame_->term.length = base.length;
        return;
    }
    const Exponent exponent = read_exponent();
    if (exponent.is_integer() && multiply_into(frame_->term, base, exponent.value)) return;
    if (is_root(exponent, number.begin))
        return frame_->term.factors.push_back({atom(number.begin, exponent.end), exponent.value});
    stack(base);
    raise(exponent, number.begin);
}

// Leaves the digits of 1.25e-3 in the term, and gives it a power of ten.
void Parser::split_decimal(Term &term) {
    const auto spelling = text_.substr(term.offset, term.length);
    const std::size_t marker = spelling.find_first_of("eE*"), point = spelling.find('.');
    std::int64_t power = 0;
    if (marker != NOWHERE) {
        if (!to_integer(spelling.substr(marker + (spelling[marker] == '*' ? 2 : 1)), power))
            fail("exponent");
        if (spelling[marker] != '*') doubt("scientific");
        term.length = marker;
    }
    const Factor tens{atoms_.find("10", term.offset), power};
    if (power) term.factors.push_back(tens);
    if (point != NOWHERE)
        term.factors.push_back({tens.atom, -static_cast<std::int64_t>(term.length - point - 1)});
}

void Parser::open_bracket() {
    const char closer = closer_of(text_[token_.end - 1]);
    const Function *function = find_function(lexer_.spelling(token_));
    if (function && function->meaning != Meaning::Same) {
        open_call(function->meaning, closer);
        return open_argument();
    }
    enter_frame(token_.end - 1, closer);
    if (function)
        frame_->head = token_.begin;
    else if (token_.begin == last_name_.end && token_.begin)
        frame_->head = last_name_.begin;
    lexer_.advance();
}

void Parser::close_bracket() {
    if (frames_.size() == 1) fail("unopened");
    if (text_[token_.begin] != frame_->closer) fail("mismatched");
    lexer_.advance();
    leave_frame();
}

// Allows "= 0" and a terminator.
void Parser::read_ending() {
    if (frames_.size() > 1) fail_unexpected("unexpected");
    if (token_.kind == Kind::Equals || lexer_.spelling(token_) == "=") {
        const Token sign = token_;
        lexer_.advance();
        const bool is_zero = lexer_.spelling(token_) == "0";
        lexer_.advance();
        if (!is_zero || (token_.kind != Kind::End && token_.kind != Kind::Terminator))
            fail("equation", sign);
        doubt("equation");
    }
    if (token_.kind == Kind::Terminator) lexer_.advance();
    if (token_.kind != Kind::End) fail_unexpected("unexpected");
}

// Two operands side by side are a product, except in "1 000", "x 2", "2_1" and the like.
void Parser::check_juxtaposition(bool after_divisor) {
    const char before = text_[token_.begin - 1];
    const bool is_number = token_.kind == Kind::Integer || token_.kind == Kind::Decimal;
    if (is_number && before != ')' && !text_.substr(token_.end).starts_with("^("))
        fail(token_.starts_line ? "broken" : "operator");
    if (text_[token_.begin] == '_') fail("subscript");
    if (token_.starts_line)
        doubt(frames_.size() == 1 ? "new line" : "wrapped product");
    else if (before == '\t' || (before == ' ' && text_[token_.begin - 2] == ' '))
        doubt("gap");
    if (token_.begin == last_number_.end && token_.kind == Kind::Name) check_number_suffix();
    // Everyone reads 1/2x as half of x, and Mathematica, with its spaces, a/b c as a*c/b.
    const Term &term = frame_->term;
    const bool is_coefficient = term.factors.size() == 1 && !frame_->held &&
                                !frame_->stacked_factors &&
                                is_digit(program_.atoms[term.factors[0].atom].spelling[0]);
    if (after_divisor && before != ' ' && !is_coefficient) doubt("divisor");
}

// A name directly after a number may be part of it, as in 0x1f and Fortran's 1.5d-3.
void Parser::check_number_suffix() {
    const char *const name = text_.data() + token_.begin;
    const auto digits = lexer_.spelling(last_number_);
    const char letter = name[0] | 32, next = name[1] | 32;
    const bool has_digit = is_digit(name[1]) || (letter == 'x' && next >= 'a' && next <= 'f');
    if (digits == "0" && has_digit && (letter == 'x' || letter == 'b' || letter == 'o'))
        throw ParseError{"radix", last_number_.begin, token_.end};
    if (letter == 'd' && is_digit(name[1 + (name[1] == '+' || name[1] == '-')]) &&
        digits.find('.') != NOWHERE)
        doubt("fortran");
}

// Blames what most likely caused a token to be out of place.
void Parser::fail_unexpected(const char *problem) const {
    const Frame &bracket = frame_[-frame_->is_argument];
    if (token_.kind == Kind::End && bracket.closer)
        throw ParseError{"unclosed", bracket.offset, bracket.offset + 1};
    if (token_.kind == Kind::Invalid) fail("character");
    const bool is_empty = token_.kind == Kind::Close && token_.begin == bracket.offset + 1;
    if (token_.kind == Kind::Comma || token_.kind == Kind::Assign || is_empty) {
        for (auto frame = frames_.rbegin(); frame != frames_.rend(); ++frame) {
            if (frame->head == NOWHERE) continue;
            const auto head = text_.substr(frame->head, frame->offset + 1 - frame->head);
            if (!find_function(head)) throw ParseError{"call", frame->head, frame->offset};
            if (token_.kind == Kind::Comma && &*frame == frame_) fail("options");
        }
    }
    fail(problem);
}

}  // namespace text
