"""Pictures of a circuit as it is stored, with each lazy node as one box."""

from __future__ import annotations

import html
import json
from collections import deque

from ..._algebra.fields import Field
from .gates import Constant, Lazy, Node, Product, Variable, stored_nodes
from .series_roots import PowerSum, Symmetric
from .storage import describe

#: Longer constants show only their ends.
LABEL_LENGTH = 24
#: An outline shows this many nodes, nearest the output first, and this many inputs of each.
OUTLINE_NODES = 200
OUTLINE_INPUTS = 12

_LABELS = {
    "variable": "{name}",
    "constant": "{value}",
    "sum": "+",
    "product": "\N{MULTIPLICATION SIGN}",
    "coefficient": "coefficient of {variable}^{power}",
    "truncation": "truncate at degree {degree}",
    "symmetric": "symmetric function from power sums",
    "power_sum": "sum of R_{multiplicity}^{power} over roots",
}


def _label(node: Node, field: Field) -> str:
    record = describe(node, field)
    text = _LABELS[record["kind"]].format_map(record)
    if isinstance(node, Constant) and len(text) > LABEL_LENGTH:
        return f"{text[: LABEL_LENGTH // 2]}...{text[-LABEL_LENGTH // 2 :]}"
    return text


def _wires(node: Node) -> list[tuple[Node, str]]:
    """Each operand, with a note on how it is used."""
    if isinstance(node, Product):
        return [(factor, "" if power == 1 else f"^{power}") for factor, power in node.factors]
    if isinstance(node, PowerSum):
        return [(operand, f"Y^{i}") for i, operand in enumerate(node.operands)]
    if isinstance(node, Symmetric):
        return [(operand, f"P_{r}") for r, operand in enumerate(node.operands, 1)]
    return [(operand, "") for operand in node.operands]


def graphviz(root: Node, field: Field) -> str:
    """The graph in Graphviz's DOT language, with the output on top."""

    def quoted(text: str) -> str:
        return json.dumps(text.replace("&", "&amp;"), ensure_ascii=False)

    numbers = {node: number for number, node in enumerate(stored_nodes(root))}
    lines = ["digraph circuit {", "  rankdir=BT;"]
    for node, number in numbers.items():
        shape = "plaintext" if isinstance(node, Variable | Constant) else "circle"
        shape = "box, style=dashed" if isinstance(node, Lazy) else shape
        lines.append(f"  n{number} [label={quoted(_label(node, field))}, shape={shape}];")
        for operand, note in _wires(node):
            attributes = f" [label={quoted(note)}]" if note else ""
            lines.append(f"  n{numbers[operand]} -> n{number}{attributes};")
    return "\n".join([*lines, "}", ""])


def outline(root: Node, field: Field, title: str) -> str:
    """HTML in which each gate unfolds to its inputs. A shared gate unfolds only once."""
    opened: dict[Node, None] = {}
    waiting = deque([root])
    while waiting and len(opened) < OUTLINE_NODES:
        node = waiting.popleft()
        if node not in opened:
            opened[node] = None
            waiting.extend(node.operands[:OUTLINE_INPUTS])

    def item(node: Node, note: str) -> str:
        text, wires = html.escape(f"{_label(node, field)} {note}".strip()), _wires(node)
        if not wires or node not in opened:
            return f"<div>{text}{' ...' if wires else ''}</div>"
        del opened[node]
        inner = [item(*wire) for wire in wires[:OUTLINE_INPUTS]]
        if len(wires) > OUTLINE_INPUTS:
            inner.append(f"<div>and {len(wires) - OUTLINE_INPUTS} more</div>")
        body = f'<div style="margin-left:1.5em">{"".join(inner)}</div>'
        return f"<details><summary>{text}</summary>{body}</details>"

    return f"<div><b>{html.escape(title)}</b>{item(root, '')}</div>"
