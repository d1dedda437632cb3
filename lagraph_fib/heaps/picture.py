"""Lays a heap's trees out, for ``svg.py`` and for ``plot``.

Each leaf takes a column, and a parent stands over the middle of its children. Nodes are opened
level by level while their children fit; a triangle stands for the subtrees of any other.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import count, islice
from typing import Any, NamedTuple

from graphblas import monoid

from ..graph.wording import counted, number
from ..grb import NONE, bulk, uninterrupted
from .core import Core
from .engine.outlines import Outline

MAX_COLUMNS, MAX_LEVELS = 22, 8  # about what a notebook's cell shows without scrolling

INK, FAINT = "#1f2933", "#66727f"
STYLES = {  # fill, key, item
    "least": ("#ffd166", INK, INK),
    "marked": ("#3d4b5c", "#ffffff", "#d5dbe1"),
    "bad": ("#f6c4bd", INK, FAINT),
    "vacant": ("#ffffff", INK, FAINT),
    "plain": ("#eef2f6", INK, FAINT),
}


@dataclass
class Box:
    """A node that the drawing shows."""

    node: Any
    level: int
    children: list[Box] = field(default_factory=list)
    folded: bool = False
    column: float = 0
    key: str = ""  # both texts are empty at a vacant node
    item: str = ""
    style: str = "plain"


class Picture(NamedTuple):
    boxes: list[Box]  # level by level
    roots: list[Box]
    has_more_roots: bool
    columns: int
    caption: str

    def letters(self) -> float:
        """The width of the widest text, in digits of a key. Items are set smaller."""
        return max((max(len(box.key), 0.8 * len(box.item)) for box in self.boxes), default=0)

    def legend(self) -> list[str]:
        used = {box.style for box in self.boxes}
        return [style for style in STYLES if style in used and style != "plain"]


@uninterrupted
def picture_of(core: Core, summary: str, most_columns: int = MAX_COLUMNS) -> Picture:
    """``summary`` is the heap's, in angle brackets."""
    least = bulk.reduce(live, monoid.min[live.dtype]) if (live := core.keys()).nvals else None
    trees = core.outline()
    roots = [Box(node, 0) for node in islice(trees.roots, most_columns + 1)]
    has_more_roots = len(roots) > most_columns
    del roots[most_columns:]
    boxes, columns = _unfold(roots, trees, most_columns), count()
    for root in roots:
        _place(root, columns)
    lacks_least = True
    for box in boxes:
        box.style = _style(trees, box.node)
        if (item := trees.item(box.node)) != NONE:
            box.key, box.item = number(key := core.key_of(item), 4), f"#{item}"
            if lacks_least and box.level == 0 and key == least:
                box.style, lacks_least = "least", False
    facts = [summary[1:-1]]
    if least is not None:
        facts.append(f"least {number(least)}")
    if (counts := core.counts()) is not None:
        facts.append(f"{counted(counts[0], 'link', 'links')}, {counted(counts[1], 'cut', 'cuts')}")
    if (shown := sum(bool(box.item) for box in boxes)) < live.nvals:
        facts.append(f"{shown} shown")
    return Picture(boxes, roots, has_more_roots, next(columns), "; ".join(facts))


def _style(trees: Outline, node: Any) -> str:
    if trees.item(node) == NONE:
        return "vacant"
    return "marked" if trees.marked(node) else "bad" if trees.bad(node) else "plain"


def _unfold(roots: list[Box], trees: Outline, most_columns: int) -> list[Box]:
    """Give the boxes the children that fit, and list them all, level by level."""
    boxes, spare = list(roots), most_columns - len(roots)
    for box in boxes:  # grows as it goes
        children = list(trees.children(box.node))
        if children and (len(children) - 1 > spare or box.level + 1 == MAX_LEVELS):
            box.folded = True
        elif children:
            spare -= len(children) - 1
            box.children = [Box(child, box.level + 1) for child in children]
            boxes += box.children
    return boxes


def _place(box: Box, columns: count[int]) -> float:
    below = [_place(child, columns) for child in box.children] or [next(columns)]
    box.column = (below[0] + below[-1]) / 2
    return box.column
