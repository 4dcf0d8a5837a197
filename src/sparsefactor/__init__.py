"""Exact, deterministic factoring of sparse multivariate polynomials."""
