// What lies between tokens: spaces, comments, and LaTeX's marks of layout.
#include "lexer.hpp"

namespace text {

// Where the next token starts. NOWHERE for a comment that is never closed, which is the token.
std::size_t Lexer::after_gap(std::size_t at) {
    bool is_tied = false;  // TeX's thin space stands inside a product, wherever the line is broken
    for (;;) {
        token.starts_line |= is_line_end(data_[at]) || has(at, "\\\\");
        is_tied |= has(at, "\\,");
        std::size_t next = at;
        if (starts_line_comment(at)) next = std::min(text_.find_first_of("\r\n", at), text_.size());
        if (next == at) next = after_blank(at);
        if (next == at) next = after_block_comment(at);
        if (next == at || next == NOWHERE) {
            token.begin = at;
            token.starts_line &= !is_tied;
            return next;
        }
        at = next;
    }
}

// Past one space of any kind.
std::size_t Lexer::after_blank(std::size_t at) const {
    const char c = data_[at];
    if (c == ' ') return after_all(at, is_space);
    if ((c >= '\t' && c <= '\r') || c == '~') return at + 1;
    if (c == '&') {  // LaTeX's mark of alignment
        const char next = data_[after_all(at + 1, is_space)];
        return at + ((at && data_[at - 1] == '=') || is_among(next, "=+-\\"));
    }
    if (c == '.' || c == '/') {
        const std::size_t end = at + match_length(data_ + at, POSTFIXES);
        return is_word(data_[end]) ? at : end;
    }
    if (c == '\x1a' && at + 1 == text_.size()) return at + 1;  // the end-of-file mark of DOS
    if (!is_ascii(c)) return at + match_length(data_ + at, UNICODE_BLANKS);
    return c == '\\' ? after_latex_blank(at) : at;
}

std::size_t Lexer::after_latex_blank(std::size_t at) const {
    const char next = data_[at + 1];
    if (has(at + 1, "\r\n")) return at + 3;
    if (next == '{' || next == '}') return at + 1;
    if (next == '[') {
        const bool is_name =
            (data_[at + 2] >= 'A' && data_[at + 2] <= 'Z') && data_[after_letters(at + 2)] == ']';
        return is_name ? at : at + 2;
    }
    if (is_among(next, "\n\r ,;:!()]\\")) return at + 2;
    const std::size_t end = after_letters(at + 1);
    const auto word = text_.substr(at + 1, end - at - 1);
    const bool is_frame =
        (word == "begin" || word == "end") && match_length(data_ + end, LATEX_FRAMES);
    if (is_frame || (is_among(word, LATEX_REMARKS) && data_[end] == '{'))
        return std::max(at, after_group(end));
    if (word == "left" || word == "right") return end + (data_[end] == '.');
    return is_among(word, LATEX_SPACING) ? end : at;
}

// Past one comment, or NOWHERE if it is never closed.
std::size_t Lexer::after_block_comment(std::size_t at) const {
    for (const auto &[opener, closer, nests] : BLOCK_COMMENTS) {
        if (!has(at, opener)) continue;
        at += opener.size();
        for (std::size_t depth = 1; at < text_.size();) {
            const int step = (nests && has(at, opener)) - has(at, closer);
            at += step ? closer.size() : 1;
            if ((depth += step) == 0) return at;
        }
        return NOWHERE;
    }
    return at;
}

// All of the marks but # are also operators, so they need a space before and prose after.
bool Lexer::starts_line_comment(std::size_t at) const {
    const char c = data_[at];
    if (c == '#') return true;
    const bool is_doubled = (c == '/' || c == '-' || c == '\\') && data_[at + 1] == c;
    if (c == '%' ? after_percent_name(at) : !is_doubled) return false;
    std::size_t before = at;
    while (before && is_space(data_[before - 1]))
        --before;
    const bool follows_operand = before && !is_among(data_[before - 1], "\n\r;,");
    const bool starts_line = !before || is_line_end(data_[before - 1]);
    if (starts_line && (has(at, "-- ") || has(at, "---"))) return true;
    if (!follows_operand && (c == '%' || c == '/')) return true;
    return (before < at || !follows_operand) && is_prose(at + 1 + is_doubled);
}

// Whether, after any number, there is a word and another, or a long word that no operator follows.
bool Lexer::is_prose(std::size_t at) const {
    const std::size_t word = after_all(at, [](char c) { return is_space(c) || is_digit(c); });
    const std::size_t end = after_all(word, [](char c) { return is_letter(c) || c == '\''; });
    if (word > at && is_digit(data_[word - 1])) return false;
    const std::size_t next = after_all(end, is_space);
    if (end > word + 2) return !is_among(data_[next], "*^+/_") && !is_digit(data_[end]);
    return end > word && next > end && after_letters(next) > next + 1;
}

}  // namespace text
