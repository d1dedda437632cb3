"""What the name of a column or an attribute says about its content."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from ..tokens.durations import to_seconds
from ..tokens.numbers import is_number, to_number

Words = tuple[str, ...]
Pair = tuple[set[str], set[str]]


def _words(text: str) -> set[str]:
    return set(text.split())


# The words for the two ends. The sure pairs mean that wherever they stand; the others could also
# name other things (start and end times), so they count only among the first columns.
_SURE: list[Pair] = [
    ({"from", "source", "src"}, {"to", "target", "dst", "dest", "destination", "tgt"}),
    ({"origin", "orig"}, {"destination", "dest"}),
    ({"sender"}, {"receiver", "recipient"}),
]
_LIKELY: list[Pair] = [
    ({"start", "source"}, {"end", "finish", "sink"}),
    ({"tail"}, {"head"}),
    ({"parent"}, {"child"}),
    ({"caller"}, {"callee"}),
    ({"follower"}, {"followee", "followed"}),
    ({"subject"}, {"object"}),
    ({"von"}, {"nach"}),
]
_NUMBERED: list[Pair] = [({"1"}, {"2"}), ({"a"}, {"b"})]  # node1 and node2, city_a and city_b
# These could be vertices as well, so they name the ends only in a row known to be a header.
_PLAIN: list[Pair] = [
    ({"u"}, {"v"}),
    ({"i"}, {"j"}),
    ({"row"}, {"col", "column"}),
    ({"init"}, {"term"}),
    ({"dep", "departure"}, {"arr", "arrival"}),
    ({"pickup"}, {"dropoff"}),
]

WEIGHTS = _words("weight weights cost distance dist length km miles capacity")
_LENGTHS = WEIGHTS - {"capacity"} | _words(
    "costs len meters metres kilometers kilometres mi wt wgt gewicht distanz entfernung länge"
)
_MEASURES = _words(
    "w n capacity time duration minutes mins seconds secs hours days delay latency price fare toll "
    "value val amount count counts freq frequency volume flow traffic passengers trips score "
    "rating strength similarity probability prob correlation confidence"
)
_IDS = _words(
    "id ids key code uuid guid uid fid gid oid suid osmid objectid edgeid linkid rowid no nr ref"
)
_ROW_NUMBERS = _words(
    "id index idx key no nr edge row fid gid oid suid osmid objectid edgeid linkid rowid"
)
_ROW_WORDS = _words("link arc unnamed level line record osm object root")
_KINDS = _words("type kind label class category relation predicate interaction rel layer")
_TAGS = _words(
    "name title note notes comment group color colour lat lon lng latitude longitude geometry"
)
_FLAGS = _words("flag oneway directed undirected reversed bidirectional active enabled closed")
_MOMENTS = _words("date year month day weekday ts unixts at created updated modified since when")
_STAMPS = _words("timestamp timestamps stamp datetime epoch unix unixtime")
_INSTANTS = _words("start end departure arrival dep arr")  # before "time"
_SPANS = _words("travel traversal transit transfer trip journey run drive walk wait elapsed")
_DAY = re.compile(r"\d+([-/.])\d+\1\d+")
_DATE = re.compile(rf"{_DAY.pattern}|\d+:\d\d")
_AMOUNT = re.compile(r"(?:\W*|[A-Za-z]{1,3}[\s.$]+)\d")  # 5 km, $5, CHF 5
# Names of a flag that holds if a row goes both ways, and of one that holds if it goes one way.
_DIRECTIONS = {
    "two_way": re.compile(
        r"\b(bi ?dir\w*|undirected|(two|2|both) ?(ways?|dir\w*)|mutual|reciprocal|symmetric"
        r"|reversible)\b"
    ),
    "one_way": re.compile(r"\b((one|1) ?way|uni ?dir\w*|directed|directional)\b|^dir(ection)?$"),
}


class Claim(IntEnum):
    """How strongly a name says that it holds the weights."""

    NONE = 0  # an id, key, flag, label or timestamp
    UNKNOWN = 1
    MEASURE = 2
    LENGTH = 3
    WEIGHT = 4


def words_of(cell: str) -> Words:
    """``FromNodeId`` and ``from_node_id`` both give from, node, id."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:100])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def _subject(name: str) -> Words:
    """The words that say what a name is: of ``trips_per_day_2020``, only trips."""
    words = tuple(word for word in words_of(name) if not word.isdigit())
    return words[: words.index("per")] if "per" in words[1:] else words


def claim_of(name: str, cells: Sequence[str]) -> Claim:
    words = _subject(name)
    if words_of(name) == ("weight",):
        return Claim.WEIGHT
    if is_id(name) or numbers_rows(name) or _is_trait(name, cells):
        return Claim.NONE
    if words and (words[-1] in _TAGS or (len(words) == 1 and is_end(name))):
        return Claim.NONE
    if not _LENGTHS.isdisjoint(words) and "speed" not in words:
        return Claim.LENGTH
    return Claim.UNKNOWN if _MEASURES.isdisjoint(words) else Claim.MEASURE


