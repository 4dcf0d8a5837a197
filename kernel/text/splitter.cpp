// Items and the lists around them.
#include "splitter_state.hpp"

namespace text {
namespace {

// Bounds the memory spent on text that is nothing but opening brackets.
constexpr std::size_t DEEPEST_LIST = 1 << 16;
// The first tokens of an item decide whether it is a label or a list, so none is passed over.
constexpr std::size_t LONGEST_OPENING = 2;

}  // namespace

std::vector<Item> split(std::string_view text, Lines lines, std::string_view closers,
                        const Poll &poll) {
    return Splitter(text, lines, closers).run(poll);
}

std::vector<Item> Splitter::run(const Poll &poll) {
    lexer_.seek(0);
    token_.starts_line = true;
    for (std::size_t count = 1; token_.kind != Kind::End; ++count) {
        if (count % POLL_INTERVAL == 0) poll();
        if (token_.starts_line && is_open()) read_line_break();
        if (!is_open() && skip_noise()) continue;
        if (token_.kind == Kind::Open && tokens_ <= LONGEST_OPENING) take_tuple_as_name();
        if (!read_punctuation()) extend();
        const bool may_skip = tokens_ > LONGEST_OPENING && token_.end > scanned_ && !matrix_depth_;
        lexer_.seek(may_skip ? after_plain_terms() : token_.end);
    }
    finish_statement(false);
    return std::move(items_);
}

void Splitter::extend() {
    if (!is_open()) begin_ = token_.begin;
    if (start_ == NOWHERE) {
        // An empty item lies at the token that ended it, after the same blanks.
        const std::size_t taken = items_.empty() ? 0 : items_.back().end;
        for (start_ = begin_; start_ > taken && is_space(text_[start_ - 1]);)
            --start_;
    }
    has_generators_ |= tokens_ <= LONGEST_OPENING && lexer_.spelling(token_) == "<";
    before_last_ = last_.kind;
    last_ = token_;
    ++tokens_;
}

// Whether the token separates or names items, and so belongs to none.
bool Splitter::read_punctuation() {
    switch (token_.kind) {
    case Kind::Open:
        read_open();
        return false;
    case Kind::Close:
        return read_close();
    case Kind::Comma:
        if (depth_ > leading_.size() || is_inside_number() || is_ring()) return false;
        open_lists();
        finish_item(true);
        return true;
    case Kind::Colon: {
        const Token next = lexer_.peek();
        const bool is_last = next.kind == Kind::End;
        // Maxima's f: x, and the key of a Python dictionary.
        const bool is_key = leading_.empty() ? closers_.ends_with('}')
                                             : lexer_.spelling(leading_.back().bracket) == "{";
        if ((is_key || (tokens_ == 1 && !has_head())) && !is_last && read_head()) return true;
        return (has_head() || next.starts_line || is_last) && read_terminator();
    }
    case Kind::Terminator:
        return read_terminator();
    case Kind::Assign:
        return read_head();
    default:
        return false;
    }
}

void Splitter::read_open() {
    const Function *function = find_function(lexer_.spelling(token_));
    const auto means = [&](Meaning meaning) { return function && function->meaning == meaning; };
    if (leading_.size() == depth_ && depth_ < DEEPEST_LIST) {
        const auto word = tokens_ == 1 ? lexer_.spelling(last_) : "";
        const bool is_first = !is_open() || last_.kind == Kind::Open;
        if (function ? is_first && (means(Meaning::List) || means(Meaning::Wrapper))
                     : is_first || is_among(word, LIST_WORDS) || is_among(word, MATRIX_WORDS))
            leading_.push_back({token_, {}, means(Meaning::Wrapper) || word == "Matrix"});
    }
    ++depth_;
    if (!matrix_depth_ && means(Meaning::Determinant)) matrix_depth_ = depth_;
}

bool Splitter::read_close() {
    // In {{a}, {b}} the inner brackets are lists too, though they hold no comma.
    if (depth_ && depth_ == leading_.size() && text_[token_.begin] != ')' &&
        last_.kind != Kind::Open &&
        text_[token_.begin] == closer_of(text_[leading_.back().bracket.end - 1])) {
        const Kind next = lexer_.peek().kind;
        if (next == Kind::Comma || (next == Kind::Close && depth_ == 1 && !closers_.empty()))
            open_lists();
    }
    if (!depth_) return close_list();
    if (depth_ == matrix_depth_) matrix_depth_ = 0;
    if (leading_.size() > --depth_) leading_.pop_back();
    return false;
}

bool Splitter::read_terminator() {
    if (matrix_depth_ && depth_ > matrix_depth_) return false;
    if (depth_ == 1 && leading_.size() == 1 && text_[begin_] == '[' && !lexer_.peek().starts_line)
        open_lists();
    if (!closers_.empty() && !depth_)
        finish_item(true);  // a row of a matrix
    else
        finish_statement(true);
    return true;
}

// "ring r = 0, (x, y), dp" and "R.<x, y> = QQ[]" stay whole, to be refused: they may set a field.
bool Splitter::is_ring() const {
    return has_generators_ || (has_equation_ && text_.substr(begin_).starts_with("ring "));
}

// 0,5 and 1,000 are not lists, unless braces or square brackets say so.
bool Splitter::is_inside_number() const {
    const bool in_list =
        !closers_.empty() || (depth_ && text_[leading_.back().bracket.end - 1] != '(');
    return !in_list && last_.kind == Kind::Integer && before_last_ != Kind::Power &&
           last_.end == token_.begin && is_digit(text_.data()[token_.end]);
}

// A comma shows that the brackets which the item opened with, and has not closed, are lists.
void Splitter::open_lists() {
    if (leading_.empty()) return;
    leading_.front().head = std::exchange(head_, {});
    for (const List &list : leading_) {
        closers_ += closer_of(text_[list.bracket.end - 1]);
        opened_.push_back(list);
    }
    Lexer inside(text_);
    inside.seek(leading_.back().bracket.end);
    begin_ = std::min(inside.token.begin, last_.end);
    depth_ = 0;
    leading_.clear();
}

bool Splitter::close_list() {
    if (closers_.empty() || text_[token_.begin] != closers_.back()) return false;
    finish_item(true);
    closers_.pop_back();
    if (!items_.empty()) ++items_.back().closed;
    const Token next = lexer_.peek();
    return next.kind == Kind::End || next.kind == Kind::Comma || next.kind == Kind::Close ||
           next.kind == Kind::Colon || next.kind == Kind::Terminator || next.starts_line;
}

// An unclosed list is a sign of a truncated file, so its last item cannot be trusted.
void Splitter::finish_statement(bool is_terminated) {
    if (!closers_.empty()) {
        reset();
        begin_ = last_.end = token_.begin;
        marks_ = Unclosed;
    }
    finish_item(is_terminated);
    if (!closers_.empty()) items_.back().closed = std::exchange(closers_, {}).size();
}

void Splitter::finish_item(bool is_terminated) {
    if (!is_open() && has_head()) begin_ = last_.end = token_.begin;
    if (is_open()) {
        if (is_terminated || has_head() || !closers_.empty()) {
            doubtful_lines_.clear();
            marks_ &= ~(Wrapped | Hanging | PlusLine);
        }
        if (has_head()) marks_ &= ~Indented;
        Item item{begin_, 0, marks_, std::min(start_, begin_), head_, std::exchange(opened_, {})};
        for (const auto &[end, begin, mark] : doubtful_lines_) {
            item.end = end;
            items_.push_back(std::exchange(item, {begin, 0, mark, begin}));
        }
        item.end = last_.end;
        items_.push_back(std::move(item));
    }
    reset();
    start_ = NOWHERE;
    head_ = {};
    marks_ = 0;
}

void Splitter::reset() {
    begin_ = NOWHERE;
    last_ = {};
    depth_ = tokens_ = matrix_depth_ = hanging_ = 0;
    has_equation_ = has_generators_ = false;
    leading_.clear();
    doubtful_lines_.clear();
}

}  // namespace text
