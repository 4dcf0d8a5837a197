"""Images of a polynomial of any degree: over another field, or at a point."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from .._runtime.control import checkpoint
from .fields import Element, Field
from .fields.extension import Homomorphism
from .terms import Monomial, Terms


def mapped(f: Terms, field: Field, image: Callable[[Element], Element]) -> Terms:
    """Apply a map into `field` to every coefficient."""
    return Terms.from_dict(field, f.nvars, {monomial: image(c) for monomial, c in f.items()})


def partly_mapped(
    f: Terms, field: Field, image: Callable[[Element], Element | None]
) -> Terms | None:
    """The same for a map that may give None, in which case so does this."""
    terms = {monomial: image(c) for monomial, c in f.items()}
    if any(c is None for c in terms.values()):
        return None
    return Terms.from_dict(field, f.nvars, terms)


def pushed(f: Terms, into: Homomorphism) -> Terms:
    """The image of the numerator of f."""
    if into.field is f.field:
        return f
    limbs = into.field.arithmetic.decode(into.reduce(f.limbs))
    return Terms.from_arrays(into.field, f.exponents, limbs)


def at_point(f: Terms, free: Sequence[int], point: Sequence[Element]) -> Terms:
    """The polynomial in the free variables that is left when the others take these values."""
    fixed = [(i, x) for i, x in enumerate(point) if i not in free and f.degrees[i]]
    image: dict[Monomial, Element] = {}
    for monomial, c in f.items():
        checkpoint()
        key = tuple(monomial[i] for i in free)
        image[key] = math.prod((x ** monomial[i] for i, x in fixed), start=c) + image.get(key, 0)
    return Terms.from_dict(f.field, len(free), image)
