#include "splitter.hpp"

#include <algorithm>
#include <utility>

namespace text {
namespace {

// Words that may stand before the name in an assignment, in FORM, Singular and elsewhere.
constexpr std::string_view TYPE_WORDS[] = {"Local",  "local", "L",     "Global", "global",
                                           "G",      "poly",  "ideal", "list",   "def",
                                           "number", "let",   "var"};
// What says nothing about the polynomials.
constexpr std::string_view DECLARATIONS[] = {"Symbols", "symbols", "Symbol",
                                             "symbol",  "S",       "Format"};
constexpr std::string_view IGNORED_STARTS[] = {".end",      ".sort", "Print;", "print;",
                                               "Print +s;", ">>> ",  "> "};
// FORM prints lines of statistics around its answers, none longer than this.
constexpr std::string_view STATISTICS[] = {
    " Generated terms =", " Terms in output =", "Bytes used  ", " sec out of "};
constexpr std::size_t LONGEST_STATISTIC = 80;
// How Mathematica ends the label of an answer that is meant to be pasted.
constexpr std::string_view INPUT_FORM = "//InputForm=";
// Bounds the memory spent on text that is nothing but opening brackets.
constexpr std::size_t DEEPEST_LIST = 1 << 20;
// The first tokens of an item decide whether it is a label or a list, so none is passed over.
constexpr std::size_t LONGEST_OPENING = 2;
// Calls that only wrap a list.
constexpr std::string_view LIST_WORDS[] = {"ideal", "Ideal", "list", "Matrix", "matrix", "vector"};

constexpr auto IS_PLAIN = [] {
    std::array<bool, 256> table{};
    for (int c = 0; c < 128; ++c)
        table[c] = is_letter(c) || is_digit(c) || std::string_view("_+-*^ ").find(c) != NOWHERE;
    return table;
}();

template <std::size_t N> bool is_among(std::string_view word, const std::string_view (&words)[N]) {
    return std::find(words, words + N, word) != words + N;
}

bool is_operand(Kind kind) {
    return kind == Kind::Integer || kind == Kind::Decimal || kind == Kind::Name;
}
bool starts_operand(Kind kind) {
    return is_operand(kind) || kind == Kind::Open || kind == Kind::Fraction;
}
bool ends_operand(Kind kind) {
    return is_operand(kind) || kind == Kind::Close || kind == Kind::Superscript;
}

class Splitter {
  public:
    Splitter(std::string_view text, Lines lines) : text_(text), lines_(lines) {}

    Layout run(const Poll &poll) {
        lexer_.seek(0);
        token_.starts_line = true;
        for (std::size_t count = 1; token_.kind != Kind::End; ++count) {
            if (count % POLL_INTERVAL == 0) poll();
            if (token_.starts_line && is_open()) read_line_break();
            if (!is_open() && skip_noise()) continue;
            if (!read_punctuation()) extend();
            lexer_.seek(tokens_ > LONGEST_OPENING && token_.end > scanned_ ? after_plain_terms()
                                                                           : token_.end);
        }
        finish_statement(false);
        return std::move(layout_);
    }

  private:
    bool is_open() const { return begin_ != NOWHERE; }

    void extend() {
        if (!is_open()) begin_ = token_.begin;
        has_generators_ |= tokens_ <= LONGEST_OPENING && lexer_.spelling(token_) == "<";
        before_last_ = last_.kind;
        last_ = token_;
        ++tokens_;
    }

    // Plain arithmetic cannot end an item, so we pass over it by bytes, up to its last plus or
    // minus.
    std::size_t after_plain_terms() {
        const char *const data = text_.data();
        for (scanned_ = token_.end;; ++scanned_) {
            while (IS_PLAIN[static_cast<unsigned char>(data[scanned_])])
                ++scanned_;
            if (data[scanned_] != '/' || data[scanned_ + 1] == '/' || data[scanned_ + 1] == '*')
                break;
        }
        const std::size_t sign = text_.substr(token_.end, scanned_ - token_.end).find_last_of("+-");
        return token_.end + (sign == NOWHERE ? 0 : sign);
    }

    void read_line_break() {
        if (lines_ == Lines::Split) return finish_statement(false);
        if (lines_ == Lines::Join || !lists_.empty()) return;
        if (depth_ || !(ends_operand(last_.kind) || last_.kind == Kind::Invalid)) {
            is_wrapped_ = true;
        } else if (starts_operand(token_.kind) || token_.kind == Kind::Invalid) {
            layout_.has_separate_line = true;
            finish_item(false);
        } else if (token_.kind == Kind::Minus && indentation(token_.begin) <= indentation(begin_)) {
            minus_lines_.push_back({last_.end, token_.begin});
        } else {
            is_wrapped_ = true;
        }
    }

