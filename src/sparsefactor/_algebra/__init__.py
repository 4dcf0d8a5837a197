"""Polynomials as arrays of terms, their arithmetic, and their fields."""
