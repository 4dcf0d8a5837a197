// Gathers terms into flat sums wherever that is cheap, and writes steps for the rest.
#include "parser_state.hpp"

namespace text {
namespace {

// Multiplying out (a + 1)*x*y copies terms. This many bytes of copying for each byte read is ample
// for collected forms, and keeps deep Horner forms from taking quadratic time here.
constexpr std::size_t COPYING_ALLOWANCE = 16;
// A lone product such as 2*x*(...) stays a product, unless its sum has at most this many bytes.
constexpr std::size_t SMALL_SUM = 256;
// Sums of fractions and matrices repeat their short sums. Longer ones are not compared.
constexpr std::size_t LONGEST_SHARED = 4096;

bool multiply(std::int64_t a, std::int64_t b, std::int64_t &product) {
    return !__builtin_mul_overflow(a, b, &product) &&
           product != std::numeric_limits<std::int64_t>::min();
}

void append_number(std::string &key, std::uint64_t value) {
    for (; value >= 128; value >>= 7)
        key += static_cast<char>(value | 128);
    key += static_cast<char>(value);
}

}  // namespace

void Parser::enter_frame(std::size_t offset, char closer) {
    if (frames_.size() > options_.nesting_limit) fail("nesting");
    frame_ = &frames_.emplace_back();
    frame_->offset = frame_->term.offset = offset;
    frame_->closer = closer;
    frame_->first_step = program_.steps.size();
}

// Makes the innermost sum a factor of the term around it, with the exponent given or that follows.
void Parser::leave_frame(std::optional<Exponent> given) {
    count_operand();
    const bool is_stacked = finish_sum();
    const std::size_t offset = frame_->offset;
    Frame *const inner = frame_--;
    const Exponent exponent = given ? *given : read_exponent();
    if (text_[offset] == '(' && is_root(exponent, offset)) {
        frame_ = inner;
        drop_frame();
        return frame_->term.factors.push_back({atom(offset, exponent.end), exponent.value});
    }
    FlatSum flat = std::move(inner->flat);
    frames_.pop_back();
    if (!is_stacked && exponent.is_integer()) {
        bool merged = false;
        if (flat.size() == 1 && may_copy(flat.bytes()))
            flat.for_each(scratch_,
                          [&] { merged = multiply_into(frame_->term, scratch_, exponent.value); });
        if (merged) return;
        if (exponent.value == 1 && !frame_->held) {
            frame_->held = std::move(flat);
            return;
        }
    }
    if (!is_stacked) stack(std::move(flat));
    raise(exponent, offset);
}

// Puts the innermost sum on the stack, as one entry.
void Parser::stack_frame() {
    if (!finish_sum()) stack(std::move(frame_->flat));
    frames_.pop_back();
    frame_ = frames_.empty() ? nullptr : &frames_.back();
}

// Forgets the innermost sum, which has turned out to be part of an atom.
void Parser::drop_frame() {
    program_.steps.resize(frame_->first_step);
    frames_.pop_back();
    frame_ = &frames_.back();
}

// Whether the sum went to the stack; if not, all of it is in `flat`.
bool Parser::finish_sum() {
    finish_term(!frame_->flat.size() && !frame_->stacked_terms);
    if (!frame_->stacked_terms) return false;
    const bool has_flat = frame_->flat.size();
    if (has_flat) stack(std::move(frame_->flat));
    combine(Op::Sum, frame_->stacked_terms + has_flat);
    return true;
}

void Parser::finish_compound_term(bool is_alone) {
    Frame &frame = *frame_;
    Term &term = frame.term;
    std::optional<FlatSum> held = std::exchange(frame.held, std::nullopt);
    const bool is_sign = !term.length && term.factors.empty();
    const bool is_one = is_sign && !term.negative;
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
        if (is_worth_it && may_copy(held->bytes() + 2 * held->size() * (term.factors.size() + 1))) {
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

// Multiplies `term` by a power of `base`, unless that would overflow or hide a division by zero.
bool Parser::multiply_into(Term &term, Term &base, std::int64_t power) {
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

void Parser::multiply_by_atom(std::size_t atom, std::size_t offset, const Exponent &exponent) {
    if (exponent.is_integer()) return frame_->term.factors.push_back({atom, exponent.value});
    Term base;
    base.offset = offset;
    base.factors.push_back({atom, 1});
    stack(base);
    raise(exponent, offset);
}

void Parser::digits_to_atom(Term &term) {
    term.factors.push_back({atom(term.offset, term.offset + term.length), 1});
    term.length = 0;
}

bool Parser::may_copy(std::size_t bytes) {
    if (copied_ + bytes > COPYING_ALLOWANCE * token_.begin) return false;
    copied_ += bytes;
    return true;
}

// The number of an equal leaf, or else the next one.
std::int64_t Parser::number_of(const FlatSum &flat) {
    const auto next = static_cast<std::int64_t>(program_.leaves.size());
    if (flat.bytes() > LONGEST_SHARED || (!next && token_.kind == Kind::End)) return next;
    key_.clear();
    flat.for_each(keyed_, [&] {
        append_number(key_, 2 * keyed_.length + keyed_.negative);
        append_number(key_, keyed_.factors.size());
        key_.append(text_.substr(keyed_.offset, keyed_.length));
        for (const auto [atom, exponent] : keyed_.factors) {
            append_number(key_, atom);
            append_number(key_, static_cast<std::uint64_t>(exponent) + 64);  // short if near zero
        }
    });
    return leaves_.try_emplace(key_, next).first->second;
}

void Parser::stack(FlatSum &&flat) {
    const std::int64_t number = number_of(flat);
    program_.steps.push_back({Op::Leaf, number});
    if (number == std::ssize(program_.leaves)) program_.leaves.push_back(std::move(flat));
}

void Parser::stack(const Term &term) {
    FlatSum flat;
    flat.append(term);
    stack(std::move(flat));
}

void Parser::combine(Op op, std::int64_t count) {
    if (count > 1) program_.steps.push_back({op, count});
}

// Counts the top of the stack, raised to the exponent, as a factor of the current term.
void Parser::raise(const Exponent &exponent, std::size_t offset) {
    const Op op = exponent.is_integer() ? Op::Power : Op::Raise;
    if (op == Op::Raise || exponent.value != 1)
        program_.steps.push_back({op, exponent.value, offset, exponent.begin, exponent.end});
    ++frame_->stacked_factors;
}

}  // namespace text
