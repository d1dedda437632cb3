"""Draws the picture of a heap with Matplotlib."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..extras import import_extra
from ..heaps.base import Heap
from ..heaps.picture import FAINT, INK, STYLES, Box, Picture, picture_of

# A column and a level are one unit of the axes. These are parts of that.
BOX_WIDTH, BOX_HEIGHT, FOLD = 0.84, 0.56, 0.26
# In points: the font, a digit of it, and a level.
FONT, LETTER, LEVEL = 9.0, 5.8, 46.0
LEAST_SCALE = 0.65  # smaller text is hard to read
_TEXT = {"ha": "center", "va": "center", "parse_math": False, "usetex": False, "zorder": 3}

_import = partial(import_extra, extra="plot", user="plot")


def plot_heap(heap: Heap, ax: Any) -> Any:
    lay_out = partial(picture_of, heap._lg_core, Heap.__repr__(heap))
    columns, levels, column = _extent(picture := lay_out())
    if ax is None:
        inches = max(columns * column, 0.9 * LETTER * len(picture.caption)) / 72 + 0.3
        size = inches, levels * LEVEL / 72 + 0.8
        ax = _import("matplotlib.pyplot").subplots(figsize=size, layout="constrained")[1]
        width, height, scale = inches * 72 - 20, levels * LEVEL, 1.0
    else:  # the drawing shrinks to fit, and then shows fewer nodes
        width, height = ax.get_window_extent().size * 72 / ax.figure.dpi
        if (most := max(int(width / (LEAST_SCALE * column)), 2)) < columns:
            columns, levels, column = _extent(picture := lay_out(most))
        scale = min(1.0, width / (columns * column), height / (levels * LEVEL))
    middle, half = (columns - 1) / 2, width / (column * scale) / 2
    ax.set_xlim(middle - half, middle + half)
    ax.set_ylim(height / (LEVEL * scale) - 0.5, -0.5)
    _draw_lines(ax, picture)
    for box in picture.boxes:
        _draw_box(ax, box, FONT * scale)
    if picture.has_more_roots:
        ax.text(picture.columns, 0, "…", color=INK, size=FONT * scale, **_TEXT)
    caption_size = min(FONT, FONT * width / (0.9 * LETTER * len(picture.caption)))
    ax.set_title(picture.caption, size=caption_size, color=INK, parse_math=False)
    if picture.boxes:
        _draw_legend(ax, picture, (middle, levels - 0.5), caption_size - 1)
    ax.set_axis_off()
    return ax


def _extent(picture: Picture) -> tuple[int, float, float]:
    """Its columns and levels, and the width of a column in points."""
    levels = max((box.level + 1 + FOLD * box.folded for box in picture.boxes), default=1)
    column = max(LETTER * picture.letters() + 6, 26) / BOX_WIDTH
    return max(picture.columns + picture.has_more_roots, 1), levels, column


def _draw_lines(ax: Any, picture: Picture) -> None:
    lines = partial(_import("matplotlib.collections").LineCollection, colors=FAINT, zorder=1)
    courses = []
    for box in picture.boxes:
        x, y = box.column, box.level + BOX_HEIGHT / 2
        courses += [
            [(x, y), (child.column, child.level - BOX_HEIGHT / 2)] for child in box.children
        ]
        if box.folded:
            courses.append([(x, y), (x - FOLD, y + FOLD), (x + FOLD, y + FOLD), (x, y)])
    ax.add_collection(lines(courses, linewidths=0.8), autolim=False)
    if len(picture.roots) > 1:
        ring = [(picture.roots[0].column, 0), (picture.roots[-1].column, 0)]
        ax.add_collection(lines([ring], linewidths=0.8, linestyles="dashed"), autolim=False)


def _draw_box(ax: Any, box: Box, size: float) -> None:
    fill, key_colour, item_colour = STYLES[box.style]
    corner = box.column - BOX_WIDTH / 2, box.level - BOX_HEIGHT / 2
    look = {"facecolor": fill, "edgecolor": FAINT, "linewidth": 0.8, "zorder": 2}
    shape = _import("matplotlib.patches").FancyBboxPatch
    ax.add_patch(shape(corner, BOX_WIDTH, BOX_HEIGHT, "round,pad=0,rounding_size=0.1", **look))
    if box.item:
        ax.text(box.column, box.level - 0.09, box.key, color=key_colour, size=size, **_TEXT)
        ax.text(
            box.column, box.level + 0.15, box.item, color=item_colour, size=0.75 * size, **_TEXT
        )


def _draw_legend(ax: Any, picture: Picture, top: tuple[float, float], size: float) -> None:
    patch = partial(_import("matplotlib.patches").Patch, edgecolor=FAINT)
    handles = [patch(facecolor=STYLES["plain"][0], label="key over #item")]
    handles += [patch(facecolor=STYLES[style][0], label=style) for style in picture.legend()]
    place = {"loc": "upper center", "bbox_to_anchor": top, "bbox_transform": ax.transData}
    ax.legend(handles=handles, ncols=len(handles), frameon=False, fontsize=size, **place)
