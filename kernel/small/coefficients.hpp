// Reads a short rule of a table over QQ, and factors the coefficient of each collected monomial.
//
//     sum     = ["+" | "-"] term {("+" | "-") term}
//     term    = factor {("*" | "/") factor}
//     factor  = (number | name | call | "(" sum ")" | ("rat" | "prf") "(" sum "," sum ")") [power]
//     power   = "^" (number | "(" ["-"] number ")")
//
// White space may stand between tokens. A call is one of the heads with its arguments in brackets.
// All other text is declined, and so is every error, which the general reader then explains.
#pragma once

#include "answer.hpp"

namespace small {

using Names = std::vector<std::string>;
// The places of collected names, ascending, each as often as its power says.
using Key = std::vector<int>;

// The variables and the collected names as they are spelled; then each nonzero coefficient.
using Coefficients = std::pair<std::pair<Names, Names>, std::vector<std::pair<Key, Answer>>>;

// The variables are those `declared`, or if there are none, those that occur, in natural order.
Coefficients collect_strictly(std::string_view text, const Names &heads, const Names &declared,
                              Work &work);

}  // namespace small
