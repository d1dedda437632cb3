"""The bytes of a file, a stream or standard input, unpacked within the limits."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import sys
import zlib
from pathlib import PurePath
from typing import IO, Any

from ...errors import FormatError
from . import limits

Source = str | os.PathLike[str] | IO[Any]

PACKERS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}
_PACKED = {
    gzip: (b"\x1f\x8b",),
    bz2: tuple(b"BZh%d%s" % (level, tag) for level in range(1, 10) for tag in (b"1AY", b"\x17rE")),
    lzma: (b"\xfd7zXZ\0",),
}
_FOREIGN = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save it as CSV",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard; unpack it, or use gzip, bzip2 or xz",
}
_CHUNK = 1 << 20


def suffixes(name: str) -> tuple[str, str]:
    """The suffix of the format, in lower case, and that of the packing, which may be empty."""
    path = PurePath(name)
    if path.suffix.lower() in PACKERS:
        return PurePath(path.stem).suffix.lower(), path.suffix
    return path.suffix.lower(), ""


def load(source: Source) -> tuple[str, bytearray | str]:
    """The name to use in messages, and the unpacked content."""
    if isinstance(source, (str, os.PathLike)):
        if source == "-":
            return _from_stream(getattr(sys.stdin, "buffer", sys.stdin), "standard input")
        with open(source, "rb") as stream:
            return _from_stream(stream, os.fspath(source))
    if not hasattr(source, "read"):
        raise TypeError(f"expected a path or an open file, not {type(source).__name__}")
    name = getattr(source, "name", None)
    return _from_stream(source, name if isinstance(name, str) else "the stream")


class _Counted(io.RawIOBase):
    """A stream with its first bytes put back, which counts what is taken from it."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = io.BytesIO(head), rest
        self.taken = 0

    def read(self, size: int = -1) -> bytes:
        data = self._head.read(size) or self._rest.read(size)
        self.taken += len(data)
        return data


def _from_stream(stream: IO[Any], name: str) -> tuple[str, bytearray | str]:
    head = stream.read(16)
    if isinstance(head, str):
        return name, head + stream.read()
    for magic, kind in _FOREIGN.items():
        if head.startswith(magic):
            raise FormatError(f"this is {kind}", name)
    packed = _Counted(head, stream)
    packer = next((packer for packer, magic in _PACKED.items() if head.startswith(magic)), None)
    if packer is None:
        return name, _drain(packed, packed, name)
    try:
        with packer.open(packed) as unpacked:
            return name, _drain(unpacked, packed, name)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = f"the packed data is damaged or cut short ({error}); fetch the file again"
        raise FormatError(cause, name) from None


def _drain(stream: Any, packed: _Counted, name: str) -> bytearray:
    data = bytearray()
    line_start = 0
    while chunk := stream.read(_CHUNK):
        if (last := max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))) >= 0:
            line_start = len(data) + last + 1
        data += chunk
        if len(data) - line_start > limits.MAX_LINE_BYTES:
            cause = f"the line is longer than the limit of {limits.MAX_LINE_BYTES:,} bytes"
            raise FormatError(cause, name, data.count(b"\n") + 1)
        if len(data) > limits.MAX_UNPACKED_BYTES:
            cause = f"the content is larger than the limit of {limits.MAX_UNPACKED_BYTES:,} bytes"
            raise FormatError(cause, name)
        if len(data) > max(limits.ANY_RATIO_BYTES, limits.MAX_PACKING_RATIO * packed.taken):
            raise FormatError(
                f"the file unpacks to more than the limit of {limits.MAX_PACKING_RATIO} times its "
                "size; if you trust it, unpack it first",
                name,
            )
    return data