    // Bounded, since a line can hold any number of items.
    std::size_t indentation(std::size_t at) const {
        constexpr std::size_t DEEPEST = 256;
        std::size_t width = 0;
        while (width < std::min(at, DEEPEST) && text_[at - width - 1] != '\n' &&
               text_[at - width - 1] != '\r')
            ++width;
        return width;
    }

    // Between polynomials: prompts, and the comments and declarations of FORM and Macaulay2.
    bool skip_noise() {
        if (name_.end || !lists_.empty()) return false;
        if (token_.kind == Kind::Name && is_among(lexer_.spelling(token_), DECLARATIONS) &&
            skip_declaration())
            return true;
        if (!token_.starts_line) return false;
        const auto starts = [&](std::string_view word) {
            return text_.substr(token_.begin).starts_with(word);
        };
        const bool is_form_comment = starts("*") && indentation(token_.begin) == 0 &&
                                     (lines_ != Lines::Split || layout_.items.empty());
        if (is_form_comment || starts("-- ") || is_statistic()) {
            lexer_.seek(std::min(text_.find_first_of("\r\n", token_.begin), text_.size()));
            return true;
        }
        if (starts("Out[") && text_.substr(token_.end).starts_with(INPUT_FORM)) {
            lexer_.seek(token_.end + INPUT_FORM.size());
            return true;
        }
        const auto word = std::ranges::find_if(IGNORED_STARTS, starts);
        if (word != std::end(IGNORED_STARTS)) lexer_.seek(token_.begin + word->size());
        return word != std::end(IGNORED_STARTS);
    }

    bool is_statistic() const {
        auto line = text_.substr(token_.begin, LONGEST_STATISTIC);
        line = line.substr(0, line.find_first_of("\r\n#;%/*^"));
        return std::ranges::any_of(STATISTICS,
                                   [&](auto words) { return line.find(words) != NOWHERE; });
    }

    // "Symbols x;" or "S x, y;", but not the product "S x;".
    bool skip_declaration() {
        Lexer ahead = lexer_;
        std::size_t names = 0;
        do {
            ahead.advance();
            if (ahead.token.kind != Kind::Name || (!names++ && ahead.token.starts_line))
                return false;
            ahead.advance();
        } while (ahead.token.kind == Kind::Comma);
        if (ahead.token.kind != Kind::Terminator || (names == 1 && token_.end == token_.begin + 1))
            return false;
        token_ = ahead.token;
        return true;
    }

    // Whether the token separates or names items, and so belongs to none.
    bool read_punctuation() {
        switch (token_.kind) {
        case Kind::Open: {
            const bool follows_list_word =
                tokens_ == 1 && is_among(lexer_.spelling(last_), LIST_WORDS);
            if (leading_.size() == depth_ && depth_ < DEEPEST_LIST &&
                (!is_open() || last_.kind == Kind::Open || follows_list_word))
                leading_.push_back(token_);
            ++depth_;
            return false;
        }
        case Kind::Close:
            if (!depth_) return close_list();
            leading_.resize(std::min(leading_.size(), --depth_));
            return false;
        case Kind::Comma:
            if (depth_ > leading_.size() || is_inside_number() || is_ring()) return false;
            open_lists();
            finish_item(true);
            return true;
        case Kind::Colon:
            if (tokens_ == 1 && !name_.end && peek().kind != Kind::End && read_head()) return true;
            if (!name_.end && !peek().starts_line && peek().kind != Kind::End) return false;
            [[fallthrough]];
        case Kind::Terminator:
            if (depth_ == 1 && leading_.size() == 1 && text_[begin_] == '[' && !peek().starts_line)
                open_lists();
            if (!lists_.empty() && !depth_)
                finish_item(true);  // a row of a matrix
            else
                finish_statement(true);
            return true;
        case Kind::Assign:
            return read_head();
        default:
            return false;
        }
    }

    Token peek() const {
        Lexer ahead = lexer_;
        ahead.advance();
        return ahead.token;
    }

    // "ring r = 0, (x, y), dp" and "R.<x, y> = QQ[]" stay whole, to be refused: they may set a
    // field.
    bool is_ring() const {
        return has_generators_ || (has_equation_ && text_.substr(begin_).starts_with("ring "));
    }

