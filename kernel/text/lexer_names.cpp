// Names, with their indices, subscripts and quotation marks.
#include "lexer.hpp"

namespace text {

void Lexer::read_name(std::size_t at) {
    // Mathematica writes t$12 for a local name, and Global`x for a name with its context.
    while (is_word(data_[at]) || is_unicode_letter(data_ + at) ||
           (data_[at] == '$' && is_digit(data_[at + 1])) ||
           (data_[at] == '`' && is_letter(data_[at + 1]))) {
        if (is_subscript_digit(data_ + at)) {  // these end a name: x₁x₂ is a product
            while (is_subscript_digit(data_ + at))
                at += 3;
            break;
        }
        ++at;
    }
    const auto word = text_.substr(token.begin, at - token.begin);
    if (data_[at] == '(' && is_among(word, ATOM_WORDS))
        return found(Kind::Name, std::max(at, after_group(at)));
    if ((data_[at] == '(' || data_[at] == '[') && find_function({word.data(), word.size() + 1}))
        return found(Kind::Open, at + 1);
    const bool opens_subscript =
        word.size() > 1 && word.back() == '_' && (data_[at] == '{' || data_[at] == '\\');
    found(Kind::Name, after_suffixes(at - opens_subscript));
}

// LaTeX's \frac, \cdot, \alpha, \bar{x} and \sqrt[3]{2}, and Mathematica's \[Alpha].
void Lexer::read_command(std::size_t at) {
    if (data_[at + 1] == '[') {
        do {
            const std::size_t end = after_group(at + 1);
            if (!end) return found(Kind::Invalid, at + 1);
            at = after_all(end, [](char c) { return is_letter(c) || is_digit(c); });
        } while (has(at, "\\["));
        return found(Kind::Name, after_suffixes(at));
    }
    std::size_t end = after_letters(at + 1);
    const auto word = text_.substr(at + 1, end - at - 1);
    if (word.empty()) return found(Kind::Invalid, end);
    for (const Sign &sign : LATEX_SIGNS)
        if (word == sign.spelling) return found(sign.kind, end);
    if (word == "sqrt" && data_[end] == '[') end = std::max(end, after_group(end));
    const bool takes_group = word.starts_with("math") || word.starts_with("text") ||
                             word == "sqrt" || word == "operatorname" ||
                             is_among(word, LATEX_ACCENTS);
    if (takes_group) {  // or one letter or digit, as in \bar x and \sqrt2
        const std::size_t group = after_all(end, is_space);
        if (data_[group] == '{')
            end = std::max(end, after_group(group));
        else if (is_letter(data_[group]) || is_digit(data_[group]))
            end = group + 1;
    }
    found(Kind::Name, after_suffixes(end));
}

std::size_t Lexer::after_suffixes(std::size_t at) const {
    while (std::size_t end = after_suffix(at))
        at = end;
    return at;
}

std::size_t Lexer::after_suffix(std::size_t at) const {
    switch (data_[at]) {
    case '\'':
        return at + 1;
    case '[':
        return after_group(at);
    case '(':
        return after_integer_index(at);
    case '.': {  // Magma's P.1 and FORM's p1.p2, but not the method f.factor()
        if (is_digit(data_[at + 1])) return after_digits(at + 1);
        const std::size_t end = after_all(at + 1, is_word);
        return is_letter(data_[at + 1]) && data_[end] != '(' ? end : 0;
    }
    case '_':
        if (data_[at + 1] == '{') return after_group(at + 1);
        if (data_[at + 1] == '\\') return after_letters(at + 2);
        if (is_digit(data_[at + 1])) return after_digits(at + 1);
        return is_word(data_[at + 1]) ? at + 2 : 0;
    default:
        return 0;
    }
}

std::size_t Lexer::after_group(std::size_t at, std::size_t longest) const {
    const char opener = data_[at], closer = closer_of(opener);
    const std::size_t stop = at + std::min(text_.size() - at, longest);
    for (std::size_t depth = 0; at < stop; ++at) {
        const char c = data_[at];
        // In a longer call, ' is more likely a prime than a quotation mark.
        const bool may_quote = c == '"' || (depth == 1 && data_[at - 1] == '(');
        if (std::size_t end = may_quote && opener != '{' ? after_quotation(at) : 0)
            at = end - 1;
        else if (c == '\\' && opener == '{')
            ++at;
        else if ((depth += (c == opener) - (c == closer)) == 0)
            return at + 1;
    }
    return 0;
}

// Past the quotation that starts at `at`, or 0.
std::size_t Lexer::after_quotation(std::size_t at) const {
    const char quote = data_[at];
    if (quote != '"' && quote != '`' && quote != '\'') return 0;
    const std::size_t stop = std::min(text_.size(), at + LONGEST_GROUP);
    for (++at; at < stop && !is_line_end(data_[at]); at += data_[at] == '\\' ? 2 : 1)
        if (data_[at] == quote) return at + 1;
    return 0;
}

std::size_t Lexer::after_integer_index(std::size_t at) const {
    do {
        at = after_all(at + 1, is_space);
        if (!is_digit(data_[at])) return 0;
        at = after_all(after_digits(at), is_space);
    } while (data_[at] == ',');
    return data_[at] == ')' ? at + 1 : 0;
}

// Past a constant such as %i, or the label of an earlier result, %1 or %o1; or 0.
std::size_t Lexer::after_percent_name(std::size_t at) const {
    if (data_[at] != '%') return 0;
    const std::size_t letters = after_letters(at + 1), end = after_digits(letters);
    if (end > letters) return letters <= at + 2 ? end : 0;
    return is_among(text_.substr(at + 1, end - at - 1), PERCENT_NAMES) ? end : 0;
}

}  // namespace text
