#include "parser.hpp"

#include <charconv>
#include <limits>
#include <optional>
#include <utility>

namespace text {
namespace {

// Multiplying out (a + 1)*x*y copies terms. This many bytes of copying for each byte read is ample
// for collected forms, and keeps deep Horner forms from taking quadratic time here.
constexpr std::size_t COPYING_ALLOWANCE = 16;
// A lone product such as 2*x*(...) stays a product, unless its sum has at most this many bytes.
constexpr std::size_t SMALL_SUM = 256;
// Below this, one more digit cannot overflow an exponent.
constexpr std::int64_t PLAIN_EXPONENT_BOUND = std::int64_t{1} << 59;

bool multiply(std::int64_t a, std::int64_t b, std::int64_t &product) {
    return !__builtin_mul_overflow(a, b, &product) &&
           product != std::numeric_limits<std::int64_t>::min();
}

bool to_integer(std::string_view digits, std::int64_t &value) {
    if (digits.starts_with('+')) digits.remove_prefix(1);
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return error == std::errc() && end == digits.data() + digits.size() &&
           value != std::numeric_limits<std::int64_t>::min();
}

// `value` times the expression between `begin` and `end`, if there is one.
struct Exponent {
    std::int64_t value = 1;
    std::size_t begin = 0, end = 0;
    bool is_integer() const { return begin == end; }
};

// \frac{a}{b} is read as ({a}/{b}), with a Quotient frame for the outer brackets.
enum class Role { Bracket, Quotient, Numerator, Denominator };

// The sum being read inside one pair of brackets. What is not simple goes to the machine's stack.
struct Frame {
    Role role = Role::Bracket;
    std::size_t offset = 0;
    FlatSum flat;
    std::int64_t stacked_terms = 0;
    Term term;
    std::int64_t stacked_factors = 0;
    std::optional<FlatSum> held;  // a bracketed factor, to multiply out if the term has no other
    bool dividing = false;
};

class Parser {
  public:
    Parser(Program &program, std::size_t nesting_limit, const Poll &poll)
        : program_(program), text_(program.text), nesting_limit_(nesting_limit), poll_(poll) {}

    void run() {
        frame_ = &frames_.emplace_back();
        lexer_.seek(0);
        frame_->term.offset = token_.begin;
        do
            read_operand();
        while (read_operator());
        if (frames_.size() > 1) fail_unclosed();
        if (!finish_sum()) stack(std::move(frame_->flat));
    }

  private:
    [[noreturn]] void fail(const char *problem) const {
        throw ParseError{problem, token_.begin, token_.end};
    }

    [[noreturn]] void fail_unclosed() const {
        throw ParseError{"unclosed", frame_->offset, frame_->offset + 1};
    }

    [[noreturn]] void fail_no_operand() const {
        if (token_.kind == Kind::End && frames_.size() > 1) fail_unclosed();
        fail(token_.kind == Kind::Invalid ? "character" : "operand");
    }

    void doubt(std::string_view what) { program_.doubts.try_emplace(what, token_.begin); }

    // Reads signs and opening brackets, then one number or name with its exponent.
    void read_operand() {
        for (;; lexer_.advance()) {
            if (++operands_ % POLL_INTERVAL == 0) poll_();
            switch (token_.kind) {
            case Kind::Name:
                if (frame_->dividing || !read_plain_monomial()) read_name();
                return;
            case Kind::Integer:
            case Kind::Decimal:
                return read_number();
            case Kind::Minus:
            case Kind::Plus:
                frame_->term.negative ^= token_.kind == Kind::Minus;
                break;
            case Kind::Open:
                open(Role::Bracket);
                break;
            case Kind::Fraction:
                open(Role::Quotient);
                lexer_.advance();
                open(Role::Numerator);
                break;
            default:
                fail_no_operand();
            }
        }
    }

