// Plain arithmetic cannot end an item, so the splitter passes over it by bytes, not by tokens.
#include <cstring>

#include "splitter_state.hpp"

namespace text {
namespace {

using Block = unsigned char __attribute__((vector_size(16)));

// Past whole blocks of letters, digits, spaces and signs that start no comment.
const char *after_flat_blocks(const char *at, const char *end) {
    for (; end - at >= static_cast<std::ptrdiff_t>(sizeof(Block)); at += sizeof(Block)) {
        Block c, next;
        std::memcpy(&c, at, sizeof c);
        std::memcpy(&next, at + 1, sizeof next);
        const auto is_sign = ((c == '-') | (c == '/')) & (next != c) & (next != '*');
        const auto is_plain = ((c | 32) - 'a' < 26) | (c - '0' < 10) | (c - '*' < 2) | (c == '^') |
                              (c == ' ') | (c == '_') | is_sign;
        std::uint64_t halves[2];
        std::memcpy(halves, &is_plain, sizeof halves);
        if (~(halves[0] & halves[1])) break;
    }
    return at;
}

// A byte stops the scan if its `stops` share a bit with the `follows` of the next byte.
struct Byte {
    std::int8_t depth_change;
    std::uint8_t stops, follows;
};

constexpr auto BYTES = [] {
    constexpr std::uint8_t ANY = 1, STAR = 2, MINUS = 4, SLASH = 8;
    std::array<Byte, 256> table{};
    for (int c = 0; c < 256; ++c) {
        const bool is_plain = c < 128 && (is_letter(c) || is_digit(c) ||
                                          std::string_view("_+-*/^ ()").find(c) != NOWHERE);
        table[c] = {0, is_plain ? std::uint8_t{0} : ANY, ANY};
    }
    table['('] = {1, STAR, ANY};
    table[')'].depth_change = -1;
    table['*'].follows |= STAR;
    table['-'] = {0, STAR | MINUS, ANY | MINUS};
    table['/'] = {0, STAR | SLASH, ANY | SLASH};
    return table;
}();

const Byte &byte_at(const char *at) { return BYTES[static_cast<unsigned char>(*at)]; }

}  // namespace

// Goes up to the last plus or minus sign, where a token surely starts, and counts the brackets.
std::size_t Splitter::after_plain_terms() {
    const char *const start = text_.data() + token_.end;
    const char *const end = text_.data() + text_.size();
    const bool ignores_lines =
        lines_ == Lines::Join || (lines_ == Lines::Auto && !closers_.empty());
    auto depth = static_cast<std::ptrdiff_t>(depth_), least = depth;
    const char *at = after_flat_blocks(start, end);
    for (; at != end; ++at) {
        const Byte &byte = byte_at(at);
        if (byte.stops & byte_at(at + 1).follows) {
            if (!is_line_end(*at) || !(ignores_lines || (lines_ == Lines::Auto && depth))) break;
            if (!ignores_lines) marks_ |= Wrapped;
            at = after_flat_blocks(at + 1, end) - 1;
        } else if (depth + byte.depth_change < 0) {
            break;
        }
        depth += byte.depth_change;
        least = std::min(least, depth);
    }
    scanned_ = at - text_.data();
    while (at != start) {
        depth -= byte_at(--at).depth_change;
        if (*at == '+' || *at == '-') break;
    }
    depth_ = depth;
    if (std::ssize(leading_) > least) leading_.resize(least);
    return at - text_.data();
}

}  // namespace text
