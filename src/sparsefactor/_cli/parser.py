"""argparse, with options anywhere among the files and a misspelt option named as such."""

from __future__ import annotations

import argparse
import os
import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

_OPTION = re.compile(r"--?[^\W\d][\w-]*(?==|$)")


class Parser(argparse.ArgumentParser):
    """The parser of one command, whose positional arguments are its files."""

    def __init__(self, **settings: Any) -> None:
        # Left to find the width, argparse would load shutil and three compressors at every start.
        formatter = partial(argparse.HelpFormatter, width=_columns() - 2)
        settings |= {"formatter_class": formatter, "allow_abbrev": False}
        super().__init__(**settings)

    def read(self, argv: Sequence[str]) -> argparse.Namespace:
        """The arguments; a mistake in them ends the program with status 2."""
        known = self._option_string_actions
        words, options = iter(argv), []
        files: list[str] = []
        for word in words:
            if word == "--":
                files += words
            elif word in known:
                value = None if known[word].nargs == 0 else next(words, None)
                # Attached, a value such as -x^2 + 1 cannot be taken for an option.
                is_value = value is not None and (
                    known[word].dest == "expression" or value not in known
                )
                attached = f"{known[word].option_strings[-1]}={value}"
                options += [attached] if is_value else [word, value] if value else [word]
            elif word.startswith("-") and word != "-":
                self._require_known(word)
                options.append(word)
            else:
                files.append(word)
        return self.parse_args([*options, "--", *files] if files else options)

    def _require_known(self, word: str) -> None:
        known = self._option_string_actions
        match = _OPTION.match(word)
        name = match[0] if match else word
        if name.startswith("--"):
            if name not in known:
                self.error(f"unknown option {name}{suggestion(name, known)}")
        elif f"-{name}" in known:
            self.error(f"unknown option {name}; did you mean -{name}?")
        elif word[:2] not in known:
            is_polynomial = "-e" in known and re.search(r"[\^*+ ]", word)
            self.error(
                f"unknown option {name}" + "; put -e before a polynomial" * bool(is_polynomial)
            )


def _columns() -> int:
    try:
        return int(os.environ.get("COLUMNS") or os.get_terminal_size().columns) or 80
    except (OSError, ValueError):
        return 80


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of a message that names the likeliest choice, if any is likely."""
    import difflib

    choices = list(choices)
    close = [choice for choice in choices if len(word) > 3 and choice.startswith(word)]
    close = close or difflib.get_close_matches(word.lower(), choices, 1, cutoff=0.7)
    return f"; did you mean {' or '.join(close)}?" if close else ""