    // Reads closing brackets, then the operator before the next operand; false at the end.
    bool read_operator() {
        for (;;) {
            const bool after_divisor = std::exchange(frame_->dividing, false);
            switch (token_.kind) {
            case Kind::Divide:
                frame_->dividing = true;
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
            case Kind::Close:
                if (close()) break;
                return true;
            case Kind::Integer:
            case Kind::Decimal:
            case Kind::Name:
            case Kind::Open:
            case Kind::Fraction:
                check_juxtaposition(after_divisor);
                return true;
            default:
                read_ending();
                return false;
            }
        }
    }

    // Two operands side by side are a product, except in "1 000", "x 2", "x^2_1" and the like.
    void check_juxtaposition(bool after_divisor) {
        const char before = text_[token_.begin - 1];
        const bool is_number = token_.kind == Kind::Integer || token_.kind == Kind::Decimal;
        if (is_number && before != ')' && !text_.substr(token_.end).starts_with("^("))
            fail("operator");
        if (text_[token_.begin] == '_') fail("subscript");
        if (token_.starts_line)
            doubt(frames_.size() == 1 ? "new line" : "wrapped product");
        else if (before == '\t' || (before == ' ' && text_[token_.begin - 2] == ' '))
            doubt("gap");
        if (token_.begin == number_end_ && token_.kind == Kind::Name) check_number_suffix();
        // Everyone reads 1/2x as half of x, and Mathematica, with its spaces, a/b c as a*c/b.
        const Term &term = frame_->term;
        const bool is_coefficient = term.factors.size() == 1 && !frame_->held &&
                                    !frame_->stacked_factors &&
                                    is_digit(program_.atoms[term.factors[0].atom].spelling[0]);
        if (after_divisor && before != ' ' && !is_coefficient) doubt("divisor");
    }

    // A name directly after a number may be part of it, as in 0x1f and Fortran's 1.5d-3.
    void check_number_suffix() {
        const char *const name = text_.data() + token_.begin;
        const auto digits = text_.substr(number_begin_, number_end_ - number_begin_);
        const char letter = name[0] | 32, next = name[1] | 32;
        const bool has_digit = is_digit(name[1]) || (letter == 'x' && next >= 'a' && next <= 'f');
        if (digits == "0" && has_digit && (letter == 'x' || letter == 'b' || letter == 'o'))
            throw ParseError{"radix", number_begin_, token_.end};
        if (letter == 'd' && is_digit(name[1 + (name[1] == '+' || name[1] == '-')]) &&
            digits.find('.') != NOWHERE)
            doubt("fortran");
    }

    // Allows "= 0" and a terminator.
    void read_ending() {
        if (token_.kind == Kind::Equals ||
            (token_.kind == Kind::Assign && lexer_.spelling(token_) == "=")) {
            const Token sign = token_;
            lexer_.advance();
            const bool is_zero = lexer_.spelling(token_) == "0";
            lexer_.advance();
            if (!is_zero || (token_.kind != Kind::End && token_.kind != Kind::Terminator))
                throw ParseError{"equation", sign.begin, sign.end};
            doubt("equation");
        }
        if (token_.kind == Kind::Terminator) lexer_.advance();
        if (token_.kind != Kind::End)
            fail(token_.kind == Kind::Invalid ? "character" : "unexpected");
    }

