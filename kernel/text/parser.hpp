// Turns the text of one expression into flat sums and a short program that combines them.
#pragma once

#include <map>
#include <string>

#include "atom_index.hpp"
#include "flat_sum.hpp"
#include "lexer.hpp"

namespace text {

// `problem` is a key; the wording is in Python, in _io/text/problems.py.
struct ParseError {
    const char *problem;
    std::size_t begin, end;
};

// A step of a stack machine.
enum class Op {
    Leaf,     // push flat sum number `value`, which equal short sums share
    Sum,      // replace the top `value` entries by their sum
    Product,  // or by their product
    Power,    // raise the top entry to the power `value`
    Raise,    // raise it to `value` (1 or -1) times the expression between `begin` and `end`
    // Each replaces the top `value` entries: the matrix row by row; f, g and x; f and x.
    Determinant,
    Resultant,
    Discriminant,
};

struct Step {
    Op op;
    std::int64_t value;
    std::size_t offset = 0;  // where the base of a power, or the name of a function, starts
    std::size_t begin = 0, end = 0;
};

struct Program {
    std::string_view text;
    std::vector<Atom> atoms;
    std::vector<FlatSum> leaves;
    std::vector<Step> steps;
    // The first offset of each construction that its writer may have meant otherwise.
    std::map<std::string_view, std::size_t> doubts;
    // The first offset of each m in Mod(a, m).
    std::map<std::string_view, std::size_t> moduli;
    // The same for the variable of each resultant and discriminant.
    std::map<std::string_view, std::size_t> eliminated;
};

// Longer numbers become atoms, for Python to convert in less than quadratic time.
constexpr std::size_t LONGEST_LITERAL = 10'000;

struct Options {
    std::size_t nesting_limit;
    bool is_opaque = false;               // every call is one atom
    std::vector<std::string> heads = {};  // the calls of these names are
    bool is_matrix = false;               // the text is a bare matrix, and means its determinant
};

// A NUL byte must follow the text. Time and memory are linear in its length.
Program parse(std::string_view text, const Options &options, const Poll &poll);

}  // namespace text
