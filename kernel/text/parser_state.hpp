// The parser's state. Its methods are spread over the files named below, one for each job.
#pragma once

#include <charconv>
#include <limits>
#include <optional>
#include <utility>

#include "parser.hpp"

namespace text {

inline bool to_integer(std::string_view digits, std::int64_t &value) {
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

// The sum being read inside one pair of brackets. What is not simple goes to the machine's stack.
struct Frame {
    std::size_t offset = 0;
    char closer = 0;             // 0 for the end of the text
    std::size_t head = NOWHERE;  // where a name directly before the bracket starts
    bool is_argument = false;    // of the innermost Call
    std::size_t first_step = 0;

    FlatSum flat;
    std::int64_t stacked_terms = 0;
    Term term;
    std::int64_t stacked_factors = 0;
    std::optional<FlatSum> held;  // a bracketed factor, to multiply out if the term has no other
    bool dividing = false;
};

// A call of a known function. It has a frame for its value, and in that one for each argument.
struct Call {
    Meaning meaning;
    Token head;
    char closer;
    std::int64_t arguments = 0;  // those that are finished

    // For a determinant.
    std::string lists = {};       // the closers of the lists that are open
    std::size_t entry_depth = 0;  // how many of them stand around each entry
    std::int64_t rows = 0, width = 0, in_row = 0, stated_order = 0;
};

class Parser {
  public:
    Parser(Program &program, const Options &options, const Poll &poll)
        : program_(program), text_(program.text), options_(options), poll_(poll) {}

    void run();

  private:
    [[noreturn]] void fail(const char *problem) const { fail(problem, token_); }
    [[noreturn]] static void fail(const char *problem, const Token &at) {
        throw ParseError{problem, at.begin, at.end};
    }
    void doubt(std::string_view what) { program_.doubts.try_emplace(what, token_.begin); }
    void count_operand() {
        if (++operands_ % POLL_INTERVAL == 0) poll_();
    }
    std::size_t atom(std::size_t begin, std::size_t end) {
        return atoms_.find({text_.data() + begin, end - begin}, begin);
    }

    // parser.cpp: the grammar
    void read_operand();
    bool read_operator();
    bool read_plain_monomial();
    void read_name();
    void read_number();
    void split_decimal(Term &term);
    void open_bracket();
    void close_bracket();
    void read_ending();
    void check_juxtaposition(bool after_divisor);
    void check_number_suffix();
    [[noreturn]] void fail_unexpected(const char *problem) const;

    // parser_exponents.cpp
    Exponent read_exponent() {  // the one that follows, or 1; negated in a divisor
        Exponent exponent;
        if (token_.kind == Kind::Power || token_.kind == Kind::Superscript)
            exponent = read_written_exponent();
        if (frame_->dividing) exponent.value = -exponent.value;
        return exponent;
    }
    Exponent read_written_exponent();
    bool read_integer_exponent(std::int64_t &value);
    std::size_t skip_exponent();
    std::int64_t read_superscripts();
    bool is_root(const Exponent &exponent, std::size_t base) const;

    // parser_calls.cpp; a bool says whether an operand must follow
    bool take_whole_call();
    void open_call(Meaning meaning, char closer);
    void open_argument();
    bool read_separator();
    void finish_argument();
    bool finish_power();
    bool finish_residue();
    void close_call();
    bool read_fraction_parts();
    void read_over();

    // parser_matrices.cpp
    void open_bare_matrix();
    void open_rows();
    bool finish_entry();
    void finish_row();

    // parser_sums.cpp: from terms to flat sums and steps
    void enter_frame(std::size_t offset, char closer);
    void leave_frame(std::optional<Exponent> exponent = {});
    void stack_frame();
    void drop_frame();
    void finish_term(bool is_alone) {
        Term &term = frame_->term;
        if (!frame_->held && !frame_->stacked_factors)
            frame_->flat.append(term);
        else
            finish_compound_term(is_alone);
        term.negative = false;
        term.length = 0;
        term.factors.clear();
    }
    void finish_compound_term(bool is_alone);
    bool finish_sum();
    bool multiply_into(Term &term, Term &base, std::int64_t power);
    void multiply_by_atom(std::size_t atom, std::size_t offset, const Exponent &exponent);
    void digits_to_atom(Term &term);
    bool may_copy(std::size_t bytes);
    std::int64_t number_of(const FlatSum &flat);
    void stack(FlatSum &&flat);
    void stack(const Term &term);
    void combine(Op op, std::int64_t count);
    void raise(const Exponent &exponent, std::size_t offset);

    Program &program_;
    const std::string_view text_;
    const Options &options_;
    const Poll &poll_;
    Lexer lexer_{text_};
    Token &token_ = lexer_.token;
    AtomIndex atoms_{program_.atoms, text_.size()};
    std::vector<Frame> frames_;
    Frame *frame_ = nullptr;
    std::vector<Call> calls_;
    std::unordered_map<std::string, std::int64_t> leaves_;  // the number of each short one
    std::string key_;
    Term number_, scratch_, keyed_;
    Token last_number_, last_name_;
    std::size_t operands_ = 0, copied_ = 0;
};

}  // namespace text
