"""The options of a pasted call, as in Factor[f, Modulus -> 13]. Only a field is honoured."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..._algebra.fields.constants import read_constant
from ..._runtime.errors import InputError
from .source import Passage, quoted, split_arguments

_CALL = re.compile(rb"\s*(\w+)[(\[]")
_CALL_END = re.compile(rb"[)\]]\s*[;:$]?\s*\Z")
#: As Maple, LaTeX and people write it.
_MODULUS = re.compile(rb"(?:\s\(?|\(|\\[pb]?)mod\s*\{?([0-9]+)[)}]?\s*[;:$]?\s*\Z")
#: The end of the text is sought only in so many bytes, since the text may be huge.
LONGEST_ENDING = 4096
_OPTION = re.compile(r"(\w+)\s*(?:->|→|=)\s*(.+)", re.DOTALL)
_DOMAINS = {"ZZ": "", "QQ": "", "ZZ_I": "QQ(i)", "QQ_I": "QQ(i)", "EX": "auto"}


def _prime_field(value: str) -> str:
    return "" if value in ("0", "None") else f"GF({value})"


def _gaussian(value: str) -> str | None:
    return {"True": "QQ(i)", "False": ""}.get(value)


def _extension(value: str) -> str | None:
    if value in ("Automatic", "True", "None"):
        return "" if value == "None" else "auto"
    generators = split_arguments(value[1:-1] if value[0] in "[{" else value) or [""]
    try:
        for generator in generators:
            read_constant(generator)
    except InputError:
        return None
    return None if value.isdigit() else f"QQ({', '.join(generators)})"


def _domain(value: str) -> str:
    ground = value.strip("'\"").partition("[")[0]  # the names in ZZ[a] are variables to us
    return _DOMAINS.get(ground, ground)


#: Each gives the spelling of a field, "" for no field in particular, or None for a bad value.
_KEYWORDS: dict[str, Callable[[str], str | None]] = {
    "modulus": _prime_field,
    "gaussian": _gaussian,
    "gaussianintegers": _gaussian,
    "extension": _extension,
    "domain": _domain,
}
#: What an argument without a keyword means to each function, unless it is a variable.
_POSITIONAL = {"factor": _extension, "factormod": _prime_field}


def without_modulus(passage: Passage) -> tuple[Passage, str] | None:
    """The text before a final "mod 13", and the field that this names."""
    ending = _MODULUS.search(passage.data, max(len(passage.data) - LONGEST_ENDING, 0))
    return ending and (passage.part(0, ending.start()), f"GF({ending[1].decode()})")


def without_options(passage: Passage, comma: int) -> tuple[Passage, str]:
    """The first argument of the call, which ends at `comma`, and the field that the rest name."""
    data = passage.data
    call, end = _CALL.match(data), _CALL_END.search(data, max(len(data) - LONGEST_ENDING, comma))
    options = end and split_arguments(data[comma + 1 : end.start()].decode())
    if not call or not options:
        message = "options can be read only if their call is the whole input; use --field"
        raise passage.error(comma, message)
    argument = passage.part(call.end(), comma)
    fields = {_field_of(passage, comma, call[1].decode(), option) for option in options} - {""}
    if len(fields) > 1:
        raise passage.error(comma, "several options name a field; give just one, with --field")
    return argument, fields.pop() if fields else ""


def _field_of(passage: Passage, comma: int, function: str, option: str) -> str:
    if keyword := _OPTION.fullmatch(option):
        read = _KEYWORDS.get(keyword[1].lower())
        field = read and read(keyword[2])
    elif option != "I" and _is_variable(option, passage.data[:comma], function):
        field = ""
    else:
        read = _POSITIONAL.get(function) if option else None
        field = read and read(option)
    if field is None:
        raise passage.error(
            max(passage.data.find(option.encode(), comma), comma),
            f"the option {quoted(option)} of {function} cannot be honoured; remove it, and give "
            "any field with --field or field=",
        )
    return field


def _is_variable(option: str, argument: bytes, function: str) -> bool:
    """SymPy lists variables after the polynomial. In Maple a name there is an algebraic number."""
    if not option.isidentifier() or option in ("real", "complex"):
        return False
    return function != "factor" or bool(
        b"^" not in argument and re.search(rb"\b%s\b" % re.escape(option.encode()), argument)
    )
