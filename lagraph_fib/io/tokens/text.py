"""A file as text: decoded, with one kind of line end, and able to name a line in an error."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from ...errors import Advice, FormatError, GraphError
from ..advice import advise, doubt
from .archives import open_file
from .source import PACKERS, File, Source, suffixes

BLOCK = 1 << 19  # characters parsed at a time: the scratch arrays of one block stay in cache
_GLANCE = 1 << 14  # most who ask for lines want only the first few
# Before a comment mark, this makes the line a row. Like any space, it is dropped from a name.
SHIELD = "\N{EN SPACE}"

_MARKS = {  # UTF-32's mark begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_RECODE = advise(
    "save it as UTF-8, or name its code page, such as cp1252 or gbk, with {}", {"encoding": ...}
)
_XML_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([-\w]+)""", re.IGNORECASE)
# The header of a table that ``write`` made. Its lines end in LF, so a CR is part of a value.
_OWN_HEADER = re.compile(r"from[,\t]to[,\t][^\r\n]*lagraph-fib\n")
_COMMENTS = re.compile(r"^(?:[#%~]+|c)[ \t].*", re.MULTILINE)
_UNDECODED = re.compile("[\udc80-\udcff]")
# Western text has accents singly or in pairs inside words of ASCII letters, and a few signs.
_LETTER = "[À-ÖØ-öø-ÿŠšŽžŒœ]"
_WESTERN = re.compile(
    rf"(?<=[A-Za-z]){_LETTER}{{1,2}}|{_LETTER}{{1,2}}(?=[A-Za-z])|(?<= )[àáé](?= )"
    r"|(?<![^\0-\x7f])[\xa0‘’“”–—…€°ºªµ«»·®™](?![^\0-\x7f])"
)


@dataclass(frozen=True)
class Text:
    """The lines of a file from ``line`` on, which begins at ``content[start]``."""

    name: str
    content: str = field(repr=False)
    start: int = 0
    line: int = 1
    neighbour: Callable[[str], File | None] = field(default=lambda name: None, repr=False)

    def beside(self, stem: str, ending: str, encoding: str | None = None) -> Text | None:
        """Another file of the same graph, in any letter case; preferably one packed alike."""
        for packing in dict.fromkeys((suffixes(self.name)[1], "", *PACKERS)):
            for spelling in dict.fromkeys((ending, ending.lower(), ending.upper())):
                if (file := self.neighbour(stem + spelling + packing)) is not None:
                    return as_text(file, encoding)
        return None

    def error(
        self, cause: str, line: int | None = None, advice: Advice | None = None
    ) -> FormatError:
        return FormatError(cause, self.name, line, _advice=advice)

    def warn(self, cause: str, line: int | None = None, advice: Advice | None = None) -> None:
        doubt(self.error(cause, line, advice))

    def blocks(self, first: int | None = None) -> Iterator[str]:
        """Runs of whole lines, each without its last line end. ``first`` is the first's size."""
        start, stop = self.start, len(self.content) - self.content.endswith("\n")
        while start <= stop:
            end = self.content.find("\n", start + min(first or BLOCK, BLOCK), stop)
            first = None
            end = stop if end < 0 else end
            yield self.content[start:end]
            start = end + 1

    def lines(self, empty: bool = False) -> Iterator[tuple[int, str]]:
        """Numbered lines. Blocks of nothing but white space are passed over, unless ``empty``."""
        first = self.line
        for block in self.blocks(_GLANCE):
            if empty or not block.isspace():
                yield from enumerate(block.split("\n"), first)
            first += block.count("\n") + 1

    def filled_lines(self, marks: str = "") -> Iterator[tuple[int, str]]:
        """The lines, stripped, that are not empty and do not begin with one of ``marks``."""
        for number, line in self.lines():
            if (bare := line.strip()) and (bare[0] not in marks or line.startswith(SHIELD)):
                yield number, bare

    def preamble(self, marks: str) -> Iterator[tuple[int, str]]:
        """The comments above the first line of content, without their marks."""
        for number, line in self.lines():
            if bare := line.strip():
                if bare[0] not in marks or line.startswith(SHIELD):
                    break
                yield number, bare.lstrip(marks).strip()

    def after(self, line: int) -> Text:
        start, left = self.start, line + 1 - self.line
        while 0 < (ends := self._line_ends(start)) <= left:
            start, left = self.content.rfind("\n", start, start + BLOCK) + 1, left - ends
        for _ in range(left):
            start = self.content.find("\n", start) + 1 or len(self.content)
        return replace(self, start=start, line=max(self.line, line + 1))

    def _line_ends(self, start: int) -> int:
        return self.content.count("\n", start, start + BLOCK)


