"""The JSON form of a circuit. docs/guides/circuits.md describes it."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Sequence
from typing import Any

import flint

from ..._algebra.fields import Element, Field, FiniteField
from ..._io.conversion import checked_names
from ..._io.text import format_element, read_field, read_polynomial
from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.limits import require_within
from . import list_arithmetic
from .gates import Centre, Constant, Name, Node, Product, Sum, Variable, stored_nodes
from .lazy_nodes import Coefficient, Truncation, truncation
from .series_roots import PowerSum, Roots, Symmetric
from .tower import Tower

FORMAT = "sparsefactor-circuit"
VERSION = 1

_FRACTION = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")


def dump(root: Node, tower: Tower, variables: Sequence[str]) -> str:
    """The text that `load` reads."""
    numbers = {node: number for number, node in enumerate(stored_nodes(root))}
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION, "field": tower.field.name}
    if tower.degrees:
        document["extends"] = {"field": tower.base.name, "degrees": tower.degrees}
    document["variables"] = list(variables)
    document["nodes"] = [
        describe(node, tower.field)
        | ({"inputs": [numbers[x] for x in node.operands]} if node.operands else {})
        for node in numbers
    ]
    return json.dumps(document)


def describe(node: Node, field: Field) -> dict[str, Any]:
    """A node's kind and parameters, as plain values."""

    def point(centre: Centre) -> dict[Name, str]:
        return {name: format_element(field, value) for name, value in centre.items()}

    match node:
        case Variable():
            return {"kind": "variable", "name": node.name}
        case Constant():
            return {"kind": "constant", "value": format_element(field, node.value)}
        case Sum():
            return {"kind": "sum"}
        case Product():
            return {"kind": "product", "powers": [power for _, power in node.factors]}
        case Coefficient():
            return {"kind": "coefficient", "variable": node.bound, "power": node.power}
        case Symmetric():
            return {"kind": "symmetric"}
        case Truncation():
            return {"kind": "truncation", "degree": node.degree, "around": point(node.centre)}
    assert isinstance(node, PowerSum)
    return {
        "kind": "power_sum",
        "power": node.power,
        "modulus": [format_element(field, c) for c in node.roots.modulus],
        "multiplicity": node.roots.multiplicity,
        "degree": node.roots.degree,
        "around": point(node.roots.centre),
    }


def load(text: str | bytes) -> tuple[Node, Tower, tuple[str, ...]]:
    """The circuit, its field and its variables; InputError if the text is anything else."""
    try:
        document = json.loads(text)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"a circuit is stored as JSON, and this is not: {error}") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'this is not a stored circuit: "format" should be "{FORMAT}"')
    if document.get("version") != VERSION:
        raise InputError(
            f"this circuit has format version {document.get('version')!r}, and this sparsefactor "
            f"reads version {VERSION}"
        )
    where = "its header"
    try:
        reader = _Reader(_tower(document), checked_names(document["variables"]))
        for number, record in enumerate(document["nodes"]):
            where = f"node {number}"
            reader.nodes.append(reader.read(record))
        _require(bool(reader.nodes), "there are no nodes")
    except KeyError as error:
        raise InputError(f"the stored circuit is damaged in {where}: {error} is missing") from None
    except (AttributeError, TypeError, ValueError, ZeroDivisionError, RecursionError) as error:
        cause = str(error) or "division by zero"
        raise InputError(f"the stored circuit is damaged in {where}: {cause}") from None
    return reader.nodes[-1], reader.tower, reader.variables


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)


def _integer(value: Any, least: int) -> int:
    _require(type(value) is int and value >= least, f"{value!r} is not an integer from {least} up")
    return int(value)


