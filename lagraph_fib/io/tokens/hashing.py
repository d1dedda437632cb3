"""The distinct words among millions, found by NumPy without a Python object for each.

A word is read eight bytes at a time and hashed. Equal hashes are grouped through a table, and
then every word is compared with the first of its group, so the result never rests on a hash.
"""

from __future__ import annotations

import secrets
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .scanning import each_block, require

PADDING = bytes(8)  # after the last word, so that eight bytes can be read from any place in it

_MASKS = np.array([256**length - 1 for length in range(9)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_LONGEST = 4096  # a word takes one round of calls for each eight of its bytes


@dataclass(frozen=True)
class Spans:
    """Words as places in padded UTF-8, which holds no NUL of its own."""

    data: bytes
    starts: NDArray[Any]
    lengths: NDArray[Any]

    def eights(self, offset: int, which: Any = slice(None)) -> NDArray[np.uint64]:
        """The eight bytes of each word from ``offset`` on, with zeros past its end."""
        unaligned = np.ndarray((len(self.data) - 7,), "<u8", self.data, strides=(1,))
        places = np.minimum(self.starts[which] + offset, len(unaligned) - 1)
        return unaligned[places] & _MASKS.take(self.lengths[which] - offset, mode="clip")

    def rounds(self) -> Iterator[tuple[int, Any]]:
        """Each offset, and the words to read there: all, until most have ended."""
        which: Any = slice(None)
        for offset in range(0, int(self.lengths.max(initial=0)), 8):
            going = self.lengths[which] > offset
            if 2 * np.count_nonzero(going) < len(going):
                which = np.arange(len(self.lengths))[which][going]
            yield offset, which

    def hashes(self) -> NDArray[np.uint64]:
        require(self.lengths.max(initial=0) <= _LONGEST)
        total = np.zeros(len(self.starts), np.uint64)
        for offset, which in self.rounds():
            # Zeros mix to zero, so it does not matter for how many rounds a short word stays.
            mixed = self.eights(offset, which) * _MIXER
            mixed ^= mixed >> np.uint64(29)
            total[which] += mixed * np.uint64(pow(int(_MIXER), offset + 1, 2**64))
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
    ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
    lengths = np.diff(ends, prepend=-1) - 1
    starts, padded = ends - lengths, text + PADDING

    def compare(at: int) -> None:
        block, mine = blocks[at], codes[borders[at] : borders[at + 1]]
        require(lengths[mine] == block.lengths)
        models = Spans(padded, starts[mine], block.lengths)
        for offset, which in block.rounds():
            require(block.eights(offset, which) == models.eights(offset, which))

    each_block(compare, range(len(blocks)))
    return text.decode("utf-8", "surrogatepass").split("\n")[:-1], codes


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
