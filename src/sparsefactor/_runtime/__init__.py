"""Errors, limits, deadlines, isolation of FLINT, and the status line."""
