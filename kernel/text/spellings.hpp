// How the systems spell their signs, functions and statements. A new spelling is a new entry here.
#pragma once

#include <cstdint>

#include "characters.hpp"

namespace text {

enum class Kind : std::uint8_t {
    End,
    Invalid,
    Integer,
    Decimal,
    Name,  // with any short index or argument, as in m[1], x(1), x_{1} and sqrt(2)
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Superscript,
    Open,  // with the name before it, if that is one of FUNCTIONS
    Close,
    Fraction,
    Over,
    Comma,
    Colon,
    Terminator,
    Assign,
    Equals,
};

struct Sign {
    std::string_view spelling;
    Kind kind;
};

// Where one spelling starts another, the longer comes first.
inline constexpr Sign SIGNS[] = {
    {"(", Kind::Open},       {")", Kind::Close},   {"[", Kind::Open},    {"]", Kind::Close},
    {"{", Kind::Open},       {"}", Kind::Close},   {"+", Kind::Plus},    {"->", Kind::Assign},
    {"-", Kind::Minus},      {"**", Kind::Power},  {"*", Kind::Times},   {"//", Kind::Invalid},
    {"/", Kind::Divide},     {"^", Kind::Power},   {",", Kind::Comma},   {";", Kind::Terminator},
    {"$", Kind::Terminator}, {":=", Kind::Assign}, {":>", Kind::Assign}, {":", Kind::Colon},
    {"==", Kind::Equals},    {"=>", Kind::Assign}, {"=", Kind::Assign},  {".^", Kind::Power},
    {".*", Kind::Times},     {"./", Kind::Divide}, {"\\*", Kind::Times},
};
inline constexpr Sign UNICODE_SIGNS[] = {
    {"\u2212", Kind::Minus},  {"\u2010", Kind::Minus},  {"\u2011", Kind::Minus},
    {"\u2012", Kind::Minus},  {"\u2013", Kind::Minus},  {"\u2014", Kind::Minus},
    {"\u00b7", Kind::Times},  {"\u00d7", Kind::Times},  {"\u22c5", Kind::Times},
    {"\u2217", Kind::Times},  {"\u2219", Kind::Times},  {"\u2022", Kind::Times},
    {"\u2062", Kind::Times},  {"\u00f7", Kind::Divide}, {"\u2215", Kind::Divide},
    {"\u2044", Kind::Divide}, {"\u02c6", Kind::Power},  {"\u2254", Kind::Assign},
    {"\u2192", Kind::Assign},
};
inline constexpr std::string_view UNICODE_BLANKS[] = {
    "\u00a0", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006", "\u2007", "\u2008",
    "\u2009", "\u200a", "\u200b", "\u202f", "\u205f", "\u2060", "\u3000", "\ufeff",
};
inline constexpr std::string_view ROOT_SIGNS[] = {"\u221a", "\u221b"};

// LaTeX's commands, without their backslash.
inline constexpr Sign LATEX_SIGNS[] = {
    {"cdot", Kind::Times},     {"times", Kind::Times},    {"ast", Kind::Times},
    {"div", Kind::Divide},     {"over", Kind::Over},      {"frac", Kind::Fraction},
    {"dfrac", Kind::Fraction}, {"tfrac", Kind::Fraction}, {"cfrac", Kind::Fraction},
    {"to", Kind::Assign},      {"equiv", Kind::Assign},   {"coloneqq", Kind::Assign},
    {"pmod", Kind::Invalid},   {"bmod", Kind::Invalid},   {"mod", Kind::Invalid},
};
inline constexpr std::string_view LATEX_SPACING[] = {
    "quad",  "qquad", "displaystyle", "textstyle", "nonumber", "notag", "big",
    "bigl",  "bigr",  "Big",          "Bigl",      "Bigr",     "bigg",  "biggl",
    "biggr", "Bigg",  "Biggl",        "Biggr",     "it",       "rm",    "allowbreak"};
// Commands whose group says nothing about the polynomial.
inline constexpr std::string_view LATEX_REMARKS[] = {"label", "tag", "hspace", "phantom"};
inline constexpr std::string_view LATEX_FRAMES[] = {"{eq",     "{align", "{split",      "{multline",
                                                    "{gather", "{dmath", "{displaymath"};
inline constexpr std::string_view LATEX_ACCENTS[] = {"bar",      "hat",     "tilde",    "vec",
                                                     "dot",      "ddot",    "check",    "breve",
                                                     "overline", "widehat", "widetilde"};

// Maxima's constants, without their percent sign.
inline constexpr std::string_view PERCENT_NAMES[] = {"i", "e", "pi", "gamma", "phi"};
// What follows an expression and leaves its value as it is.
inline constexpr std::string_view POSTFIXES[] = {".factor()",  ".expand()",      ".simplify()",
                                                 "//Factor",   "//Expand",       "//Together",
                                                 "//Simplify", "//FullSimplify", "//InputForm"};

struct Comment {
    std::string_view opener, closer;
    bool nests = false;
};
inline constexpr Comment BLOCK_COMMENTS[] = {{"/*", "*/"}, {"(*", "*)", true}, {"-*", "*-"}};

enum class Meaning : std::uint8_t {
    Same,     // the value of its argument
    Wrapper,  // the list that is its argument
    List,
    Sum,
    Product,
    Quotient,
    Power,
    Residue,  // its first argument, in a field where the second is zero
    Determinant,
    Resultant,
    Discriminant,
};

struct Function {
    Meaning meaning;
    std::string_view spellings;  // each with its bracket, and a space on either side
};

inline constexpr Function FUNCTIONS[] = {
    {Meaning::Same,
     " factor( expand( simplify( cancel( together( normal( ratsimp( factor_list( factorize( "
     "Integer( Poly( Factor( Factorization( Factorisation( gfactor( factormod( Factor[ FactorList[ "
     "Expand[ ExpandAll[ Simplify[ FullSimplify[ Together[ Cancel[ InputForm[ FullForm[ "},
    {Meaning::Wrapper, " Dispatch[ table( "},
    {Meaning::List, " List[ "},
    {Meaning::Sum, " Plus[ Add( "},
    {Meaning::Product, " Times[ Mul( "},
    {Meaning::Quotient, " rat( prf( Divide[ "},
    {Meaning::Power, " Power[ Pow( pow( power( "},
    {Meaning::Residue, " Mod( "},
    {Meaning::Determinant, " det( Det[ Det( matdet( determinant( Determinant( "},
    {Meaning::Resultant, " resultant( Resultant[ Resultant( polresultant( "},
    {Meaning::Discriminant,
     " discriminant( Discriminant[ Discriminant( discrim( poldisc( poly_discriminant( "},
};
// Calls that stand for one number or name. Python reads them, in _io/text/atoms.py.
inline constexpr std::string_view ATOM_WORDS[] = {"sqrt",   "Sqrt",     "cbrt",
                                                  "Symbol", "Rational", "Fraction"};
// What may stand around the rows of a matrix.
inline constexpr std::string_view MATRIX_WORDS[] = {
    "Matrix", "matrix", "Mat", "ImmutableMatrix", "MutableDenseMatrix", "array"};
// Other calls that only hold a list.
inline constexpr std::string_view LIST_WORDS[] = {"ideal", "Ideal", "list", "vector", "Vector"};

// Words that may stand before the name in an assignment, in FORM, Singular and elsewhere.
inline constexpr std::string_view KEYWORDS[] = {
    "Local", "local", "L",    "Global", "global", "G",   "id",     "Id",  "identify", "Identify",
    "Fill",  "fill",  "poly", "ideal",  "list",   "def", "number", "let", "var"};
// Statements that say nothing about the polynomials, if only names follow.
inline constexpr std::string_view DECLARATIONS[] = {
    "Symbols", "symbols",    "Symbol", "symbol",    "S",          "Format",
    "format",  "Vectors",    "Vector", "CFunction", "CFunctions", "cfunction",
    "CF",      "PolyRatFun", "Off",    "On",        "Bracket",    "Brackets"};
// What is passed over at the start of a line, between polynomials.
inline constexpr std::string_view IGNORED_STARTS[] = {
    ".end", ".sort", "Print;", "print;", "Print +s;", "print +s;",
    ">>> ", ">> ",   "> ",     "? ",     "gp > ",     "julia> "};

// The function that `spelling`, a name with its bracket, calls; or null.
inline const Function *find_function(std::string_view spelling) {
    constexpr std::size_t SHORTEST = 4;  // spares indexed letters the search
    if (spelling.size() < SHORTEST) return nullptr;
    for (const Function &function : FUNCTIONS) {
        const std::string_view all = function.spellings;
        for (std::size_t at = all.find(spelling); at != NOWHERE; at = all.find(spelling, at + 1))
            if (all[at - 1] == ' ') return &function;
    }
    return nullptr;
}

}  // namespace text
