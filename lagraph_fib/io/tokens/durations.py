"""Lengths of time as clocks, pandas, Python and ISO 8601 write them, in seconds."""

from __future__ import annotations

import re

_AMOUNT = r"(\d{1,12}(?:[.,]\d{1,12})?)"
# Hours, minutes and seconds. 5:30 is left out, as it may be either of two pairs of them.
CLOCK = re.compile(r"(\d{1,9}):([0-5]\d):([0-5]\d(?:[.,]\d{1,12})?)")
_DAYS = re.compile(r"(-?\d{1,9}) days?(?:,? \+?(.+))?")  # in -1 day, 23:00:00 the hours add
_ISO = re.compile(rf"P(?=.)(?:{_AMOUNT}D)?(?:T(?=.)(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?")
_SECONDS = (86_400, 3_600, 60, 1)
_PARTS = 10**12  # of a second, in which sums are exact


def to_seconds(word: str) -> int | float | None:
    """Whole seconds are an ``int``."""
    word, sign, days = word.strip(), 1, 0
    if dated := _DAYS.fullmatch(word):
        days, word = int(dated[1]), dated[2] or "0:00:00"
    elif word.startswith("-"):
        sign, word = -1, word[1:]
    if (match := CLOCK.fullmatch(word) or _ISO.fullmatch(word)) is None:
        return None
    total = days * _SECONDS[0] * _PARTS
    for amount, unit in zip(reversed(match.groups("0")), reversed(_SECONDS), strict=False):
        whole, _, fraction = amount.replace(",", ".").partition(".")
        total += sign * unit * int(whole + fraction.ljust(12, "0"))
    return total / _PARTS if total % _PARTS else total // _PARTS
