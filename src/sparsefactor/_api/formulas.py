"""Moved."""

from .unexpanded_calls import *  # noqa: F403
