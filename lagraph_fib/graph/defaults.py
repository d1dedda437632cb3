"""Defaults that suit a search but may not suit a flow, and a record of what they dropped."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple


class Default(str):
    """A default value that ``is`` tells apart from the same string passed by the user."""


LIGHTEST, USUAL_WEIGHT = Default("min"), Default("weight")


class Unchosen(NamedTuple):
    """What a default dropped from the input, where the user made no choice."""

    parallel_edges: int = 0
    measure: Hashable = None  # a numeric column or attribute beside the weight


def rival_measure(weight: Hashable, others: Iterable[Hashable]) -> Hashable:
    """Which of the others may be the capacity, unless the weight is called that."""
    names = [name for name in others if name != weight]
    if is_capacity(weight) or not names:
        return None
    return next(filter(is_capacity, names), names[0])


def is_capacity(name: Hashable) -> bool:
    return "capacit" in str(name).lower()
