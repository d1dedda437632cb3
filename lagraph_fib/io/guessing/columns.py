"""The one rule for which columns hold the ends and the weight: in files, frames and attributes.

A column is chosen by what its name says. Position decides only where the names do not, and the
values only where they show that a column holds no vertices. A choice that remains is warned of.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from ...errors import Advice, FormatError
from ..advice import Settings, advise, doubt
from ..tokens.names import is_whole, tidy
from ..tokens.numbers import is_number
from ..tokens.table import fields_found
from ..tokens.text import quoted
from .vocabulary import (
    WEIGHTS,
    Claim,
    claim_of,
    is_date,
    is_id,
    may_hold_vertices,
    numbers_rows,
    paired_ends,
    words_of,
)

Wanted = str | int | None  # a column by its name or its number from 1

FORWARD, BACKWARD = {"->", "-->", "=>", ">", "→"}, {"<-", "<--", "←"}
BOTH_WAYS = {"--", "<->", "<-->", "<=>", "↔"}
_RELATIONS = FORWARD | BACKWARD | BOTH_WAYS | {"-", "pp", "pd"}  # the last two are Cytoscape's


@dataclass(frozen=True)
class Sample:
    """The top of a table."""

    names: list[str]  # empty without a header
    rows: list[list[str]]
    width: int
    error: Callable[[str, Advice | None], FormatError]
    ends_option: Callable[[Any], Settings] = lambda ends: {"columns": ends}
    numbered: Sequence[int] = ()  # the table's own numbers for its columns, if it has any

    def cells(self, column: int) -> list[str]:
        return [row[column].strip() if column < len(row) else "" for row in self.rows]

    def values(self, column: int) -> set[str]:
        return set(self.cells(column)) - {""}

    def is_numeric(self, column: int) -> bool:
        filled = [cell for cell in self.cells(column) if cell]
        return 2 * sum(map(is_number, filled)) > len(filled)

    def counts_rows(self, column: int) -> bool:
        counts = (list(map(str, range(start, start + len(self.rows)))) for start in (0, 1))
        return self.cells(column) in counts

    def called(self, column: int) -> str | int:
        """What an option would call the column."""
        if self.numbered:
            return self.numbered[column]
        name = self.names[column] if self.names else ""
        return name if name and self.names.index(name) == column else column + 1

    def find(self, wanted: str | int, role: str) -> int:
        if isinstance(wanted, str):
            for fold in (str, str.casefold):
                if fold(tidy(wanted)) in (folded := list(map(fold, self.names))):
                    return folded.index(fold(tidy(wanted)))
            if not (wanted.isascii() and wanted.isdigit()):
                known = ", ".join(map(quoted, self.names[:20]))
                hint = f"the columns are {known}" if known else "without a header, give its number"
                raise self.error(f"the {role} column {quoted(wanted)} is not there; {hint}", None)
        if not 1 <= int(wanted) <= self.width:
            span = f"the columns count from 1 to {self.width}"
            raise self.error(f"the {role} column {wanted} is not there; {span}", None)
        return int(wanted) - 1


def choose_columns(
    sample: Sample, ends: Sequence[Wanted] | None, weight: Wanted
) -> tuple[int, int, int | None]:
    """The columns of the tails, the heads and the weights. ``weight=False`` asks for none."""
    chosen = None if weight is None or weight is False else sample.find(weight, "weight")
    tail, head = (None if end is None else sample.find(end, "vertex") for end in ends or [None] * 2)
    guessed = tail is None or head is None
    if tail is None or head is None:
        found = _named_ends(sample, chosen) if sample.names else _bare_ends(sample, chosen)
        if tail is not None:
            head = found[found[1] != tail]
        elif head is not None:
            tail = found[found[0] == head]
        tail, head = (found[0] if tail is None else tail), (found[1] if head is None else head)
    if weight is None:
        pair = (tail, head)
        chosen = named_weight(sample, pair) if sample.names else _bare_weight(sample, pair, guessed)
    if len({tail, head, chosen}) < 3:
        cause = "the two ends and the weight need a column each; columns count from 1"
        raise sample.error(cause, None)
    return tail, head, chosen


def _doubt_ends(sample: Sample, taken: tuple[int, int], other: tuple[int, int]) -> None:
    mine, theirs = (tuple(map(sample.called, ends)) for ends in (taken, other))
    advice = advise(
        "confirm that with {}, or pick others, as with {}",
        sample.ends_option(mine),
        sample.ends_option(theirs),
    )
    doubt(sample.error(f"the columns {mine[0]!r} and {mine[1]!r} are read as the ends", advice))


def _named_ends(sample: Sample, weight: int | None) -> tuple[int, int]:
    names = sample.names[:100]
    if len(names) < 2:
        return 0, 1
    free = [column for column in range(len(names)) if column != weight]
    able = [column for column in free if may_hold_vertices(names[column], sample.cells(column))]
    # A column that is known not to hold vertices pairs only by a sure name, such as from_km.
    shown = [name if column in able else "" for column, name in enumerate(names)]
    ends = paired_ends(shown, able[:2], header=True) or paired_ends(names, [], header=True)
    if ends is not None:
        return ends.tail, ends.head

    unweighed = [column for column in free if WEIGHTS.isdisjoint(words_of(names[column]))]
    if len(unweighed) < 2:
        cause = f"the header has no two columns of vertices: {fields_found(names)}"
        raise sample.error(cause, advise("name them with {}", sample.ends_option(...)))
    numbered = len(unweighed) > 2 and unweighed[0] == 0 and numbers_rows(names[0])
    first = unweighed[numbered], unweighed[numbered + 1]
    pair = first
    if len(able) > 1 and sample.is_numeric(able[0]) == sample.is_numeric(able[1]):
        pair = able[0], able[1]
    if (linked := _linked_pair(sample, pair, sorted({*able[:6], *unweighed[:1]}))) is not None:
        _doubt_ends(sample, linked, pair)
        return linked
    if pair != first and len(able) > 2 and not sample.values(pair[0]) & sample.values(pair[1]):
        _doubt_ends(sample, pair, first)
    return pair


def _linked_pair(
    sample: Sample, pair: tuple[int, int], columns: list[int]
) -> tuple[int, int] | None:
    """Two columns with vertices in common, if ``pair`` has none and chance does not explain it."""
    if sample.values(pair[0]) & sample.values(pair[1]):
        return None
    names, keys = sample.names, sample.cells(pair[0])
    keyed = is_id(names[pair[0]]) and len(set(keys)) == len(keys)
    for one, other in combinations(columns, 2):
        if shared := sample.values(one) & sample.values(other):
            ids = is_id(names[one]) and is_id(names[other]) and one == columns[0]
            if not any(map(is_number, shared)) or (keyed and one == pair[1]):
                return one, other
            if ids and sample.is_numeric(pair[0]) != sample.is_numeric(pair[1]):
                return one, other
    return None


def _bare_ends(sample: Sample, weight: int | None) -> tuple[int, int]:
    """The first two columns, unless the values show a relation or a key among the first three."""
    if sample.width < 3 or weight in (1, 2) or not sample.rows:
        return 0, 1
    first, middle, third = map(sample.values, range(3))
    if not middle or not third or first & middle:
        return 0, 1
    if middle <= _RELATIONS:
        return 0, 2
    if middle & third:
        return (0, 1) if any(map(is_number, middle & third)) or sample.is_numeric(2) else (1, 2)
    if any(map(is_number, middle)) or weight == 0:
        return 0, 1
    linked, fewer = bool(first & third), len(middle) < len(third)
    if all(map(is_whole, first | third)):  # but this could be user, item and rating
        sure = linked and len(middle) == 1
        likely = len(middle) == 1 or (linked and fewer)
        possible = 4 * len(middle) <= len(third) or 2 * len(first & third) >= len(third)
    elif not sample.is_numeric(2):
        sure, likely, possible = linked, fewer and not sample.is_numeric(0), False
    else:
        return 0, 1
    taken, other = ((0, 2), (0, 1)) if sure or likely else ((0, 1), (0, 2))
    if not sure and (likely or possible):
        _doubt_ends(sample, taken, other)
    return taken


def _bare_weight(sample: Sample, ends: tuple[int, int], guessed: bool) -> int | None:
    """Without a header: the first column that is no end, nor a word or key beside them."""
    others = [c for c in range(sample.width) if c not in ends and sample.values(c)]
    others = [c for c in others if c > max(ends) or sample.is_numeric(c)]
    others.sort(key=lambda column: column < min(ends))
    if others and others[0] < min(ends) and guessed:
        if not sample.counts_rows(0):
            advice = advise(
                "take it for the weights with {}, or confirm with {}",
                {"weight": 1},
                {"weight": False},
            )
            doubt(sample.error("the first column holds no vertices, and is passed over", advice))
        return None
    return others[0] if others else None


def weight_claims(sample: Sample, ends: Sequence[int] = ()) -> dict[int, Claim]:
    """The columns that could hold the weights, those after the first end foremost."""
    claims = {}
    for column in sorted(range(len(sample.names)), key=lambda at: at < min(ends, default=0)):
        name, cells = sample.names[column], sample.cells(column)
        if column in ends or not (name or (column and any(cells))):
            continue
        claim = claim_of(name, cells) if name else Claim.UNKNOWN
        # A weight that is written badly, as $5 or 4 km, must be refused rather than passed over.
        digits = any(re.match(r"[-+.$€£]*\d", cell) and not is_date(cell) for cell in cells)
        foremost = bool(ends) and column in (max(ends) + 1, 2)
        expected = claim == Claim.WEIGHT or (foremost and not WEIGHTS.isdisjoint(words_of(name)))
        if claim and (expected or not cells or (digits if foremost else sample.is_numeric(column))):
            claims[column] = claim
    return claims


def named_weight(sample: Sample, ends: Sequence[int]) -> int | None:
    """The column whose name has the strongest claim; of two measures, the third column."""
    claims = weight_claims(sample, ends)
    if not claims:
        return None
    best = max(claims, key=claims.__getitem__)
    if claims[best] == Claim.WEIGHT:
        return best
    others = [c for c in range(len(sample.names)) if c not in ends]
    after = [c for c in others if c > min(ends, default=-1)] or others
    third = after[0] if ends else None
    if claims.get(third, 0) > Claim.UNKNOWN:  # type: ignore[arg-type]
        best = after[0]
    rivals = [c for c in claims if c != best and (best != third or claims[c] >= claims[best])]
    if claims[best] == Claim.UNKNOWN and best == third and _names_nothing(sample, ends):
        return best
    if rivals:
        rival = max(rivals, key=claims.__getitem__)
        cause = f"{sample.called(best)!r} is read as the weights, but {sample.called(rival)!r}"
        advice = advise(
            "say which with {} or {}, or use none with {}",
            *({"weight": sample.called(column)} for column in (best, rival)),
            {"weight": False},
        )
        doubt(sample.error(f"{cause} could be meant", advice))
    elif claims[best] == Claim.UNKNOWN and best != third:
        advice = advise(
            "confirm that with {}, or use none with {}",
            {"weight": sample.called(best)},
            {"weight": False},
        )
        doubt(sample.error(f"{sample.called(best)!r} is read as the weights", advice))
    return best


def attribute_weight(sample: Sample, wanted: Wanted) -> int | None:
    """As for columns, but attributes have no order: one whose name says nothing is not taken."""
    if wanted is not None:
        if wanted is not False and not sample.names:
            raise sample.error(f"the edges have no attribute {wanted!r}, nor any other", None)
        return None if wanted is False else sample.find(wanted, "weight")
    claims = weight_claims(sample)
    if max(claims.values(), default=Claim.NONE) != Claim.UNKNOWN:
        return named_weight(sample, ())
    names = [sample.names[column] for column in claims]
    advice = advise(
        "take one for the weights, as with {}, or confirm with {}",
        {"weight": names[0]},
        {"weight": False},
    )
    listed = ", ".join(map(quoted, names[:10]))
    doubt(sample.error(f"read without weights, though the edges have {listed}", advice))
    return None


def _names_nothing(sample: Sample, ends: Sequence[int]) -> bool:
    """A header that does not even name the ends is read by position, as if there were none."""
    return tuple(ends) == (0, 1) and paired_ends(sample.names[:2], (0, 1), header=False) is None
