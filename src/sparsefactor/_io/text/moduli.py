"""PARI/GP's Mod(1, 5) and Mod(a, a^2 - 2), which say in what field a coefficient lies."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..._algebra.fields import Field
from ..._runtime.errors import InputError
from .plain import read_plain
from .source import Passage, Source, quoted

_RESIDUE = re.compile(r"Mod\(\s*(-?[0-9]+)\s*,\s*([0-9]+)\s*\)")
_NAME = re.compile(r"\b(?!Mod\()[^\W\d]\w*")


def field_of_moduli(moduli: Mapping[str, int]) -> str:
    """The spelling of the field in which they vanish, if there is one."""
    primes = [m.strip() for m in moduli if not _NAME.search(m)]
    primes += [p for m in moduli for _, p in _RESIDUE.findall(m)]
    # Each step of a tower brings one name more than those below it.
    relations: dict[str, str] = {}
    for modulus in sorted(moduli, key=lambda m: (len(set(_NAME.findall(m))), moduli[m])):
        if new := [name for name in _NAME.findall(modulus) if name not in relations]:
            relations[new[0]] = " ".join(_RESIDUE.sub(r"\1", modulus).split())
    ground = f"GF({primes[0]})" if primes else "QQ"
    if not relations:
        return ground
    return f"{ground}[{','.join(relations)}]/({', '.join(relations.values())})"


def check_moduli(passage: Passage, moduli: Mapping[str, int], field: Field) -> None:
    """Raise an InputError unless all of them are zero in the field."""
    for modulus, offset in sorted(moduli.items(), key=lambda entry: entry[1]):
        for part in (modulus, *(p for _, p in _RESIDUE.findall(modulus))):
            try:
                vanishes = not len(read_plain(Source(part), field)[1])
            except InputError as error:
                raise passage.error(offset, error.message) from None
            if not vanishes:
                wanted = field_of_moduli(moduli)
                advice = f'use --field "{wanted}" or field="{wanted}", or "auto"'
                if "".join(wanted.split()) == "".join(field.name.split()):
                    advice = "no field has residues of both kinds"
                message = f"a residue modulo {quoted(part)} is not in the field {field}; {advice}"
                raise passage.error(offset, message)
