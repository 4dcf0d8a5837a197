// From polynomials modulo primes to polynomials over the integers. Each result is only a guess.
#pragma once

#include "integers.hpp"

namespace small {

// The integer of least size that an element stands for.
Integer signed_residue(const PrimeField &k, Word a);

// The primitive part of scale * g, with the least coefficients that it can have.
IntegerPoly to_integers(const PrimeField &k, const Poly &g, Word scale);

// The same modulo two primes, of monic g and h that have the same monomials.
IntegerPoly to_integers(const PrimeField &k, const Poly &g, const PrimeField &l, const Poly &h,
                        Integer scale);

// The simplest primitive multiple of a monic g whose leading coefficient divides `lead`.
IntegerPoly reconstruct(const PrimeField &k, const Poly &g, Integer lead);

}  // namespace small
