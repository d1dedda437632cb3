"""Draws the picture of a heap as SVG."""

from __future__ import annotations

from html import escape

from .picture import FAINT, INK, STYLES, Picture

# In pixels. A digit of the 12-pixel font is at most LETTER wide.
LETTER, MARGIN, GAP, CAPTION, LEGEND, BOX_HEIGHT, LEVEL_HEIGHT = 7.7, 12, 8, 34, 34, 34, 60


def svg_of(picture: Picture) -> str:
    boxes, roots, caption = picture.boxes, picture.roots, picture.caption
    box_width = round(max(BOX_HEIGHT, LETTER * picture.letters() + GAP))

    def middle(column: float) -> float:
        return MARGIN + column * (box_width + GAP) + box_width / 2

    shapes = []
    if len(roots) > 1:
        ends = middle(roots[0].column), middle(roots[-1].column)
        y = _top(0) + BOX_HEIGHT / 2
        shapes.append(_path(f"M{ends[0]} {y}H{ends[1]}", 'stroke-dasharray="3 3"'))
    for box in boxes:
        x, bottom = middle(box.column), _top(box.level) + BOX_HEIGHT
        for child in box.children:
            shapes.append(_path(f"M{x} {bottom}L{middle(child.column)} {_top(child.level)}"))
        if box.folded:
            shapes.append(_path(f"M{x} {bottom}l-9 16h18z", 'class="folded"'))
        shapes.append(_node(x, _top(box.level), box_width, box.key, box.item, box.style))
    right = middle(picture.columns) - box_width / 2
    if picture.has_more_roots:
        shapes.append(_text(right, _top(0) + 21, "…", INK))

    shapes.append(_text(MARGIN, 20, caption, INK))
    height = CAPTION
    if boxes:
        height = max(_top(box.level) + 16 * box.folded for box in boxes) + BOX_HEIGHT + LEGEND
        shapes.append(_legend(height - MARGIN, picture.legend()))
    width = round(max(right + MARGIN, 0.9 * LETTER * len(caption) + 2 * MARGIN))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" role="img" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">'
        f'<title>{escape(caption)}</title><rect width="100%" height="100%" fill="#ffffff"/>'
        f"{''.join(shapes)}</svg>"
    )


def _top(level: int) -> int:
    return CAPTION + level * LEVEL_HEIGHT


def _legend(y: float, styles: list[str]) -> str:
    shapes, x = [_text(MARGIN, y, "key over #item", FAINT)], MARGIN + 110
    for style in styles:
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
