"""Reading and printing polynomials. Input is parsed, never evaluated as code."""

from ..._algebra.expansion import expand
from .doubts import is_plain_name
from .field_spellings import read_field
from .names import natural_order
from .printer import format_element, format_product, format_terms
from .reader import parse, read_expression, read_input, read_polynomial
from .source import Source
from .statements import split_source, stream_sources
from .styles import STYLES

__all__ = [
    "STYLES",
    "Source",
    "expand",
    "format_element",
    "format_product",
    "format_terms",
    "is_plain_name",
    "natural_order",
    "parse",
    "read_expression",
    "read_field",
    "read_input",
    "read_polynomial",
    "split_source",
    "stream_sources",
]
