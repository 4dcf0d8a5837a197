// Reads the plainest text, about whose meaning there is no doubt, and declines all other.
//
//     text    = sum | ["-"] factor {("*" | "/") factor}
//     factor  = number | name [power] | "(" sum ")" [power]
//     sum     = ["-"] term {("+" | "-") term}
//     term    = (number | name [power]) {"*" number | "/" number | "*" name [power]}
//     power   = ("^" | "**") number
//
// A number is a positive integer, and one space may stand on either side of + - * and /.
#pragma once

#include "sparse.hpp"

#include <string>
#include <string_view>

namespace small {

// (numerator / denominator)^exponent.
struct Piece {
    IntegerPoly numerator;
    Integer denominator;
    int exponent;
};

struct Product {
    std::vector<std::string> names;
    Layout layout;
    std::vector<Piece> pieces;
};

// The order of `natural_order` in _io/text/names.py: x2 comes before x10.
bool naturally_before(const std::string &first, const std::string &second);

// The variables are those `declared`, or if there are none, those that occur, in natural order.
Product read_strictly(std::string_view text, const std::vector<std::string> &declared);

}  // namespace small
