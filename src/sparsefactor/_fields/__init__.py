"""Coefficient fields."""

from .base import Element, Field
from .finite import FiniteField, finite_field, standard_field
from .rationals import QQ

__all__ = ["QQ", "Element", "Field", "FiniteField", "finite_field", "standard_field"]
