"""Enlarging a ring of algebraic integers, as far as the small primes of its discriminant allow."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import flint

from ..._runtime.control import checkpoint
from .number_element import AlgebraicNumber
from .number_orders import coordinate_rows
from .primes import partial_factors

#: Primes of this size are found in a discriminant within milliseconds.
INDEX_PRIME_BITS = 20


def row_elements(rows: flint.fmpq_mat, modulus: flint.fmpq_poly) -> list[AlgebraicNumber]:
    """The elements with these coordinates."""
    return [AlgebraicNumber(flint.fmpq_poly(row), modulus) for row in rows.tolist()]


def spanned(rows: flint.fmpq_mat) -> flint.fmpq_mat:
    """A triangular basis, of rising degrees, for the lattice of full rank that the rows span."""
    numerators, denominator = rows.numer_denom()
    echelon = flint.fmpz_mat([row[::-1] for row in numerators.tolist()]).hnf().tolist()
    return flint.fmpq_mat([row[::-1] for row in echelon[: rows.ncols()][::-1]]) / denominator


def enlarged_ring(integers: Sequence[AlgebraicNumber]) -> flint.fmpq_mat:
    """A basis of a ring around these, which span the field. It is maximal at the small primes."""
    modulus = integers[0].modulus
    basis, before = spanned(coordinate_rows(integers)), None
    while basis != before:
        before = basis
        for factor in row_elements(basis, modulus):
            checkpoint()
            elements = row_elements(basis, modulus)
            products = coordinate_rows([factor * c for c in elements])
            if (products * basis.inv()).numer_denom()[1] > 1:
                basis = spanned(flint.fmpq_mat(basis.tolist() + products.tolist()))
    tables = _tables(basis, modulus)
    for q, exponent in partial_factors(abs(_trace_form(tables).det()), INDEX_PRIME_BITS):
        # Zassenhaus: the multipliers of the radical form a larger ring, unless this is maximal.
        while exponent > 1 and abs((larger := _multipliers(tables, q)).det()) < q ** len(tables):
            basis = spanned(larger * basis / q)
            tables = _tables(basis, modulus)
    return basis


def _tables(basis: flint.fmpq_mat, modulus: flint.fmpq_poly) -> list[flint.fmpz_mat]:
    """For each element of a ring's basis, the matrix of multiplying by it."""
    checkpoint()
    elements, inverse = row_elements(basis, modulus), basis.inv()
    products = (coordinate_rows([a * b for b in elements]) for a in elements)
    return [(rows * inverse).numer_denom()[0] for rows in products]


def _trace_form(tables: Sequence[flint.fmpz_mat]) -> flint.fmpz_mat:
    traces = flint.fmpz_mat([[sum(table[i, i] for i in range(len(tables)))] for table in tables])
    return flint.fmpz_mat([(table * traces).entries() for table in tables])


def _multipliers(tables: Sequence[flint.fmpz_mat], q: int) -> flint.fmpz_mat:
    """q times a basis of the elements that multiply the radical of q into itself."""
    degree = len(tables)
    if q > degree:
        radical = _null_rows([_trace_form(tables)], q)
    else:
        # The first element of the basis is 1, so the first row of a power spells that power.
        frobenius = flint.nmod_mat([(flint.nmod_mat(t, q) ** q).tolist()[0] for t in tables], q)
        power = frobenius ** degree.bit_length()
        radical = _null_rows([flint.fmpz_mat([list(map(int, row)) for row in power.tolist()])], q)
    inverse: Any = radical.inv()
    flat = radical * flint.fmpz_mat([table.entries() for table in tables])
    products = (flint.fmpz_mat(degree, degree, row) * inverse for row in flat.tolist())
    return _null_rows([product.numer_denom()[0] for product in products], q)


def _null_rows(matrices: Sequence[flint.fmpz_mat], q: int) -> flint.fmpz_mat:
    """A basis of the rows that each of the square matrices takes to zero modulo q."""
    size = matrices[0].nrows()
    dual = [[flint.fmpz(q * (i == j)) for j in range(size)] for i in range(size)]
    for matrix in matrices:
        checkpoint()
        columns = [[c % q for c in column] for column in matrix.transpose().tolist()]
        dual = flint.fmpz_mat(dual + columns).hnf().tolist()[:size]
    inverse: Any = flint.fmpz_mat(dual).inv()
    return (inverse.transpose() * q).numer_denom()[0]  # type: ignore[no-any-return]
