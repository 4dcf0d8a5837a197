"""Coefficient fields."""

from .base import Element, Field
from .finite import FiniteField, finite_field, standard_field
from .number import NumberField, number_field
from .rationals import AUTO, QQ

__all__ = [
    "AUTO",
    "QQ",
    "Element",
    "Field",
    "FiniteField",
    "NumberField",
    "finite_field",
    "number_field",
    "standard_field",
]
