"""The distinct words among millions, found by NumPy without a Python object for each.

A word is read as 64-bit integers and hashed. Equal hashes are grouped through a table, and
then every word is compared with the first of its group, so the result never rests on a hash.
"""

from __future__ import annotations

import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .scanning import NotPlain, each_block, require

_STRIDE = 32  # the most bytes of a word that are read at once
PADDING = bytes(_STRIDE)  # after the last word, so that as many can be read from any place in it

_MIXER = 0x9E3779B97F4A7C15
_LONGEST = 1 << 14  # a word takes one round of calls for each stride


@cache
def _masks(width: int) -> NDArray[np.uint64]:
    """Row k keeps the first k of ``width`` bytes."""
    return (np.tri(width + 1, width, -1, np.uint8) * np.uint8(255)).view(np.uint64)


@dataclass(frozen=True)
class Spans:
    """Words as places in padded UTF-8."""

    data: bytes
    starts: NDArray[Any]
    lengths: NDArray[Any]

    def piece(self, offset: int, width: int, which: Any = slice(None)) -> NDArray[np.uint64]:
        """A row for each word: ``width`` bytes from ``offset`` on, with zeros past its end."""
        windows = np.ndarray((len(self.data) - width + 1,), f"V{width}", self.data, strides=(1,))
        rows = windows[self.starts[which] + offset].view(np.uint64).reshape(-1, width // 8)
        rows &= _masks(width).take(self.lengths[which] - offset, axis=0, mode="clip")
        return rows

    def rounds(self) -> Iterator[tuple[int, int, Any]]:
        """The arguments for ``piece`` that cover every word."""
        longest = int(self.lengths.max(initial=0))
        require(longest <= _LONGEST)
        for offset in range(0, longest, _STRIDE):
            going = self.lengths > offset
            width = min(_STRIDE, -((offset - longest) // 8) * 8)
            yield offset, width, slice(None) if going.all() else np.flatnonzero(going)

    def hashes(self) -> NDArray[np.uint64]:
        total = np.zeros(len(self.starts), np.uint64)
        for offset, width, which in self.rounds():
            rows = self.piece(offset, width, which)
            rows ^= rows >> np.uint64(29)  # a product carries only upwards
            factors = [pow(_MIXER, at + 1, 2**64) for at in range(offset, offset + width, 8)]
            total[which] += rows @ np.array(factors, np.uint64)
        return total

    def lines(self, which: NDArray[np.intp]) -> bytes:
        """These words, each followed by a line end."""
        sizes = self.lengths[which] + 1
        ends = sizes.cumsum()
        places = np.repeat(self.starts[which] - (ends - sizes), sizes) + np.arange(sizes.sum())
        text = np.frombuffer(self.data, np.uint8)[places]
        text[ends - 1] = ord("\n")
        return text.tobytes()


def distinct_words(blocks: Sequence[Spans]) -> tuple[list[str], NDArray[np.int64]]:
    """The words in order of appearance, and each one's position among them."""
    firsts, codes = first_of_each(np.concatenate(each_block(Spans.hashes, blocks)))
    borders = np.cumsum([0] + [len(block.starts) for block in blocks])
    found = np.split(firsts, firsts.searchsorted(borders[1:-1]))
    text = b"".join(block.lines(found[at] - borders[at]) for at, block in enumerate(blocks))
    words = _lines(text + PADDING)

    def compare(at: int) -> None:
        block, mine = blocks[at], codes[borders[at] : borders[at + 1]]
        models = Spans(words.data, words.starts.take(mine), words.lengths.take(mine))
        require(models.lengths == block.lengths)
        for place in block.rounds():
            require(block.piece(*place) == models.piece(*place))

    each_block(compare, range(len(blocks)))
    return text.decode("utf-8", "surrogatepass").split("\n")[:-1], codes


def distinct_strings(blocks: Iterable[list[Any]]) -> tuple[list[str], NDArray[np.int64]] | None:
    """The same for lists of ``str``; ``None`` if they hold anything else, or a line end."""

    def spans(words: list[Any]) -> Spans:
        try:
            data = "\n".join(words).encode("utf-8", "surrogatepass") + b"\n" + PADDING
        except TypeError:
            raise NotPlain from None
        found = _lines(data)
        require(len(found.starts) == len(words))
        return found

    try:
        return distinct_words(each_block(spans, blocks))
    except NotPlain:
        return None


def _lines(data: bytes) -> Spans:
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    lengths = np.diff(ends, prepend=-1) - 1
    return Spans(data, ends - lengths, lengths)


def first_of_each(keys: NDArray[np.uint64]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
    """Where each distinct key first stands, and each key's position among those.

    The earliest key in each slot of a table claims it, and with it all that equal it. The others
    try again under a new random hash, so the expected time is linear on every input.
    """
    index: Any = np.int32 if len(keys) < 2**31 else np.int64
    places = np.arange(len(keys), dtype=index)
    owners, left, rest = np.empty_like(places), places, keys
    while len(left):
        bits = max(len(left).bit_length() - 1, 1)
        slots = rest * np.uint64(secrets.randbits(64) | 1)
        slots >>= np.uint64(64 - bits)
        table = np.full(1 << bits, len(keys), index)
        np.minimum.at(table, slots.view(np.int64), left)
        claimed = table[slots.view(np.int64)]
        owners[slice(None) if left is places else left] = claimed
        lost = np.flatnonzero(keys.take(claimed) != rest)
        left, rest = left[lost], rest[lost]
    firsts = np.flatnonzero(owners == places)
    position = np.empty(len(keys), np.int64)
    position[firsts] = np.arange(len(firsts))
    return firsts, position.take(owners)
