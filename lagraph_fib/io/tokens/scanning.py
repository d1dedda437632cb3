"""A block of plain decimal numbers, parsed by NumPy.

NumPy's C parser reads integers four times as fast as floats. So every number is read as
integers, 12.5e3 as the digits 125 and the exponent 3, and scaled by its power of ten afterwards.
One multiplication or division of exact operands is correctly rounded (Clinger's fast path). Long
doubles make up to 18 digits exact where the platform has them; ``float`` redoes the remainder.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cache
from itertools import islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...parallel.threads import on_threads

Positions = NDArray[np.intp]
Pick = Callable[["Scan", slice], NDArray[Any]]
Block = TypeVar("Block")
Part = TypeVar("Part")

_SPACE, _NEWLINE, _PLUS, _MINUS, _POINT, _ZERO, _EXPONENT = b" \n+-.0e"
_MAX_THREADS = 4  # decoding and slicing the text hold the GIL, so more would wait
_BLOCKS_IN_HAND = 32  # at a time, which bounds the memory

_INT64 = np.iinfo(np.int64)

_WIDE = np.longdouble if np.finfo(np.longdouble).nmant in (63, 112) else None  # the IEEE kinds


class NotPlain(Exception):
    """The text holds something other than the plain numbers expected."""


def require(condition: Any) -> None:
    if not np.all(condition):
        raise NotPlain


def _is_digit(characters: NDArray[np.uint8]) -> NDArray[np.bool_]:
    return characters - np.uint8(_ZERO) < 10


@cache
def _translation(delimiter: str, decimal: str) -> bytes:
    """Turns what must not appear into "?". Beside a delimiter, that includes spaces."""
    table = bytearray(b"?" * 256)
    for character in b"0123456789+-e\n":
        table[character] = character
    table[ord("E")], table[ord(decimal)] = _EXPONENT, _POINT
    for character in b" \t" if delimiter == " " else delimiter.encode():
        table[character] = _SPACE
    return bytes(table)


def _blank_tags(text: bytearray, tag: str) -> NDArray[np.bool_]:
    """Overwrite the letter that begins a line with a space; say which lines had it."""
    characters = np.frombuffer(text, np.uint8)
    starts = np.flatnonzero(characters == _NEWLINE)[:-1] + 1
    tagged = characters[starts] == ord(tag)
    require(characters[starts[tagged] + 1] <= _SPACE)
    characters[starts[tagged]] = _SPACE
    return tagged


class Scan:
    """The numbers of a block, in order. ``counts`` says how many stand on each line."""

    def __init__(self, block: str, delimiter: str = " ", decimal: str = ".", tag: str = "") -> None:
        """``tag`` is a letter that must begin each line of numbers."""
        require(block.isascii() and delimiter.isascii() and decimal != delimiter)
        text = bytearray(f"\n{block}\n", "ascii")
        tagged = _blank_tags(text, tag) if tag else None
        self._text = bytes(text).translate(_translation(delimiter, decimal))
        require(b"?" not in self._text)

        self._bytes = np.frombuffer(self._text, np.uint8)
        blank = self._bytes <= _SPACE
        borders = np.flatnonzero(blank[1:] != blank[:-1]) + 1
        self._starts, self._ends = borders[0::2].copy(), borders[1::2]
        self.counts = np.diff(self._starts.searchsorted(np.flatnonzero(self._bytes == _NEWLINE)))
        if tagged is not None:
            require(tagged == (self.counts > 0))
        if delimiter != " ":  # no cell is empty
            gaps = len(self._starts) - np.count_nonzero(self.counts)
            require(np.count_nonzero(self._bytes == _SPACE) == gaps)
        self._parse()

    def _find(self, characters: bytes) -> tuple[Positions, NDArray[np.uint8], NDArray[np.uint8]]:
        """Where these characters stand, and what stands before and after each."""
        found = [np.flatnonzero(self._bytes == c) for c in characters if c in self._text]
        at = np.concatenate(found) if found else np.empty(0, np.intp)
        return at, self._bytes[at - 1], self._bytes[at + 1]

    def _owners(self, at: Positions) -> Positions:
        """The number that each position lies in; none may hold two of them."""
        owners = self._starts.searchsorted(at, "right") - 1
        require(owners[1:] > owners[:-1])
        return owners

    def _parse(self) -> None:
        _, before, after = self._find(b"+-")
        require((before <= _SPACE) | (before == _EXPONENT))
        require(_is_digit(after) | (after == _POINT))
        points, before, after = self._find(b".")
        require(_is_digit(before) | _is_digit(after))
        exponents, before, after = self._find(b"e")
        require(_is_digit(before) | (before == _POINT))
        require(_is_digit(after) | (after == _PLUS) | (after == _MINUS))

        pointed, raised = self._owners(points), self._owners(exponents)
        digits_end = self._ends.copy()
        digits_end[raised] = exponents
        decimals = digits_end[pointed] - points - 1
        require(decimals >= 0)

        parts = np.empty(0, np.int64)
        if len(self._starts):  # past 64 bits the parser saturates
            integers = self._text.replace(b".", b"").replace(b"e", b" ")
            parts = np.fromstring(integers, np.int64, len(self._starts) + len(raised), sep=" ")
        exponent_parts = raised + np.arange(1, len(raised) + 1)
        self._digits = np.delete(parts, exponent_parts) if len(raised) else parts
        self._power = np.zeros(len(self._digits), np.int64)
        self._power[raised] = parts[exponent_parts].clip(-(2**40), 2**40)
        self._power[pointed] -= decimals
        self._is_float = np.zeros(len(self._digits), bool)
        self._is_float[pointed] = self._is_float[raised] = True

    def integers(self, which: slice) -> NDArray[np.int64]:
        digits = self._digits[which]
        require(not self._is_float[which].any())
        require(_INT64.min < digits.min(initial=0) and digits.max(initial=0) < _INT64.max)
        return digits

    def ids(self, which: slice) -> NDArray[np.int64]:
        """Integers that are spelled as Python spells them: 007 and +7 are names."""
        starts = self._starts[which]
        first, second = self._bytes[starts], self._bytes[starts + 1]
        padded = ((first == _ZERO) & (second > _SPACE)) | ((first == _MINUS) & (second == _ZERO))
        require(~padded & (first != _PLUS))
        return self.integers(which)

    def numbers(self, which: slice) -> NDArray[Any]:
        """INT64 if all are written as integers, and else FP64."""
        is_float = self._is_float[which]
        if not is_float.any():
            return self.integers(which)
        digits, power, starts = self._digits[which], self._power[which], self._starts[which]
        require(is_float | ((_INT64.min < digits) & (digits < _INT64.max)))
        values, sure = _scaled(digits, power, np.float64)
        if _WIDE is not None and not sure.all():
            wide, sure = _scaled(digits, power, _WIDE)
            values = wide.astype(np.float64)
            # Rounding twice can go wrong only from exactly halfway between two doubles.
            mirrored = wide + (wide - values)
            sure &= (mirrored == wide) | (mirrored.astype(np.float64) != mirrored)
        signed_zero = (digits == 0) & (self._bytes[starts] == _MINUS)
        redo = np.flatnonzero(~sure | signed_zero)
        spans = zip(starts[redo].tolist(), self._ends[which][redo].tolist(), strict=True)
        values[redo] = [float(self._text[start:end]) for start, end in spans]
        require(np.isfinite(values[redo]))
        return values


def _scaled(
    digits: NDArray[np.int64], power: NDArray[np.int64], dtype: Any
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """digits × 10^power in a float type, and where both operands were exact in it."""
    exact = 2 ** (np.finfo(dtype).nmant + 1)
    top = min(int(math.log(exact, 5)), 27)  # 10^k is exact while 5^k is
    powers = np.cumprod(np.array([1] + [10] * top, dtype))
    values = digits.astype(dtype) / powers.take(-power, mode="clip")
    if power.max() > 0:
        values *= powers.take(power, mode="clip")
    bound = min(exact, _INT64.max - 1)
    return values, (-bound <= digits) & (digits <= bound) & (abs(power) <= top)


def each_block(work: Callable[[Block], Part], blocks: Iterable[Block]) -> list[Part]:
    """NumPy releases the GIL, so the blocks after the first are spread over threads."""
    blocks = iter(blocks)
    parts = [work(block) for block in islice(blocks, 1)]
    while batch := list(islice(blocks, _BLOCKS_IN_HAND)):
        parts += on_threads(work, batch, _MAX_THREADS)
    return parts


def scan_blocks(
    blocks: Iterable[str], scan: Callable[[str], list[NDArray[Any]]]
) -> list[NDArray[Any]] | None:
    """The arrays that ``scan`` gives for each block, joined; ``None`` if a block is not plain."""
    try:
        parts = each_block(scan, blocks) or [scan("")]
    except NotPlain:
        return None
    return [np.concatenate(pieces) for pieces in zip(*parts, strict=True)]
