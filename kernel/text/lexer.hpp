// Cuts UTF-8 text into tokens, whichever system wrote it.
#pragma once

#include <functional>

#include "spellings.hpp"

namespace text {

// Called every few milliseconds of work; it throws to stop the work.
using Poll = std::function<void()>;
constexpr std::size_t POLL_INTERVAL = 1 << 14;
// No index or quoted name is longer; the bound keeps an unclosed one from being searched for ever.
constexpr std::size_t LONGEST_GROUP = 1024;

struct Token {
    Kind kind = Kind::End;
    bool starts_line = false;
    std::size_t begin = 0, end = 0;
};

class Lexer {
  public:
    // A NUL byte must follow the text, so that looking ahead needs no bounds check.
    explicit Lexer(std::string_view text) : text_(text), data_(text.data()) {}

    Token token;

    std::string_view spelling(const Token &of) const {
        return {data_ + of.begin, of.end - of.begin};
    }

    void seek(std::size_t offset) {
        token.end = offset;
        advance();
    }

    Token peek() const {
        Lexer ahead = *this;
        ahead.advance();
        return ahead.token;
    }

    // The tokens that make up nearly all of a large file are read here, the rest out of line.
    [[gnu::always_inline]] void advance() {
        std::size_t at = token.end;
        at += data_[at] == ' ';
        token.begin = at;
        token.starts_line = false;
        const char c = data_[at++];
        if (is_letter(c)) {
            while (is_word(data_[at]))
                ++at;
            if (ends_operand(data_[at])) return found(Kind::Name, at);
        } else if (is_digit(c)) {
            while (is_digit(data_[at]))
                ++at;
            if (ends_operand(data_[at]) && (data_[at] != '*' || data_[at + 1] != '^'))
                return found(Kind::Integer, at);
        } else if (c == '*') {
            if (data_[at] == '*') return found(Kind::Power, at + 1);
            return found(Kind::Times, at);
        } else if (c == '^') {
            return found(Kind::Power, at);
        } else if (c == '+') {
            return found(Kind::Plus, at);
        } else if (c == ')') {
            return found(Kind::Close, at);
        } else if (c == '-' || c == '(') {
            if (!may_join_sign(data_[at])) return found(c == '-' ? Kind::Minus : Kind::Open, at);
        }
        advance_generally();
    }

    // Past the bracket that closes the one at `at`, or 0 if there is none within `longest` bytes.
    std::size_t after_group(std::size_t at, std::size_t longest = LONGEST_GROUP) const;
    // Past an index such as (1) or (1, 2), or 0.
    std::size_t after_integer_index(std::size_t at) const;
    // Past any indices, subscripts and primes.
    std::size_t after_suffixes(std::size_t at) const;

  private:
    static bool ends_operand(char c) {
        return (c == '*') | (c == '^') | (c == ' ') | (c == '+') | (c == '-') | (c == '/') |
               (c == ')') | (c == ',') | (c == '\0');
    }
    // As in ->, -- and (*.
    static bool may_join_sign(char c) { return (c == '>') | (c == '-') | (c == '*'); }
    void found(Kind kind, std::size_t end) {
        token.kind = kind;
        token.end = end;
    }
    bool has(std::size_t at, std::string_view word) const { return starts_with(data_ + at, word); }
    template <class Test> std::size_t after_all(std::size_t at, Test test) const {
        while (test(data_[at]))
            ++at;
        return at;
    }
    std::size_t after_letters(std::size_t at) const { return after_all(at, is_letter); }
    std::size_t after_digits(std::size_t at) const { return after_all(at, is_digit); }

    // lexer.cpp
    void advance_generally();
    bool read_sign(std::size_t at);
    void read_number(std::size_t at);
    void read_root(std::size_t at);

    // lexer_names.cpp
    void read_name(std::size_t at);
    void read_command(std::size_t at);
    std::size_t after_suffix(std::size_t at) const;
    std::size_t after_quotation(std::size_t at) const;
    std::size_t after_percent_name(std::size_t at) const;

    // lexer_blanks.cpp
    std::size_t after_gap(std::size_t at);
    std::size_t after_blank(std::size_t at) const;
    std::size_t after_latex_blank(std::size_t at) const;
    std::size_t after_block_comment(std::size_t at) const;
    bool starts_line_comment(std::size_t at) const;
    bool is_prose(std::size_t at) const;

    std::string_view text_;
    const char *data_;
};

}  // namespace text
