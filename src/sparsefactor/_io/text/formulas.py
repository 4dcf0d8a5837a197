"""Moved."""

from .gate_machine import FormulaMachine

__all__ = ["FormulaMachine"]
