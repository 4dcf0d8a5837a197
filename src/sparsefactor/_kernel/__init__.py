"""The hot loops, in C++: a module for each folder of `kernel/`, with `core` loaded at once."""

from .core import *  # noqa: F403
