// Finds the polynomials in a file, among its assignments, terminators, lists and line breaks.
#pragma once

#include <vector>

#include "lexer.hpp"

namespace text {

// The left side of an assignment or a rule, as in "id f(x, y) =". Without one, `name` is empty.
struct Head {
    Token keyword, name, sign;
    std::size_t end = 0;  // of the name with its arguments
};

struct List {
    Token bracket;
    Head head = {};
    bool is_wrapper = false;  // it only stands around the true list, as Dispatch[...] does
};

// What an item's line breaks say. _io/text/line_breaks.py has the same numbers, and weighs them.
enum Mark : unsigned {
    MayContinue = 1,      // it starts a line with a minus sign, and could continue the item before
    LikelyContinues = 2,  // so too, but with a plus sign or indented, so it probably does
    Wrapped = 4,          // one of its lines plainly continues the one before
    Hanging = 8,          // so too, outside brackets, and that line is indented further
    Separate = 16,        // it starts a line, and nothing but that parts it from the item before
    Indented = 32,        // so too, though it is indented further
    Unclosed = 64,        // the statement ends here, inside a list
    PlusLine = 128,       // one of its lines starts with a plus sign and is not indented
};

struct Item {
    std::size_t begin, end;
    unsigned marks = 0;
    std::size_t start = 0;  // of its heads and lists; splitting can be resumed there
    Head head = {};
    std::vector<List> opened = {};  // just before it, the outermost first
    std::size_t closed = 0;         // just after it
};

enum class Lines { Auto, Join, Split };

// A NUL byte must follow the text, which starts inside lists with these `closers`. This never
// fails: what makes no sense stays inside an item, for the parser to explain, so that one bad
// polynomial does not stop the others.
std::vector<Item> split(std::string_view text, Lines lines, std::string_view closers,
                        const Poll &poll);

}  // namespace text
