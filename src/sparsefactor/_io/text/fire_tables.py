"""FIRE's .tables files, which number their integrals, as the rules that they stand for.

Such a file is {relations, integrals}. A relation is {number, {{number, "coefficient"}, ...}}, and
an integral is {number, {problem, {indices}}}, which FIRE calls G[problem, {indices}].
"""

from __future__ import annotations

import re

from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from .source import moved

_START = re.compile(rb'\s*\{\s*\{\s*\{\s*[0-9]+\s*,\s*\{\s*(?:\{\s*[0-9]+\s*,\s*"|\}\s*\})')
_TERM = re.compile(rb'\{\s*([0-9]+)\s*,\s*"([^"]*)"\s*\}')
_RELATION = re.compile(rb"\{\s*([0-9]+)\s*,\s*\{((?:\s*%s\s*,?)*+)\s*\}\s*\}" % _TERM.pattern)
_INTEGRAL = re.compile(rb"\{\s*([0-9]+)\s*,\s*\{\s*([0-9]+\s*,\s*\{[-0-9,\s]*\})\s*\}\s*\}")


def is_fire_table(text: bytes | bytearray) -> bool:
    """Whether the text starts as such a file does."""
    return _START.match(text) is not None


def as_rules(text: bytes) -> bytes:
    """A list of rules, each on the line where its relation starts."""
    names = {
        number: b"G[%s]" % b"".join(arguments.split())
        for number, arguments in _INTEGRAL.findall(text, text.rfind(b'"') + 1)
    }
    rules, reached = [], 0

    def require(condition: object, offset: int) -> None:
        if not condition:
            message = "this table of FIRE is damaged or cut short"
            raise InputError(message, *moved(1, 1, text[:offset]))

    for relation in _RELATION.finditer(text):
        checkpoint()
        gap, terms = text[reached : relation.start()], _TERM.findall(relation[2])
        require(not gap.strip(b"{, \t\r\n"), reached)
        require(names.keys() >= {relation[1], *(number for number, _ in terms)}, relation.start())
        value = b" + ".join(b"%s*(%s)" % (names[number], c) for number, c in terms) or b"0"
        lines_inside = relation[0].count(b"\n") - value.count(b"\n")
        rule = b"%s -> %s" % (names[relation[1]], value)
        rules.append(b"\n" * gap.count(b"\n") + rule + b"\n" * lines_inside)
        reached = relation.end()
    require(rules and not _INTEGRAL.sub(b"", text[reached:]).strip(b"{}, \t\r\n"), reached)
    return b"{%s}" % b",".join(rules)
