"""Counts the work that is done: heap operations, bulk calls and element calls.

Each thread has a *tally*, a few words to which its kernels add as they go. That costs less than
testing whether anyone is counting, and needs no second compilation.
"""

from __future__ import annotations

import re
import threading
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from graphblas.core import base
from suitesparse_graphblas import ffi

# The words of a tally. A step along a row is an element call, counted apart to time the polls.
_EVENTS = 9
ROW_STEP, ELEMENT_CALL, BULK_CALL, INSERT, DECREASE, EXTRACTION, LINK, CUT, COMPARISON = range(9)
_WORDS = 3 * _EVENTS  # the rest keeps two threads' tallies off one cache line

_tallies: list[Any] = []  # never freed: a view can outlive the thread that made it
_spare: list[Any] = []
_lock = threading.Lock()


class _Lease:
    """A thread's tally, which passes to a later thread when this one ends."""

    def __init__(self) -> None:
        try:
            self.tally = _spare.pop()
        except IndexError:
            self.tally = ffi.new("int64_t[]", _WORDS)
            _tallies.append(self.tally)
        weakref.finalize(self, _spare.append, self.tally)


class _Local(threading.local):
    def __init__(self) -> None:
        self.lease = _Lease()
        self.tally = self.lease.tally


this_thread = _Local()


def note(event: int, times: int = 1) -> None:
    """Count what was done outside a kernel."""
    this_thread.tally[event] += times


@contextmanager
def uncounted() -> Iterator[None]:
    """Leave what this thread does in the block out of the counts: it only checks other work."""
    tally = this_thread.tally
    before = list(tally[0:_EVENTS])
    try:
        yield
    finally:
        tally[0:_EVENTS] = before


def _totals() -> list[int]:
    return [sum(tally[event] for tally in _tallies) for event in range(_EVENTS)]


class WorkCounts(Mapping[str, int]):
    """What was done in a ``counting`` block: so far, or in all once the block has ended."""

    _NAMES = (
        *("inserts", "decreases", "extractions", "comparisons", "links", "cuts"),
        *("bulk_calls", "element_calls"),
    )
    __hash__ = object.__hash__
    __eq__ = object.__eq__  # the counts of an open block still change

    def __init__(self) -> None:
        self._start = _totals()
        self._end: list[int] | None = None

    def _count(self, *events: int) -> int:
        end = self._end or _totals()
        return sum(end[event] - self._start[event] for event in events)

    inserts = property(lambda self: self._count(INSERT), doc="Items that entered a heap.")
    decreases = property(lambda self: self._count(DECREASE), doc="Keys lowered in a heap.")
    extractions = property(lambda self: self._count(EXTRACTION), doc="Items that left a heap.")
    comparisons = property(
        lambda self: self._count(COMPARISON), doc="A heap's tests of a key against a key or bound."
    )
    links = property(lambda self: self._count(LINK), doc="Trees put under another's root.")
    cuts = property(lambda self: self._count(CUT), doc="Subtrees cut off, by cascades too.")
    bulk_calls = property(lambda self: self._count(BULK_CALL), doc="Calls on whole objects.")
    element_calls = property(
        lambda self: self._count(ELEMENT_CALL, ROW_STEP),
        doc="Reads and writes of one entry, and steps along a row.",
    )

    def __getitem__(self, name: str) -> int:
        if name not in self._NAMES:
            raise KeyError(name)
        return int(getattr(self, name))

    def __iter__(self) -> Iterator[str]:
        return iter(self._NAMES)

    def __len__(self) -> int:
        return len(self._NAMES)

    def __repr__(self) -> str:
        facts = (f"{count:,} {name.replace('_', ' ')}" for name, count in self.items())
        return f"<WorkCounts: {', '.join(facts)}>"


_ELEMENT_FUNCTION = re.compile("(Matrix|Vector)_(set|extract|remove)Element")
_BULK_FUNCTION = re.compile(
    "mxm|mxv|vxm|eWise|assign|_extract(?!Element)|apply|select|reduce|transpose|kronecker|build"
    "|(Matrix|Vector)_dup|diag|concat|split|sort"
)
_find_function = base.libget
_open_blocks = 0


def _find_and_count(name: str) -> Any:
    """python-graphblas looks a C function up for each call that it makes."""
    if _ELEMENT_FUNCTION.search(name):
        note(ELEMENT_CALL)
    elif _BULK_FUNCTION.search(name):
        note(BULK_CALL)
    return _find_function(name)


def is_counting() -> bool:
    """Whether a ``counting`` block is open. Counts that cost extra work are taken only then."""
    return _open_blocks > 0


def _watch_notation(change: int) -> None:
    global _open_blocks
    with _lock:
        _open_blocks += change
        base.libget = _find_and_count if _open_blocks else _find_function


@contextmanager
def counting() -> Iterator[WorkCounts]:
    """Count the work of everything that runs inside the block, on any thread of this process.

    The counts are ``inserts``, ``decreases``, ``extractions``, ``comparisons``, ``links`` and
    ``cuts`` of all heaps, and the ``bulk_calls`` and ``element_calls`` made into GraphBLAS. A heap
    of your own reports its comparisons, links and cuts by ``Heap.note_work``. Blocks may nest.

    Yields
    ------
    WorkCounts
        Its attributes give the counts so far, and the totals once the block has ended.
        ``dict(counts)`` has them all by name.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 0, 1], [1, 2, 3, 3], [1, 4, 9, 2])
    >>> with lg.counting() as counts:
    ...     paths = lg.dijkstra(G, 0, shortcuts=False)
    >>> counts.inserts, counts.decreases, counts.extractions
    (4, 1, 4)
    """
    counts = WorkCounts()
    _watch_notation(+1)
    try:
        yield counts
    finally:
        _watch_notation(-1)
        counts._end = _totals()
