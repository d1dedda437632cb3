"""Draws a heap's forest as SVG.

Each leaf takes a column, and a parent stands over the middle of its children. Nodes are opened
level by level while their children fit; a triangle stands for the subtrees of any other.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from html import escape
from itertools import count, islice
from typing import Any

from graphblas import monoid

from ...graph.wording import counted, number
from ...grb import NONE, bulk
from .outlines import Outline

MAX_COLUMNS, MAX_LEVELS = 22, 8  # about what a notebook's cell shows without scrolling

# In pixels. A digit of the 12-pixel font is at most LETTER wide.
LETTER, MARGIN, GAP, CAPTION, LEGEND, BOX_HEIGHT, LEVEL_HEIGHT = 7.7, 12, 8, 34, 34, 34, 60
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


def heap_svg(heap: Any) -> str:
    least = bulk.reduce(live, monoid.min[live.dtype]) if (live := heap.keys).nvals else None
    trees = heap._outline()
    roots = [Box(node, 0) for node in islice(trees.roots, MAX_COLUMNS + 1)]
    more_roots = len(roots) > MAX_COLUMNS
    del roots[MAX_COLUMNS:]
    boxes = _unfold(roots, trees)
    columns = count()
    for root in roots:
        _place(root, columns)
    items = [trees.item(box.node) for box in boxes]
    keys = [None if item == NONE else heap._key_of(item) for item in items]
    styles = [_style(trees, box.node) for box in boxes]
    if least is not None and least in keys[: len(roots)]:
        styles[keys.index(least)] = "least"

    texts = [
        ("", "") if key is None else (number(key, 4), f"#{item}")
        for key, item in zip(keys, items, strict=True)
    ]
    widths = (max(len(key), 0.8 * len(item)) for key, item in texts)  # items are set smaller
    box_width = round(max(BOX_HEIGHT, LETTER * max(widths, default=0) + GAP))

    def middle(column: float) -> float:
        return MARGIN + column * (box_width + GAP) + box_width / 2

    shapes = []
    if len(roots) > 1:
        ends = middle(roots[0].column), middle(roots[-1].column)
        y = _top(0) + BOX_HEIGHT / 2
        shapes.append(_path(f"M{ends[0]} {y}H{ends[1]}", 'stroke-dasharray="3 3"'))
    for box, (key, item), style in zip(boxes, texts, styles, strict=True):
        x, bottom = middle(box.column), _top(box.level) + BOX_HEIGHT
        for child in box.children:
            shapes.append(_path(f"M{x} {bottom}L{middle(child.column)} {_top(child.level)}"))
        if box.folded:
            shapes.append(_path(f"M{x} {bottom}l-9 16h18z", 'class="folded"'))
        shapes.append(_node(x, _top(box.level), box_width, key, item, style))
    right = middle(next(columns)) - box_width / 2
    if more_roots:
        shapes.append(_text(right, _top(0) + 21, "…", INK))

    caption = _caption(heap, least, len(boxes) - items.count(NONE))
    shapes.append(_text(MARGIN, 20, caption, INK))
    height = CAPTION
    if boxes:
        height = max(_top(box.level) + 16 * box.folded for box in boxes) + BOX_HEIGHT + LEGEND
        shapes.append(_legend(height - MARGIN, styles))
    width = round(max(right + MARGIN, 0.9 * LETTER * len(caption) + 2 * MARGIN))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" role="img" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">'
        f'<title>{escape(caption)}</title><rect width="100%" height="100%" fill="#ffffff"/>'
        f"{''.join(shapes)}</svg>"
    )


def _style(trees: Outline, node: Any) -> str:
    if trees.item(node) == NONE:
        return "vacant"
    return "marked" if trees.marked(node) else "bad" if trees.bad(node) else "plain"


def _unfold(roots: list[Box], trees: Outline) -> list[Box]:
    """Give the boxes the children that fit, and list them all, level by level."""
    boxes, spare = list(roots), MAX_COLUMNS - len(roots)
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


def _top(level: int) -> int:
    return CAPTION + level * LEVEL_HEIGHT


def _caption(heap: Any, least: Any, shown: int) -> str:
    facts = [repr(heap)[1:-1]]
    if least is not None:
        facts.append(f"least {number(least)}")
    if hasattr(heap, "counts"):
        links, cuts, _ = heap.counts
        facts.append(f"{counted(links, 'link', 'links')}, {counted(cuts, 'cut', 'cuts')}")
    if shown < len(heap):
        facts.append(f"{shown} shown")
    return "; ".join(facts)


def _legend(y: float, styles: list[str]) -> str:
    shapes, x = [_text(MARGIN, y, "key over #item", FAINT)], MARGIN + 110
    for style in ("least", "marked", "bad", "vacant"):
        if style in styles:
            shapes += [_rectangle(x, y - 10, 12, 12, style), _text(x + 17, y, style, FAINT)]
            x += 66
    return "".join(shapes)


def _node(x: float, y: float, width: float, key: str, item: str, style: str) -> str:
    _, key_colour, item_colour = STYLES[style]
    return (
        f'<g class="node {style}" text-anchor="middle">'
        + _rectangle(x - width / 2, y, width, BOX_HEIGHT, style)
        + _text(x, y + 15, key, key_colour)
        + _text(x, y + 28, item, item_colour, size=9)
        + "</g>"
    )


def _rectangle(x: float, y: float, width: float, height: float, style: str) -> str:
    return (
        f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{height / 5}" '
        f'fill="{STYLES[style][0]}" stroke="{FAINT}"/>'
    )


def _path(course: str, more: str = "") -> str:
    return f'<path d="{course}" fill="none" stroke="{FAINT}" {more}/>'


def _text(x: float, y: float, text: str, colour: str, size: int = 12) -> str:
    return f'<text x="{x}" y="{y}" fill="{colour}" font-size="{size}">{escape(text)}</text>'
