"""The short way through `collect`: a plain rule that the kernel reads, adds and factors alone."""

from __future__ import annotations

from collections import Counter
from functools import lru_cache

from .._algebra.fields import QQ
from .._algebra.unsummed import Key
from .._engine.small import is_open_to
from .._io.text import is_plain_name, natural_order
from .._io.text.names import call_name, is_call
from .._kernel.small import collect_text
from .._runtime.control import report
from .._types.result import Factorization

#: In a longer rule, the table of known denominators saves more than the kernel's speed does.
LONGEST_RULE = 16_000
#: The budget is about what the general way takes, since it is lost if the rule is declined.
STEPS = 500_000
STEPS_FOR_EACH_CHARACTER = 1_000


def collect_small_rule(
    text: str, by: tuple[str, ...], variables: tuple[str, ...] | None
) -> tuple[tuple[str, ...], dict[Key, Factorization]] | None:
    """The collected names and the nonzero coefficients over QQ, as the general way gives them.

    None if that way is needed: for a warning or an error too.
    """
    if len(text) > LONGEST_RULE or not text.isascii() or variables == ():
        return None
    if not _are_plain(by) or not is_open_to(QQ):
        return None
    report("short rule", 0)
    steps = STEPS + STEPS_FOR_EACH_CHARACTER * len(text)
    found = collect_text(text, by, variables or (), steps)
    if found is None:
        return None
    (listed, spellings), coefficients = found
    others, names = tuple(listed), list(map(_collected_name, spellings))
    if not _are_plain(others) or not (_has_signs(text) or all(len(name) == 1 for name in others)):
        return None
    collected = natural_order(set(names))
    if "" in collected or len(collected) < len(names):
        return None
    places = list(map(collected.index, names))
    return collected, {
        _key([places[i] for i in factors]): Factorization._of_answer(QQ, others, answer)
        for factors, answer in coefficients
    }


def _has_signs(text: str) -> bool:
    """Without these, the general way may warn that a name looks like a product or a power."""
    return "*" in text and (" " in text or "^" in text or text.count("*") > text.count(")*"))


@lru_cache(maxsize=256)
def _are_plain(names: tuple[str, ...]) -> bool:
    return all(type(name) is str and is_plain_name(name) for name in names)


@lru_cache(maxsize=1 << 12)
def _collected_name(spelling: str) -> str:
    """The name, or nothing if the general reader would take the spelling for anything else."""
    name = call_name(spelling)
    return name if spelling.isalnum() or (is_call(name) and not _has_remark(spelling)) else ""


def _has_remark(spelling: str) -> bool:
    return any(mark in spelling for mark in ("(*", "/*", "//", "#", "%", "\\"))


def _key(places: list[int]) -> Key:
    return ((places[0], 1),) if len(places) == 1 else tuple(sorted(Counter(places).items()))
