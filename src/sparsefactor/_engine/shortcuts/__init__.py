"""Paths that read the exponents alone, and so cost nothing that grows with the degree."""