    // A shortcut, byte by byte, over factors such as x^2*m[1]*y**3, which is what most of a large
    // file is. It takes a factor only if it sees what follows: a plus or minus, when it returns
    // true, or a further name. Otherwise it stops at that factor, for `read_name`.
    bool read_plain_monomial() {
        const char *const data = text_.data();
        const char *start = data + token_.begin;
        while (is_letter(*start) || is_greek(start)) {
            const char *at = start;
            std::uint64_t key = 1;
            const auto take = [&] { key = AtomIndex::packed(key, *at++); };
            while (is_greek(at))
                take(), take();
            while (is_word(*at))
                take();
            if (*at == '[') {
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
            if (!continues && (*at == '*' || (*next != '+' && *next != '-'))) break;
            frame_->term.factors.push_back({atoms_.find(name, start - data, key), exponent});
            if (!continues) {
                lexer_.seek(next - data);
                return true;
            }
            if (++operands_ % POLL_INTERVAL == 0) poll_();
            // What starts with a letter is a name, so `read_name` can take over at any point.
            start = next;
        }
        if (start != data + token_.begin) lexer_.seek(start - data);
        return false;
    }

    void read_name() {
        const std::size_t begin = token_.begin,
                          end = token_.end + (text_.data()[token_.end] == '(');
        const std::size_t atom = atoms_.find({text_.data() + begin, end - begin}, begin);
        lexer_.advance();
        const Exponent exponent = read_exponent();
        if (exponent.is_integer()) return frame_->term.factors.push_back({atom, exponent.value});
        Term base;
        base.offset = begin;
        base.factors.push_back({atom, 1});
        stack(base);
        raise(exponent, begin);
    }

    void read_number() {
        const Token number = token_;
        number_begin_ = number.begin;
        number_end_ = number.end;
        Term &base = number_;
        base.offset = number.begin;
        base.length = number.end - number.begin;
        base.factors.clear();
        if (number.kind == Kind::Decimal) split_decimal(base);
        if (base.length > LONGEST_LITERAL) digits_to_atom(base);
        lexer_.advance();
        const Exponent exponent = read_exponent();
        if (exponent.is_integer() && multiply_into(frame_->term, base, exponent.value)) return;
        if (number.kind == Kind::Integer && is_ratio(exponent)) {  // 2^(1/3) may name a generator
            const auto radical = text_.substr(number.begin, exponent.end - number.begin);
            return frame_->term.factors.push_back(
                {atoms_.find(radical, number.begin), exponent.value});
        }
        stack(base);
        raise(exponent, number.begin);
    }

    bool is_ratio(const Exponent &exponent) const {
        const auto inside = text_.substr(exponent.begin, exponent.end - exponent.begin);
        const std::size_t slash = inside.find('/');
        std::int64_t part;
        return slash != NOWHERE && inside.front() == '(' && inside.back() == ')' &&
               to_integer(inside.substr(1, slash - 1), part) &&
               to_integer(inside.substr(slash + 1, inside.size() - slash - 2), part);
    }

    // Leaves the digits of 1.25e-3 in the term, and gives it a power of ten.
    void split_decimal(Term &term) {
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
            term.factors.push_back(
                {tens.atom, -static_cast<std::int64_t>(term.length - point - 1)});
    }

    void digits_to_atom(Term &term) {
        term.factors.push_back(
            {atoms_.find(text_.substr(term.offset, term.length), term.offset), 1});
        term.length = 0;
    }

    // Multiplies `term` by a power of `base`, unless that would overflow or hide a division by
    // zero.
    bool multiply_into(Term &term, Term &base, std::int64_t power) {
        std::int64_t product;
        for (const Factor &factor : base.factors)
            if (!multiply(factor.exponent, power, product) || (factor.exponent < 0 && power <= 0))
                return false;
        if (base.length == 1 && text_[base.offset] == '1') base.length = 0;
        if (base.length && (term.length || power != 1)) digits_to_atom(base);
        if (base.length) {
            term.offset = base.offset;
            term.length = base.length;
        }
        term.negative ^= base.negative && power % 2;
        for (const Factor &factor : base.factors)
            term.factors.push_back({factor.atom, factor.exponent * power});
        return true;
    }

    // The exponent that follows, or 1; negated in a divisor.
    [[gnu::always_inline]] Exponent read_exponent() {
        Exponent exponent;
        if (token_.kind == Kind::Power) {
            lexer_.advance();
            const Token start = token_;
            if (!read_integer_exponent(exponent.value) || token_.kind == Kind::Power) {
                token_ = start;
                exponent = {1, start.begin, skip_exponent()};
            }
        } else if (token_.kind == Kind::Superscript) {
            exponent.value = read_superscripts();
        }
        if (frame_->dividing) exponent.value = -exponent.value;
        return exponent;
    }

    // 2, -2, (2), {-2} and the like.
    [[gnu::always_inline]] bool read_integer_exponent(std::int64_t &value) {
        const char closer = token_.kind == Kind::Open ? closer_of(text_[token_.end - 1]) : 0;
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

    // Passes over any other exponent, which Python reads apart, over the rationals. Returns its
    // end.
    std::size_t skip_exponent() {
        for (;; lexer_.advance()) {
            while (token_.kind == Kind::Plus || token_.kind == Kind::Minus)
                lexer_.advance();
            const Token first = token_;
            if (first.kind == Kind::Open) {
                for (std::size_t depth = 1; depth;
                     depth += (token_.kind == Kind::Open) - (token_.kind == Kind::Close)) {
                    lexer_.advance();
                    if (token_.kind == Kind::End)
                        throw ParseError{"unclosed", first.begin, first.end};
                }
            } else if (first.kind != Kind::Integer && first.kind != Kind::Decimal &&
                       first.kind != Kind::Name) {
                fail_no_operand();
            }
            if (first.kind == Kind::Decimal &&
                lexer_.spelling(first).find_first_of("eE") != NOWHERE)
                doubt("scientific");
            const std::size_t end = token_.end;
            lexer_.advance();
            if (token_.kind != Kind::Power) return end;
        }
    }

    std::int64_t read_superscripts() {
        std::string plain;
        for (const char *at = text_.data() + token_.begin; char c = read_superscript(at);)
            plain += c;
        std::int64_t value;
        const bool is_integer = is_digit(plain.back()) && plain.find_first_of("+-", 1) == NOWHERE;
        if (!is_integer || !to_integer(plain, value)) fail(is_integer ? "exponent" : "unexpected");
        lexer_.advance();
        return value;
    }

    void open(Role role) {
        const bool needs_brace = role == Role::Numerator || role == Role::Denominator;
        if (needs_brace && lexer_.spelling(token_) != "{") fail("fraction");
        if (frames_.size() > nesting_limit_) fail("nesting");
        frame_ = &frames_.emplace_back();
        frame_->role = role;
        frame_->offset = frame_->term.offset =
            role == Role::Quotient ? token_.begin : token_.end - 1;
    }

    // Closes a bracket; false if that opens the denominator of a \frac.
    bool close() {
        if (frames_.size() == 1) fail("unopened");
        if (text_[token_.begin] != closer_of(text_[frame_->offset])) fail("mismatched");
        const Role role = frame_->role;
        lexer_.advance();
        leave_frame();
        if (role == Role::Denominator) leave_frame();
        if (role != Role::Numerator) return true;
        frame_->dividing = true;
        open(Role::Denominator);
        lexer_.advance();
        return false;
    }

    // Makes the innermost sum, with its exponent, a factor of the term around it.
    void leave_frame() {
        if (++operands_ % POLL_INTERVAL == 0) poll_();
        const bool is_stacked = finish_sum();
        FlatSum flat = std::move(frame_->flat);
        const Role role = frame_->role;
        const std::size_t offset = frame_->offset;
        frames_.pop_back();
        frame_ = &frames_.back();
        const bool in_fraction = role == Role::Numerator || role == Role::Denominator;
        const Exponent exponent =
            in_fraction ? Exponent{role == Role::Numerator ? 1 : -1} : read_exponent();
        if (!is_stacked && exponent.is_integer()) {
            bool merged = false;
            if (flat.size() == 1 && may_copy(flat.bytes()))
                flat.for_each(scratch_, [&] {
                    merged = multiply_into(frame_->term, scratch_, exponent.value);
                });
            if (merged) return;
            if (exponent.value == 1 && !frame_->held) {
                frame_->held = std::move(flat);
                return;
            }
        }
        if (!is_stacked) stack(std::move(flat));
        raise(exponent, offset);
    }

    bool may_copy(std::size_t bytes) {
        if (copied_ + bytes > COPYING_ALLOWANCE * token_.begin) return false;
        copied_ += bytes;
        return true;
    }

    // Whether the sum went to the stack; if not, all of it is in `flat`.
    bool finish_sum() {
        finish_term(!frame_->flat.size() && !frame_->stacked_terms);
        if (!frame_->stacked_terms) return false;
        const bool has_flat = frame_->flat.size();
        if (has_flat) stack(std::move(frame_->flat));
        combine(Op::Sum, frame_->stacked_terms + has_flat);
        return true;
    }

    void finish_term(bool is_alone) {
        Frame &frame = *frame_;
        Term &term = frame.term;
        if (!frame.held && !frame.stacked_factors)
            frame.flat.append(term);
        else
            finish_compound_term(is_alone);
        term.negative = false;
        term.length = 0;
        term.factors.clear();
    }

    void finish_compound_term(bool is_alone) {
        Frame &frame = *frame_;
        Term &term = frame.term;
        std::optional<FlatSum> held = std::exchange(frame.held, std::nullopt);
        const bool is_sign = !term.length && term.factors.empty(),
                   is_one = is_sign && !term.negative;
        if (is_one && !held && frame.stacked_factors == 1 && program_.steps.back().op == Op::Sum) {
            frame.stacked_factors = 0;  // (a + b) + c is one sum
            frame.stacked_terms += program_.steps.back().value;
            return program_.steps.pop_back();
        }
        if (!frame.stacked_factors) {
            if (is_sign) {
                if (term.negative) held->negate();
                return frame.flat.absorb(std::move(*held), scratch_);
            }
            const bool is_worth_it = !is_alone || held->bytes() <= SMALL_SUM;
            if (is_worth_it &&
                may_copy(held->bytes() + 2 * held->size() * (term.factors.size() + 1))) {
                return held->for_each(scratch_, [&] {
                    multiply_into(scratch_, term, 1);
                    frame.flat.append(scratch_);
                });
            }
        }
        if (held) stack(std::move(*held));
        if (!is_one) stack(term);
        combine(Op::Product, std::exchange(frame.stacked_factors, 0) + held.has_value() + !is_one);
        ++frame.stacked_terms;
    }

    void stack(FlatSum &&flat) {
        program_.steps.push_back({Op::Leaf, static_cast<std::int64_t>(program_.leaves.size())});
        program_.leaves.push_back(std::move(flat));
    }

    void stack(const Term &term) {
        FlatSum flat;
        flat.append(term);
        stack(std::move(flat));
    }

    void combine(Op op, std::int64_t count) {
        if (count > 1) program_.steps.push_back({op, count});
    }

    // Counts the top of the stack, raised to the exponent, as a factor of the current term.
    void raise(const Exponent &exponent, std::size_t offset) {
        const Op op = exponent.is_integer() ? Op::Power : Op::Raise;
        if (op == Op::Raise || exponent.value != 1)
            program_.steps.push_back({op, exponent.value, offset, exponent.begin, exponent.end});
        ++frame_->stacked_factors;
    }

    Program &program_;
    const std::string_view text_;
    const std::size_t nesting_limit_;
    const Poll &poll_;
    Lexer lexer_{text_};
    Token &token_ = lexer_.token;
    AtomIndex atoms_{program_.atoms, text_.size()};
    std::vector<Frame> frames_;
    Frame *frame_ = nullptr;
    Term number_, scratch_;
    std::size_t number_begin_ = 0, number_end_ = 0;  // of the last number read
    std::size_t operands_ = 0, copied_ = 0;
};

}  // namespace

Program parse(std::string_view text, std::size_t nesting_limit, const Poll &poll) {
    Program program;
    program.text = text;
    Parser(program, nesting_limit, poll).run();
    return program;
}

}  // namespace text
