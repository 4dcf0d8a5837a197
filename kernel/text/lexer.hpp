// Cuts UTF-8 text into tokens, whichever system wrote it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

namespace text {

// Called every few milliseconds of work; it throws to stop the work.
using Poll = std::function<void()>;
constexpr std::size_t POLL_INTERVAL = 1 << 14;
constexpr std::size_t NOWHERE = std::string_view::npos;

enum class Kind : std::uint8_t {
    End,
    Invalid,
    Integer,
    Decimal,
    Name,  // with any index or argument, as in m[1], x(1), x_{1} and sqrt(2)
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Superscript,
    Open,
    Close,
    Fraction,
    Comma,
    Colon,
    Terminator,
    Assign,
    Equals,
};

struct Token {
    Kind kind = Kind::End;
    bool starts_line = false;
    std::size_t begin = 0, end = 0;
};

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }
inline bool is_word(char c) {
    static constexpr auto TABLE = [] {
        std::array<bool, 256> table{};
        for (int i = 0; i < 128; ++i)
            table[i] = is_letter(i) || is_digit(i) || i == '_';
        return table;
    }();
    return TABLE[static_cast<unsigned char>(c)];
}
inline bool is_greek(const char *at) { return (at[0] & 0xfe) == 0xce && (at[1] & 0xc0) == 0x80; }
inline bool is_ascii(char c) { return static_cast<unsigned char>(c) < 128; }
inline char closer_of(char opener) { return opener == '(' ? ')' : opener == '[' ? ']' : '}'; }

// The plain character for the superscript digit or sign at `at`, which then moves past it; or 0.
char read_superscript(const char *&at);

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
            if (ends_operand(data_[at]) && (data_[at + 1] != '^')) return found(Kind::Integer, at);
        } else if (c == '*') {
            if (data_[at] == '*') return found(Kind::Power, at + 1);
            return found(Kind::Times, at);
        } else if (c == '^') {
            return found(Kind::Power, at);
        } else if (c == '+' || (c == '-' && data_[at] != '>')) {
            return found(c == '+' ? Kind::Plus : Kind::Minus, at);
        }
        advance_generally();
    }

  private:
    static bool ends_operand(char c) {
        return (c == '*') | (c == '^') | (c == ' ') | (c == '+') | (c == '-') | (c == '/');
    }
    void found(Kind kind, std::size_t end) {
        token.kind = kind;
        token.end = end;
    }
    bool has(std::size_t at, std::string_view word) const {
        return text_.substr(at).starts_with(word);
    }

    void advance_generally();
    void read_number(std::size_t at);
    void read_name(std::size_t at);
    void read_command(std::size_t at);
    void read_suffixes(std::size_t at);
    std::size_t after_blank(std::size_t at) const;
    std::size_t after_comment(std::size_t at) const;
    std::size_t after_letters(std::size_t at) const;
    std::size_t after_digits(std::size_t at) const;
    std::size_t after_group(std::size_t at) const;
    std::size_t after_quotation(std::size_t at) const;
    std::size_t after_integer_index(std::size_t at) const;

    std::string_view text_;
    const char *data_;
};

}  // namespace text
