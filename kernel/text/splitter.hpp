// Finds the polynomials in a file, among its assignments, terminators, lists and line breaks.
#pragma once

#include <vector>

#include "lexer.hpp"

namespace text {

struct Item {
    std::size_t begin, end;
    std::size_t name_begin = 0, name_end = 0;
    // It starts a line with a minus sign, and nothing says whether it continues the item before.
    bool may_continue = false;
};

struct Layout {
    std::vector<Item> items;
    bool has_wrapped_line = false;   // some line plainly continues the one before
    bool has_separate_line = false;  // some line plainly does not
};

enum class Lines { Auto, Join, Split };

// A NUL byte must follow the text. This never fails: what makes no sense stays inside an item,
// for the parser to explain, so that one bad polynomial does not stop the others.
Layout split(std::string_view text, Lines lines, const Poll &poll);

}  // namespace text
