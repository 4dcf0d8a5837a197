"""From the bytes of a file, compressed or not and in any usual encoding, to UTF-8."""

from __future__ import annotations

import codecs
import contextlib
import importlib
import io
import re
import zlib
from collections.abc import Iterator

from ..._runtime.control import checkpoint
from ..._runtime.errors import InputError
from ..._runtime.limits import require_within
from .source import warn

#: The module that opens each compressed format, by its first bytes.
_COMPRESSIONS = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bz2>BZh[1-9]1AY&SY)|(?P<lzma>\xfd7zXZ\x00)")
MAGIC_LENGTH = 10
#: UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
#: Reading needs several times the size of the text, so this share of the memory limit bounds it.
MEMORY_PER_BYTE = 8
#: Bytes to decompress between checks of the deadline and the limit.
BLOCK = 1 << 22
#: Bytes in which to look for the zeros of UTF-16 without a mark, or of a binary file.
SAMPLE = 4096


def to_utf8(data: bytes | str) -> bytes:
    """The text in UTF-8, without a byte-order mark."""
    if not isinstance(data, str):
        data = _decompressed(bytes(data))
        if data.isascii() and 0 not in data[:SAMPLE]:
            return data
        data = _decoded(data)
    if not data.isascii():
        data = re.sub("[\x85\u2028\u2029]", "\n", data.removeprefix("\ufeff"))
    return data.encode(errors="replace")


def decompressed_blocks(file: io.BufferedReader, size: int) -> Iterator[bytes]:
    """The contents of a file or pipe, compressed or not, in blocks of up to `size` bytes."""
    module = _compression(file.peek(MAGIC_LENGTH))
    if module is None:
        yield from iter(lambda: file.read(size), b"")
        return
    library = importlib.import_module(module)
    try:
        with library.open(file) as opened:
            yield from iter(lambda: opened.read(size), b"")
    except (OSError, EOFError, getattr(library, "LZMAError", zlib.error)) as error:
        raise InputError(f"the {module} data is damaged: {error}") from None


def _compression(data: bytes) -> str | None:
    return match.lastgroup if (match := _COMPRESSIONS.match(data)) else None


def _decompressed(data: bytes) -> bytes:
    if _compression(data) is None:
        return data
    text = io.BytesIO()
    for block in decompressed_blocks(io.BufferedReader(io.BytesIO(data)), BLOCK):
        checkpoint()
        text.write(block)
        require_within("memory", MEMORY_PER_BYTE * text.tell(), "the decompressed input")
    return text.getvalue()


def _decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and 0 in data[:SAMPLE]:
        even, odd = data[:SAMPLE:2].count(0), data[1:SAMPLE:2].count(0)
        if min(even, odd) * 8 > max(even, odd) or max(even, odd) * 4 < len(data[:SAMPLE]):
            raise InputError("the input is not text; save the polynomials as plain text")
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return _unscrambled(data.decode(encoding or "utf-8"))
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the input is not valid {encoding}: {error.reason}") from None
    text = data.decode("cp1252", errors="replace")
    # Signs such as ² and · are plain enough, but a letter could be one of any other code page.
    if letter := re.search(r"(?![¹²³¼½¾])[^\W\x00-\x7f]", text):
        warn(
            f"the input is not UTF-8, so it was read as Windows-1252, in which it has the letter "
            f"{letter[0]}; if that is wrong, save it as UTF-8"
        )
    return text


def _unscrambled(text: str) -> str:
    """Undo a reading of UTF-8 as Windows-1252, which would make x² the square of a variable xÂ."""
    with contextlib.suppress(UnicodeError):
        text = text.encode("cp1252").decode() if not text.isascii() else text
    return text
