// What a line break means, and the lines that hold no polynomial.
#include "splitter_state.hpp"

namespace text {
namespace {

// FORM prints lines of statistics around its answers, none longer than this.
constexpr std::string_view STATISTICS[] = {
    " Generated terms =", " Terms in output =", "Bytes used  ", " sec out of "};
constexpr std::size_t LONGEST_STATISTIC = 80;
// How Mathematica ends the label of an answer that is meant to be pasted.
constexpr std::string_view FORMS[] = {"//InputForm=", "//FullForm="};
// A program that wraps its output has filled at least so many columns before it breaks a line.
constexpr std::size_t FULL_LINE = 40;

bool is_operand(Kind kind) {
    return kind == Kind::Integer || kind == Kind::Decimal || kind == Kind::Name;
}
bool may_start_item(Kind kind) {
    return is_operand(kind) || kind == Kind::Open || kind == Kind::Fraction ||
           kind == Kind::Invalid;
}
bool may_end_item(Kind kind) {
    return is_operand(kind) || kind == Kind::Close || kind == Kind::Superscript ||
           kind == Kind::Invalid;
}

}  // namespace

void Splitter::read_line_break() {
    if (lines_ == Lines::Split) return finish_statement(false);
    if (lines_ == Lines::Join || !closers_.empty()) return;
    if (depth_) {
        marks_ |= Wrapped;
        return;
    }
    const std::size_t indentation = column(token_.begin), first = column(begin_);
    if (may_end_item(last_.kind) && may_start_item(token_.kind)) {
        finish_item(false);
        marks_ = Separate | (indentation > first ? Indented : 0u);
        return;
    }
    if (may_end_item(last_.kind) && token_.kind == Kind::Minus) {
        // FORM writes a space before a leading minus sign, and six before the rest of a sum.
        const bool is_nearly_flush = indentation == first + 1;
        if (indentation <= first || (is_nearly_flush && hanging_ > indentation + 1))
            return doubtful_lines_.push_back({last_.end, token_.begin, MayContinue});
        if (is_nearly_flush && column(last_.end) < FULL_LINE)
            return doubtful_lines_.push_back({last_.end, token_.begin, LikelyContinues});
    }
    if (may_end_item(last_.kind) && (token_.kind == Kind::Plus || token_.kind == Kind::Minus)) {
        const auto gap = text_.substr(last_.end, token_.begin - last_.end);
        if (gap.find("\n\n") != NOWHERE || gap.find("\n\r\n") != NOWHERE)
            return doubtful_lines_.push_back({last_.end, token_.begin, LikelyContinues});
        if (indentation <= first) marks_ |= PlusLine;
    }
    marks_ |= indentation > first ? Hanging : Wrapped;
    hanging_ = indentation;
}

// Bounded, since a line can hold any number of items.
std::size_t Splitter::column(std::size_t at) const {
    constexpr std::size_t WIDEST = 256;
    std::size_t width = 0;
    while (width < std::min(at, WIDEST) && !is_line_end(text_[at - width - 1]))
        ++width;
    return width;
}

// Between polynomials: prompts, and the comments and declarations of FORM.
bool Splitter::skip_noise() {
    if (has_head() || !closers_.empty()) return false;
    if (token_.kind == Kind::Name && is_among(lexer_.spelling(token_), DECLARATIONS) &&
        skip_declaration())
        return true;
    if (!token_.starts_line) return false;
    const char *const here = text_.data() + token_.begin;
    const bool is_form_comment =
        *here == '*' && column(token_.begin) == 0 && (lines_ != Lines::Split || items_.empty());
    if (is_form_comment || is_statistic()) {
        lexer_.seek(std::min(text_.find_first_of("\r\n", token_.begin), text_.size()));
        return true;
    }
    if (const std::size_t form = match_length(text_.data() + token_.end, FORMS);
        form && starts_with(here, "Out[")) {
        lexer_.seek(token_.end + form);
        return true;
    }
    const std::size_t length = match_length(here, IGNORED_STARTS);
    if (length) lexer_.seek(token_.begin + length);
    return length;
}

bool Splitter::is_statistic() const {
    auto line = text_.substr(token_.begin, LONGEST_STATISTIC);
    line = {line.begin(), std::ranges::find_if(line, [](char c) {
                return !is_word(c) && c != ' ' && c != '=' && c != '.';
            })};
    return std::ranges::any_of(STATISTICS, [&](auto words) { return line.find(words) != NOWHERE; });
}

// "Symbols x;" or "S x, y;", but not the product "S x;".
bool Splitter::skip_declaration() {
    Lexer ahead = lexer_;
    std::size_t names = 0;
    do {
        ahead.advance();
        if (ahead.token.kind != Kind::Name || (!names++ && ahead.token.starts_line)) return false;
        ahead.advance();
    } while (ahead.token.kind == Kind::Comma);
    if (ahead.token.kind != Kind::Terminator || (names == 1 && token_.end <= token_.begin + 2))
        return false;
    token_ = ahead.token;
    return true;
}

}  // namespace text
