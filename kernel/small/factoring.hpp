// The ways into the algorithm. docs/methods/small-inputs.md has the method and its proofs.
//
// Each takes a nonzero polynomial, gives every irreducible factor once, and may throw Declined.
#pragma once

#include "prime_field.hpp"
#include "sparse.hpp"

namespace small {

// Monic factors, in the field's own form of elements.
Factors factor_over(const PrimeField &field, const Layout &layout, Poly f);

// Monic factors modulo a prime below 2^63. All coefficients are from 1 to p - 1.
Factors factor_modulo(Word p, const Layout &layout, Poly f, Work &work);
Factors factor_in_extension(Word p, const Layout &layout, Poly f, Work &work);

// Integers are below 2^INTEGER_BITS in size, so that two of them can be added.
constexpr int INTEGER_BITS = 126;

// Work over the integers is done modulo this. It leaves x^2 + 1, x^2 + x + 1, x^2 - 2 and x^2 - 5
// irreducible, and its few set bits make powers cheap.
constexpr Word WORKING_PRIME = (Word(1) << 62) + 20923;

// Primitive factors with a positive lead, of an f that is so itself.
IntegerFactors factor_integers(const Layout &layout, IntegerPoly f, Work &work);

// For integers of any size, given modulo the working prime, which does not divide the first. If
// the guesses divide f, they are irreducible, and so is what is left unless it is constant.
IntegerFactors guess_factors(const Layout &layout, Poly residues, Work &work);

// Divides by the gcd of the coefficients, with the sign of the first, and returns that.
Integer make_primitive(IntegerPoly &f);

// The canonical factors over QQ if p is 0, and otherwise over GF(p). The rest of f is `unit`.
IntegerFactors factor(Word p, const Layout &layout, IntegerPoly f, Integer &unit, Work &work);

}  // namespace small