def _tower(document: dict[str, Any]) -> Tower:
    field = read_field(document["field"])
    if "extends" not in document:
        return Tower(field)
    base = read_field(document["extends"]["field"])
    degrees = tuple(_integer(degree, 2) for degree in document["extends"]["degrees"])
    tower = Tower(base, degrees, min(field.symbols, default="a"))
    _require(
        isinstance(base, FiniteField)
        and base.degree * math.prod(degrees) == field.degree
        and tower.field == field,
        f"{field} is not that extension of {base}",
    )
    return tower


class _Reader:
    """Builds nodes in order, checking what their constructors take on trust."""

    def __init__(self, tower: Tower, variables: tuple[str, ...]) -> None:
        self.tower, self.field, self.variables = tower, tower.field, variables
        self.nodes: list[Node] = []
        self._roots: dict[str, Roots] = {}

    def read(self, record: dict[str, Any]) -> Node:
        checkpoint()
        kind, field = record["kind"], self.field
        if kind == "variable":
            return Variable(self._name(record["name"]))
        if kind == "constant":
            return Constant(self._element(record["value"]))
        numbers = [_integer(number, 0) for number in record["inputs"]]
        _require(bool(numbers) and max(numbers) < len(self.nodes), "inputs must be earlier nodes")
        inputs = tuple(self.nodes[number] for number in numbers)
        if kind == "sum":
            return Sum(inputs)
        if kind == "product":
            powers = record["powers"]
            _require(all(type(e) is int and e for e in powers), "powers must be nonzero integers")
            return Product(tuple(zip(inputs, powers, strict=True)))
        if kind in ("coefficient", "symmetric", "power_sum"):
            _require(not any(node.has_division for node in inputs), "an input divides")
        if kind == "symmetric":
            _require(not 0 < field.characteristic <= len(inputs), "the characteristic is too small")
            return Symmetric(field, inputs)
        if kind == "power_sum":
            key = repr(
                [record[k] for k in ("inputs", "modulus", "multiplicity", "degree", "around")]
            )
            if key not in self._roots:
                self._roots[key] = self._read_roots(record, inputs)
            return self._roots[key].power_sum(_integer(record["power"], 1))
        _require(kind in ("coefficient", "truncation"), f"{kind!r} is not a kind of node")
        _require(len(inputs) == 1, f"a {kind} has one input")
        if kind == "truncation":
            return truncation(field, inputs[0], self._centre(record), _integer(record["degree"], 0))
        return Coefficient(
            field, inputs[0], self._name(record["variable"]), _integer(record["power"], 0)
        )

    def _read_roots(self, record: dict[str, Any], inputs: Sequence[Node]) -> Roots:
        centre, modulus = self._centre(record), list(map(self._element, record["modulus"]))
        multiplicity, degree = _integer(record["multiplicity"], 1), _integer(record["degree"], 1)
        require_within("degree", degree, "the degree of a series")
        _require(len(modulus) > 1 and modulus[-1] == 1, "the modulus must be monic")
        _require(not 0 < self.field.characteristic < len(inputs), "the characteristic is too small")
        roots = Roots(self.field, inputs, centre, modulus, multiplicity, degree)
        _require(
            multiplicity < len(inputs)
            and not list_arithmetic.divide(
                roots.image, list_arithmetic.product(self.field, [modulus] * multiplicity)
            )[1]
            and bool(roots.scale),
            "the modulus does not have that multiplicity",
        )
        return roots

    def _name(self, name: Any) -> str:
        _require(name in self.variables, f"{name!r} is not among the variables")
        return str(name)

    def _centre(self, record: dict[str, Any]) -> Centre:
        return {self._name(name): self._element(text) for name, text in record["around"].items()}

    def _element(self, text: Any) -> Element:
        _require(isinstance(text, str), f"the constant {text!r} must be a string")
        if _FRACTION.fullmatch(text):  # Lowered circuits have many, and the parser costs more.
            return self.field(flint.fmpq(text))
        terms = read_polynomial(text, self.field, None)[1]
        _require(terms.is_constant, f"{text!r} is not an element of {self.field}")
        return terms.leading_coefficient
