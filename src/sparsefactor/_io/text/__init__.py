"""Reading and printing polynomials. Input is parsed, never evaluated as code."""

from ..._algebra.expansion import expand
from .field_spellings import read_field
from .names import natural_order
from .printer import format_element, format_product, format_terms
from .reader import read_expression, read_polynomial
from .source import Source
from .statements import split_source
from .styles import STYLES

__all__ = [
    "STYLES",
    "Source",
    "expand",
    "format_element",
    "format_product",
    "format_terms",
    "natural_order",
    "read_expression",
    "read_field",
    "read_polynomial",
    "split_source",
]
