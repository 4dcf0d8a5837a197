"""Text, SymPy and python-flint objects, in and out."""