def may_measure(name: str, cells: Sequence[str]) -> bool:
    """Whether a column could be meant for the weights, in whatever notation."""
    words, filled = _subject(name), [cell for cell in cells if cell]
    if words[-1:] == ("label",):  # drawing programs have no other place for a number
        return bool(filled) and all(map(_is_amount, filled))
    claim = claim_of(name, []) if words else Claim.UNKNOWN
    unix = words in (("time",), ("t",)) and are_timestamps(filled) and all(map(is_number, filled))
    if claim == Claim.NONE or unix or any(_DAY.match(c) and not is_number(c) for c in filled):
        return False
    return claim > Claim.UNKNOWN or not filled or any(map(_is_amount, filled))


def _is_amount(cell: str) -> bool:
    return bool(_AMOUNT.match(cell)) or is_number(cell) or to_seconds(cell) is not None


def direction_option(name: str) -> str | None:
    """The option that would honour a column of this name as each row's direction."""
    words = words_of(name)
    if not (_LENGTHS.isdisjoint(words) and _MEASURES.isdisjoint(words)):  # one_way_fare
        return None
    spaced = " ".join(words)
    found = (option for option, pattern in _DIRECTIONS.items() if pattern.search(spaced))
    return next(found, None)


def lists_vertices(first: str, second: str, alike: bool) -> bool:
    """Whether two columns, by their names, give a vertex and something about it."""
    names = [words_of(first), words_of(second)]
    describing = _KINDS | _TAGS | {"x", "y"}
    if names == [("x",), ("y",)]:
        return False
    keyed = names[0] in (("id",), ("node",), ("vertex",), ("node", "id"), ("vertex", "id"))
    return (keyed and not alike) or any(len(name) == 1 and name[0] in describing for name in names)


def is_index(name: str) -> bool:
    """Whether pandas calls its index so."""
    return words_of(name) in ((), ("unnamed", "0"))


def is_name(name: str) -> bool:
    """Whether an attribute is called as one that names its vertex."""
    return _subject(name)[-1:] in (("name",), ("label",), ("title",))


def is_end(name: str) -> bool:
    return any(set(words_of(name)) & side for pair in _SURE for side in pair)


def is_id(name: str) -> bool:
    words = _subject(name)
    return bool(words) and (words[-1] in _IDS or (len(words) > 1 and words[-1] == "number"))


def numbers_rows(name: str) -> bool:
    """Whether it names the number or key of an edge, as ``id`` and ``edge_id`` do."""
    words = words_of(name)
    if {"unnamed", "level"} & set(words) and words[-1].isdigit():  # pandas' index
        words = words[:-1]
    elif len(words) == 1:
        return words[0] in _ROW_NUMBERS
    return set(words) <= _ROW_WORDS | _ROW_NUMBERS | {"number"}


def _is_trait(name: str, cells: Sequence[str]) -> bool:
    """Whether it is an edge's kind, a flag or a timestamp."""
    words = _subject(name)
    if not words:
        return False
    if words[-1] in _KINDS | _FLAGS | _MOMENTS or words[0] in ("is", "has", "date"):
        return True
    if "time" in words or words == ("t",):
        stamped = _SPANS.isdisjoint(words) and are_timestamps(cells)
        return not _INSTANTS.isdisjoint(words) or "stamp" in words or stamped
    return not _STAMPS.isdisjoint(words)


def are_timestamps(cells: Sequence[str]) -> bool:
    """Dates, or Unix times from 1980 to 2100, in seconds or their thousandths."""

    def is_stamp(cell: str) -> bool:
        value = to_number(cell) or 0
        return is_date(cell) or any(3e8 <= value / 1000**unit <= 4.1e9 for unit in range(4))

    filled = [cell for cell in cells if cell]
    return bool(filled) and all(map(is_stamp, filled))


def is_date(cell: str) -> bool:
    return bool(_DATE.match(cell)) and not is_number(cell)


def may_hold_vertices(name: str, cells: Sequence[str]) -> bool:
    measured = claim_of(name, cells) > Claim.UNKNOWN and _subject(name)[-1] in _LENGTHS | _MEASURES
    return not (measured or numbers_rows(name) or _is_trait(name, cells))


@dataclass(frozen=True)
class Ends:
    tail: int
    head: int
    sure: bool
    stem: Words  # what the two names share


def paired_ends(fields: Sequence[str], first: Sequence[int], header: bool) -> Ends | None:
    """The two columns whose names differ only in a pair of words such as from and to.

    Unless the pair is sure, one of them must be among ``first``. In what is known to be a
    ``header``, names such as u and v count too.
    """
    names = [words_of(cell) for cell in fields]
    for pair in _SURE + _LIKELY + _NUMBERED + _PLAIN * header:
        tails, heads = (
            {
                tuple(word for word in name if word not in side): column
                for column, name in reversed(list(enumerate(names)))
                if not side.isdisjoint(name)
            }
            for side in pair
        )
        for stem in sorted(tails.keys() & heads.keys(), key=lambda stem: (len(stem), tails[stem])):
            tail, head = tails[stem], heads[stem]
            placed = pair in _SURE or tail in first or head in first
            if not stem and pair in _NUMBERED:  # a and b; but b and a, or 1 and 2, say nothing
                placed = header and "a" in pair[0] and tail in first and head > tail
            if tail != head and placed:
                # Knowledge graphs go from head to tail, and graph theory the other way.
                tail, head = sorted((tail, head)) if "tail" in pair[0] else (tail, head)
                return Ends(tail, head, pair in _SURE, stem)
    return None
