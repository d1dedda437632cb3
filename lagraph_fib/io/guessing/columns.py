"""The one rule for which columns hold the ends and the weight: in files, frames and attributes.

A column is chosen by what its name says. Position decides only where the names do not, and the
values only where they show that a column holds no vertices. A choice that remains is warned of.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

from ..advice import advise, doubt
from ..tokens.numbers import is_number
from ..tokens.table import fields_found
from ..tokens.text import quoted
from .headless import bare_ends, bare_weight
from .sample import Sample
from .vocabulary import (
    WEIGHTS,
    Claim,
    claim_of,
    is_date,
    is_end,
    is_id,
    may_hold_vertices,
    numbers_rows,
    paired_ends,
    words_of,
)

Wanted = str | int | None  # a column by its name or its number from 1


def choose_columns(
    sample: Sample, ends: Sequence[Wanted] | None, weight: Wanted
) -> tuple[int, int, int | None]:
    """The columns of the tails, the heads and the weights. ``weight=False`` asks for none."""
    chosen = None if weight is None or weight is False else sample.find(weight, "weight")
    tail, head = (None if end is None else sample.find(end, "vertex") for end in ends or [None] * 2)
    guessed = tail is None or head is None
    if tail is None or head is None:
        found = _named_ends(sample, chosen) if sample.names else bare_ends(sample, chosen)
        if tail is not None:
            head = found[found[1] != tail]
        elif head is not None:
            tail = found[found[0] == head]
        tail, head = (found[0] if tail is None else tail), (found[1] if head is None else head)
    if weight is None:
        pair = (tail, head)
        chosen = named_weight(sample, pair) if sample.names else bare_weight(sample, pair, guessed)
    if len({tail, head, chosen}) < 3:
        cause = "the two ends and the weight need a column each; columns count from 1"
        raise sample.error(cause, None)
    return tail, head, chosen


def _named_ends(sample: Sample, weight: int | None) -> tuple[int, int]:
    names = sample.names[:100]
    if len(names) < 2:
        return 0, 1
    free = [column for column in range(len(names)) if column != weight]
    able = [column for column in free if may_hold_vertices(names[column], sample.cells(column))]
    # The name of a measure or a trait pairs only by a sure word, as in from_km and to_km.
    shown = [name if at in able or numbers_rows(name) else "" for at, name in enumerate(names)]
    ends = paired_ends(shown, able[:2], header=True) or paired_ends(names, [], header=True)
    if ends is not None:
        return ends.tail, ends.head

    unweighed = [column for column in free if WEIGHTS.isdisjoint(words_of(names[column]))]
    widowed = len(able) == 1 and len(names) > 2 and is_end(names[able[0]])
    if len(unweighed) < 2 or (widowed and not sample.are_alike(*unweighed[:2])):
        cause = f"the header has no two columns of vertices: {fields_found(names)}"
        raise sample.error(cause, advise("name them with {}", sample.ends_option(...)))
    numbered = (
        len(unweighed) > 2
        and numbers_rows(names[unweighed[0]])
        and not any(map(sample.has_fractions, unweighed[1:3]))
        and words_of(names[unweighed[0]]) != ("key",)  # which may be a vertex, as beside "value"
    )
    pair = first = unweighed[numbered], unweighed[numbered + 1]
    if sample.are_linked(*first):
        return first
    if len(able) > 1 and sample.are_alike(able[0], able[1]):
        pair = able[0], able[1]
    if (linked := _linked_pair(sample, pair, sorted({*able[:6], *unweighed[:1]}))) is not None:
        sample.doubt_ends(linked, pair)
        return linked
    # Numbers beside numbers could be a weight, and more columns of names could be meant.
    open_choice = len(able) > 2 or (sample.is_numeric(pair[1]) and sample.are_alike(*first))
    if pair != first and open_choice and not sample.are_linked(*pair):
        sample.doubt_ends(pair, first)
    return pair


def _linked_pair(
    sample: Sample, pair: tuple[int, int], columns: list[int]
) -> tuple[int, int] | None:
    """Two columns with vertices in common, if ``pair`` has none and chance does not explain it."""
    if sample.are_linked(*pair):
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