    // 0,5 and 1,000 are not lists, unless braces or square brackets say so.
    bool is_inside_number() const {
        const bool in_list = !lists_.empty() || (depth_ && text_[leading_.back().end - 1] != '(');
        return !in_list && last_.kind == Kind::Integer && before_last_ != Kind::Power &&
               last_.end == token_.begin && is_digit(text_.data()[token_.end]);
    }

    // A comma shows that the brackets which the item opened with, and has not closed, are lists.
    void open_lists() {
        if (leading_.empty()) return;
        lists_.insert(lists_.end(), leading_.begin(), leading_.end());
        Lexer inside(text_);
        inside.seek(leading_.back().end);
        begin_ = std::min(inside.token.begin, last_.end);
        depth_ = 0;
        leading_.clear();
        if (name_.end) list_name_ = std::exchange(name_, {});
    }

    bool close_list() {
        if (lists_.empty() || text_[token_.begin] != closer_of(text_[lists_.back().end - 1]))
            return false;
        finish_item(true);
        lists_.pop_back();
        if (lists_.empty()) list_name_ = {};
        const Token next = peek();
        return next.kind == Kind::End || next.kind == Kind::Comma || next.kind == Kind::Close ||
               next.kind == Kind::Colon || next.kind == Kind::Terminator || next.starts_line;
    }

    // Takes the item so far as a name, if it is "f", "f(x, y)" or "poly f".
    bool read_head() {
        if (!is_open() || has_equation_) return false;
        has_equation_ = true;
        Lexer head(text_);
        head.seek(depth_ && depth_ == leading_.size() ? leading_.back().end : begin_);
        Token name = head.token;
        head.advance();
        if (head.token.kind == Kind::Name && is_among(head.spelling(name), TYPE_WORDS)) {
            name = head.token;
            head.advance();
        }
        if (head.token.kind == Kind::Open && head.token.begin == name.end) {
            do
                head.advance();
            while (head.token.kind == Kind::Name || head.token.kind == Kind::Comma);
            if (head.token.kind == Kind::Close) head.advance();
        }
        if (name.kind != Kind::Name || head.token.begin != token_.begin || depth_ > leading_.size())
            return false;
        open_lists();
        reset();
        name_ = name;
        return true;
    }

    // An unclosed list is a sign of a truncated file, so its bracket stands in for its last item.
    void finish_statement(bool is_terminated) {
        if (!lists_.empty()) {
            reset();
            begin_ = lists_.back().begin;
            last_ = lists_.back();
            lists_.clear();
        }
        finish_item(is_terminated);
        list_name_ = {};
    }

    void finish_item(bool is_terminated) {
        const Token name = name_.end ? name_ : list_name_;
        if (is_open()) {
            if (is_terminated || name.end)
                minus_lines_.clear();
            else
                layout_.has_wrapped_line |= is_wrapped_;
            Item item{begin_, 0, name.begin, name.end};
            for (const auto &[end, begin] : minus_lines_) {
                item.end = end;
                layout_.items.push_back(std::exchange(item, {begin, 0, 0, 0, true}));
            }
            item.end = last_.end;
            layout_.items.push_back(item);
        } else if (name_.end) {
            layout_.items.push_back({token_.begin, token_.begin, name.begin, name.end});
        }
        reset();
        name_ = {};
    }

    void reset() {
        begin_ = NOWHERE;
        last_ = {};
        depth_ = tokens_ = 0;
        is_wrapped_ = has_equation_ = has_generators_ = false;
        leading_.clear();
        minus_lines_.clear();
    }

    const std::string_view text_;
    const Lines lines_;
    Lexer lexer_{text_};
    Token &token_ = lexer_.token;
    Layout layout_;
    std::vector<Token> lists_;  // the brackets of the lists that are open
    Token list_name_;
    std::size_t scanned_ = 0;  // where `after_plain_terms` last stopped

    // The item being read.
    std::size_t begin_ = NOWHERE, tokens_ = 0, depth_ = 0;
    Token name_, last_;
    Kind before_last_ = Kind::End;
    bool is_wrapped_ = false, has_equation_ = false, has_generators_ = false;
    std::vector<Token> leading_;  // the brackets that it starts with and has not closed
    std::vector<std::pair<std::size_t, std::size_t>> minus_lines_;  // the gap before each
};

}  // namespace

Layout split(std::string_view text, Lines lines, const Poll &poll) {
    return Splitter(text, lines).run(poll);
}

}  // namespace text
