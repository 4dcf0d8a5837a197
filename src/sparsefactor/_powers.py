"""p-th roots in characteristic p."""

from __future__ import annotations

from ._terms import Terms


def frobenius_root(f: Terms) -> tuple[Terms, int]:
    """The g and the largest power q of the characteristic with f = g^q; f is not constant."""
    p, power = f.field.characteristic, 1
    while 0 < p <= max(f.degrees) and not (f.exponents % p).any():
        power *= p
        if f.field.degree == 1:
            f = Terms(f.field, f.exponents // p, f.limbs)
        else:
            roots = {tuple(e // p for e in m): c.pth_root() for m, c in f.items()}
            f = Terms.from_dict(f.field, f.nvars, roots)
    return f, power
