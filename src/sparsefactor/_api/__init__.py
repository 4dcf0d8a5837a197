"""The public functions: each checks its arguments, calls an algorithm and orders the answer."""
