"""The input files of a batch, and what their items' ids call them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .._io.text import natural_order
from .._runtime.errors import InputError


@dataclass
class _Argument:
    """A file or folder on the command line, as ids spell it."""

    shown: str


class InputFile(NamedTuple):
    """A file to read, or "-" for standard input."""

    path: str
    argument: _Argument
    #: Its path from the folder that was named, if one was.
    below: str = ""

    @property
    def shown(self) -> str:
        """Its name in ids."""
        return os.path.join(self.argument.shown, self.below) if self.below else self.argument.shown

    def keep_name(self, earlier: str) -> None:
        """Go on with the name that an earlier run used, unless that is now another file's."""
        if earlier == self.shown or not earlier.endswith(self.below):
            return
        if not (os.path.exists(earlier) and os.path.exists(self.path)) or os.path.samefile(
            earlier, self.path
        ):
            self.argument.shown = earlier.removesuffix(self.below)


def input_files(names: Sequence[str], skip: Sequence[str]) -> list[InputFile]:
    """The named files, and those below the named folders except hidden ones and `skip`."""
    ours = {os.path.realpath(path) for path in skip}
    files = []
    for name in names:
        argument = _Argument(name)
        if os.path.isdir(name):
            found = (InputFile(os.path.join(name, path), argument, path) for path in _below(name))
            files += [file for file in found if os.path.realpath(file.path) not in ours]
        elif name != "-" and not os.path.exists(name):
            raise InputError(f"there is no file or folder {name}")
        elif os.path.realpath(name) in ours:
            raise InputError(f"{name} cannot be both an input and an output")
        else:
            files.append(InputFile(name, argument))
    return files


def _below(folder: str) -> Iterator[str]:
    for name in natural_order(name for name in os.listdir(folder) if name[0] != "."):
        path = os.path.join(folder, name)
        if os.path.isfile(path):
            yield name
        elif os.path.isdir(path) and not os.path.islink(path):  # a link could lead in a circle
            yield from (os.path.join(name, inner) for inner in _below(path))
