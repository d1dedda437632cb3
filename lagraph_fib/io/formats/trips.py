"""TNTP's ``_trips``: a line ``Origin 1``, and then pairs ``destination : amount;``."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from ...grb import entry_point
from ..tokens.numbers import to_count, to_number
from ..tokens.source import Source
from ..tokens.text import Text, open_text, quoted
from .tntp import METADATA, ORIGIN

_ASIDE = re.compile(r"^[ \t]*[<#].*|~.*", re.MULTILINE)  # metadata and comments
_TOTAL = re.compile(r"^[ \t]*<\s*TOTAL OD FLOW\s*>[ \t]*([^\s~;]*)", re.I | re.M)
_ID = re.compile(r"[ \t:]*+([0-9]{1,18}+)(?![^\s:;])[ \t]*+:?")
_PAIRS = re.compile(
    r"(?:[\s;]*+[0-9]{1,18}+[ \t]*+:[ \t]*+"
    r"\+?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]{1,2}+)?(?![^\s;]))*+[\s;]*+"
)
_GAPS = str.maketrans(":;", "  ")
_TOLERANCE = 1e-4  # of the total, which may be that of the amounts before they were rounded


@entry_point
def read_demand(
    path: Source, *, encoding: str | None = None
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.float64]]:
    """Read the trips between origins and destinations from a TNTP ``_trips`` file.

    The time is linear in the size of the file. Every pair is listed, in the file's order, even if
    its amount is 0 or it ends where it starts.

    Parameters
    ----------
    path : str, path or open file
        The file. gzip, bzip2 and xz are unpacked.
    encoding : str, optional
        Any of Python's encodings. UTF-8, UTF-16, UTF-32 and Windows-1252 are detected.

    Returns
    -------
    origins, destinations : numpy.ndarray
        The file's ids, which are the labels of the network that ``read(..., named=True)`` gives.
    amounts : numpy.ndarray
        The trips of each pair, as floats.

    Raises
    ------
    FormatError
        If the file is malformed, or an amount is negative. The message names the line.

    Warns
    -----
    GraphWarning
        If the amounts do not add up to ``<TOTAL OD FLOW>``, or a pair is listed twice.

    See Also
    --------
    read : Read the network from its ``_net`` file.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> from io import StringIO
    >>> lg.read_demand(StringIO("Origin 1\\n 2 : 40.5; 3 : 10;\\nOrigin 3\\n 1 : 7;\\n"))
    (array([1, 1, 3]), array([2, 3, 1]), array([40.5, 10. ,  7. ]))
    """
    text = open_text(path, encoding)
    if next(text.filled_lines(), None) is None:
        raise text.error("the file is empty")
    content = _ASIDE.sub("", text.content)
    top, *blocks = ORIGIN.split(content)
    if not blocks and any("links" in match[1].lower() for match in METADATA.finditer(text.content)):
        raise text.error("this is a network, which read takes; the trips are in a _trips file")
    if top.strip() or not (blocks or _TOTAL.search(text.content)):
        line, found = next(Text(text.name, top).filled_lines(), (None, ""))
        raise text.error(f"expected a line such as 'Origin 1', not {quoted(found)}", line)

    def error(block: int, at: int, cause: str) -> FormatError:
        above = sum(piece.count("\n") for piece in [top, *blocks[:block], blocks[block][:at]])
        return text.error(cause, above + 1)

    starts, ends, amounts = [], [np.empty(0, np.int64)], [np.empty(0)]
    for number, block in enumerate(blocks):
        if (origin := _ID.match(block)) is None:
            raise error(number, 0, "expected the origin's id after 'Origin'")
        pairs = _PAIRS.match(block, origin.end())
        assert pairs is not None
        if pairs.end() < len(block):
            raise error(number, pairs.end(), _fault(block[pairs.end() :]))
        words = pairs[0].translate(_GAPS).split()
        starts.append(int(origin[1]))
        ends.append(np.array(words[0::2], np.int64))
        amounts.append(np.array(words[1::2], float))
    origins = np.repeat(np.array(starts, np.int64), [len(part) for part in ends[1:]])
    demand = origins, np.concatenate(ends), np.concatenate(amounts)
    _check_repeats(text, *demand[:2])
    _check_total(text, demand[2])
    return demand


def _fault(rest: str) -> str:
    found = re.split(r"[;\n]", rest[:200])[0].strip()
    end, _, amount = map(str.strip, found.partition(":"))
    if to_count(end) is not None and (to_number(amount) or 0) < 0:
        return f"the amount {amount} is negative"
    return f"expected 'destination : amount', such as '2 : 40.5', not {quoted(found)}"


def _check_repeats(text: Text, origins: NDArray[Any], ends: NDArray[Any]) -> None:
    is_next = np.diff(origins) > 0
    if (is_next | ((np.diff(origins) == 0) & (np.diff(ends) > 0))).all():
        return
    order = np.lexsort((ends, origins))
    for at in order[1:][(np.diff(origins[order]) == 0) & (np.diff(ends[order]) == 0)][:1]:
        text.warn(f"the trips from {origins[at]} to {ends[at]} are listed twice, and both count")


def _check_total(text: Text, amounts: NDArray[np.float64]) -> None:
    if (match := _TOTAL.search(text.content)) is None:
        return
    line, found = text.content.count("\n", 0, match.start(1)) + 1, float(amounts.sum())
    if (total := to_number(match[1])) is None:
        text.warn("<TOTAL OD FLOW> is no number, so the amounts are not checked against it", line)
    elif not abs(found - total) <= _TOLERANCE * abs(total) + 0.5 * isinstance(total, int):
        remedy = "is the file cut short?" if found < total else "correct one or the other"
        text.warn(f"the amounts add up to {found:,.10g}, not to {total:,.10g}; {remedy}", line)
