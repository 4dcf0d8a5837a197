"""Paths that use the shape of the exponents, and so need no dense image of the input."""