def quoted(word: str) -> str:
    """A piece of a file as a message shows it: short, and on one line."""
    return repr(word if len(word) <= 40 else word[:37] + "...")


def open_text(source: Source, encoding: str | None = None) -> Text:
    return as_text(open_file(source), encoding)


def as_text(file: File, encoding: str | None = None) -> Text:
    """Decode a file, which cannot be read again afterwards."""
    name, data = file.name, file.data
    if file.kind is not None:
        raise FormatError(f"this is in the binary format {file.kind}, and text is needed", name)
    content = data if isinstance(data, str) else _decode(data, name, encoding)
    if not isinstance(data, str):
        data.clear()  # so that the file is not held twice while it is parsed
    content = content.removeprefix("\ufeff").removesuffix("\x1a")
    if "\r" in content and not _OWN_HEADER.match(content):
        # Text mode on Windows turns the csv module's \r\n into \r\r\n.
        doubled = "\r\r\n" in content[:BLOCK]
        content = content.replace("\r\r\n" if doubled else "\r\n", "\n").replace("\r", "\n")
    if "\0" in content:
        line = content.count("\n", 0, content.index("\0")) + 1
        advice = advise("if it is text, name its encoding with {}", {"encoding": ...})
        raise FormatError("a NUL byte: the file is binary", name, line, _advice=advice)
    return Text(name, content, neighbour=file.neighbour)


def _marked_encoding(data: bytearray) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every ASCII character.
    even, odd, pairs = data[0:200:2].count(0), data[1:200:2].count(0), len(data[:200]) // 2
    if max(even, odd) > pairs / 2 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if len(data) >= 8 and not len(data) % 4:
        for encoding, high in (("utf-32-le", 2), ("utf-32-be", 0)):
            if not any(data[high:200:4] + data[high + 1 : 200 : 4]):
                return encoding
    return None


def _decode(data: bytearray, name: str, encoding: str | None) -> str:
    encoding = encoding or _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise GraphError(f"unknown encoding {encoding!r}; try utf-8, cp1252 or gbk") from None
    except UnicodeDecodeError as error:
        if encoding is None and (declared := _XML_CODE_PAGE.match(data)):
            return _decode(data, name, declared[1].decode())
        if encoding is None:
            return _decode_legacy(data, name)
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise FormatError(
            f"the text is not valid {encoding}", name, line, _advice=_RECODE
        ) from None


def _decode_legacy(data: bytearray, name: str) -> str:
    """Text that is not UTF-8: harmless in comments, Windows-1252 if it looks so, else refused."""
    content = data.decode("utf-8-sig", "surrogateescape")
    body = _COMMENTS.sub("", content.replace("\r\n", "\n").replace("\r", "\n"))
    stray = _UNDECODED.search(body)
    if stray is None or "\0" in content:
        return data.decode("utf-8", "replace")
    line = body.count("\n", 0, stray.start()) + 1
    if _UNDECODED.sub("", body).isascii():  # no part of it is UTF-8
        western = body.encode("utf-8", "surrogateescape").decode("cp1252", "replace")
        if _WESTERN.sub("", western).isascii():
            advice = advise(
                "confirm that with {}, or name another code page", {"encoding": "cp1252"}
            )
            Text(name, "").warn("not UTF-8, so read as Windows-1252", line, advice)
            return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    cause = f"the byte 0x{ord(stray[0]) & 0xFF:02x} is not UTF-8"
    raise FormatError(cause, name, line, _advice=_RECODE)
