"""Primes and prime powers of any size, under the time-out."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import flint

from ..._runtime.control import current_run
from ..._runtime.errors import Timeout
from ..._runtime.isolation import isolated

#: Proving a prime of this size takes milliseconds. Larger ones get the Baillie-PSW test, which
#: no known composite passes.
PROVED_PRIME_BITS = 256
#: The Baillie-PSW test takes under 0.3 s up to this size.
BRIEF_PRIME_BITS = 8192
#: We look for prime factors up to this many bits, which is trial division and takes microseconds.
SMOOTH_BITS = 15


@lru_cache(maxsize=1024)
def is_prime(n: int) -> bool:
    """Whether n is prime; see PROVED_PRIME_BITS."""
    if n.bit_length() <= PROVED_PRIME_BITS:
        return n > 1 and bool(flint.fmpz(n).is_prime())
    brief = n.bit_length() <= BRIEF_PRIME_BITS
    return n > 1 and isolated(lambda: bool(flint.fmpz(n).is_probable_prime()), brief=brief)


@lru_cache(maxsize=256)
def modular_context(p: int) -> flint.fmpz_mod_ctx:
    """python-flint's integers modulo p.

    Making them tests p again, here, where nothing can stop it. So under a deadline a child goes
    first, to show whether there is time.
    """
    deadline = current_run().deadline
    if deadline is not None and p.bit_length() > BRIEF_PRIME_BITS:
        start = time.monotonic()
        isolated(lambda: flint.fmpz_mod_ctx(p).is_prime())
        if 2 * time.monotonic() - start > deadline:
            raise Timeout(
                "the time limit is too short to set up a field of this characteristic; "
                "raise it with --timeout or timeout="
            )
    return flint.fmpz_mod_ctx(p)


def as_power(n: int) -> tuple[int, int]:
    """The least base, with its exponent, of which n > 1 is a power."""

    def job() -> tuple[int, int]:
        base, exponent, index = flint.fmpz(n), 1, 2
        # The least root that is exact has a prime index, and none is left once base is no power.
        while base.is_perfect_power():
            while (root := base.root(index)) ** index != base:
                index += 1
            base, exponent = root, exponent * index
        return int(base), exponent

    return isolated(job, brief=n.bit_length() <= BRIEF_PRIME_BITS)


def partial_factors(n: int | flint.fmpz, bits: int = SMOOTH_BITS) -> list[tuple[int, int]]:
    """The small primes of n with their exponents, then what is left, as a power if it is one."""
    factor: Callable[..., Any] = flint.fmpz(n).factor_smooth
    return isolated(
        lambda: [(int(p), int(e)) for p, e in factor(bits, proved=-1)],
        brief=n.bit_length() <= BRIEF_PRIME_BITS,
    )


def valuation(n: int | flint.fmpz, base: int) -> int:
    """How often a base above 1 divides a nonzero number."""
    if n % base:
        return 0
    pairs = valuation(n, base * base)
    return 2 * pairs + int(n // base ** (2 * pairs) % base == 0)
