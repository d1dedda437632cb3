"""The bytes of a file, a stream or standard input, unpacked within the limits."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import sys
import zlib
from collections.abc import Callable
from dataclasses import dataclass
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
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard; unpack it, or use gzip, bzip2 or xz",
    b"Rar!\x1a\x07": "a RAR archive; unpack it",
    b"ARROW1\0\0": "an Arrow or Feather file; save it as Parquet",
    b"\x89HDF\r\n": "an HDF5 file; export an edge list",
    b"\x93NUMPY": "a single array of NumPy's; save it with numpy.savez",
    b"MATLAB 5.0 MAT": "a MATLAB file; export Matrix Market or an edge list",
    b"SQLite format 3\0": "an SQLite database; export an edge list",
    b"\x80\x04\x95": "a pickle, which is never loaded; export an edge list",
    b"\x80\x05\x95": "a pickle, which is never loaded; export an edge list",
}
# The place and the bytes that mark each kind of binary file.
_BINARY = {
    "zip": (0, (b"PK\x03\x04", b"PK\x05\x06")),
    "tar": (257, (b"ustar\0", b"ustar  \0")),
    "excel": (0, (b"\xd0\xcf\x11\xe0",)),
    "parquet": (0, (b"PAR1\x15", b"PAR1\x19", b"PAR1&")),
}
_CHUNK = 1 << 20
_PACKED_CHUNK = 1 << 16


def stem_of(name: str) -> str:
    return name[: len(name) - len("".join(suffixes(name)))]


def suffixes(name: str) -> tuple[str, str]:
    """The suffix of the format, in lower case, and that of the packing, which may be empty."""
    path = PurePath(name)
    if path.suffix.lower() in PACKERS:
        return PurePath(path.stem).suffix.lower(), path.suffix
    return path.suffix.lower(), ""


def _on_disk(name: str) -> File | None:
    return load(name) if os.path.isfile(name) else None


@dataclass(frozen=True)
class File:
    name: str  # for messages
    data: bytearray | str  # unpacked
    packed: int = 0  # the size that it came in
    kind: str | None = None  # of a binary file
    neighbour: Callable[[str], File | None] = _on_disk  # another file in its folder or archive


def load(source: Source) -> File:
    if isinstance(source, (str, os.PathLike)):
        if source == "-":
            return from_stream(getattr(sys.stdin, "buffer", sys.stdin), "standard input")
        with open(source, "rb") as stream:
            return from_stream(stream, os.fspath(source))
    if not hasattr(source, "read"):
        raise TypeError(f"expected a path or an open file, not {type(source).__name__}")
    name = getattr(source, "name", None)
    return from_stream(source, name if isinstance(name, str) else "the stream")


class _Counted(io.RawIOBase):
    """A stream with its first bytes put back, which counts what is taken from it."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = io.BytesIO(head), rest
        self.taken = 0

    def read(self, size: int = -1) -> bytes:
        data = self._head.read(size) or self._rest.read(size)
        self.taken += len(data)
        return data


class _Streams(io.RawIOBase):
    """bzip2 or xz, one stream after another. Python's own readers end quietly at a damaged one."""

    def __init__(self, packed: _Counted, packer: Any) -> None:
        self._packed = packed
        self._new: Any = bz2.BZ2Decompressor if packer is bz2 else lzma.LZMADecompressor
        self._stream = self._new()

    def read(self, size: int = -1) -> bytes:
        while True:
            data = b""
            if self._stream.eof:
                data = self._stream.unused_data.lstrip(b"\0")  # zeros pad a stream
                while not data and (more := self._packed.read(_PACKED_CHUNK)):
                    data = more.lstrip(b"\0")
                if not data:
                    return b""
                self._stream = self._new()
            elif self._stream.needs_input and not (data := self._packed.read(_PACKED_CHUNK)):
                raise EOFError("the end of a stream is missing")
            if unpacked := self._stream.decompress(data, size):
                return bytes(unpacked)


def from_stream(stream: IO[Any], name: str, archive_size: int = 0) -> File:
    """Of an archive's member, the limit on the ratio counts from the size of the archive."""
    head = stream.read(16)
    if isinstance(head, str):
        return File(name, head + stream.read())
    for magic, kind in _FOREIGN.items():
        if head.startswith(magic):
            raise FormatError(f"this is {kind}", name)
    packed = _Counted(head, stream)
    packer = next((packer for packer, magic in _PACKED.items() if head.startswith(magic)), None)
    if packer is None:
        return _drain(packed, packed, name, archive_size)
    try:
        with gzip.open(packed) if packer is gzip else _Streams(packed, packer) as unpacked:
            return _drain(unpacked, packed, name, archive_size)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = f"the packed data is damaged or cut short ({error}); fetch the file again"
        raise FormatError(cause, name) from None


def _kind(data: bytearray) -> str | None:
    return next((kind for kind, (at, marks) in _BINARY.items() if data.startswith(marks, at)), None)


def _drain(stream: Any, packed: _Counted, name: str, archive_size: int) -> File:
    data = bytearray()
    line_start = 0
    while chunk := stream.read(_CHUNK):
        if (last := max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))) >= 0:
            line_start = len(data) + last + 1
        data += chunk
        if len(data) - line_start > limits.MAX_LINE_BYTES and _kind(data) is None:
            cause = f"the line is longer than the limit of {limits.MAX_LINE_BYTES:,} bytes"
            raise FormatError(cause, name, data.count(b"\n") + 1)
        check_size(len(data), archive_size or packed.taken, name)
    return File(name, data, archive_size or packed.taken, _kind(data))


def is_within_ratio(size: int, packed: int) -> bool:
    return size <= max(limits.ANY_RATIO_BYTES, limits.MAX_PACKING_RATIO * packed)


def check_size(size: int, packed: int, name: str) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        cause = f"the content is larger than the limit of {limits.MAX_UNPACKED_BYTES:,} bytes"
        raise FormatError(cause, name)
    if not is_within_ratio(size, packed):
        raise FormatError(
            f"the file unpacks to more than the limit of {limits.MAX_PACKING_RATIO} times its "
            "size; if you trust it, unpack it first",
            name,
        )
