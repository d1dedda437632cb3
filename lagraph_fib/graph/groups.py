"""Remembers which Vectors name each vertex's group, so that ``plot`` shows no scale for them.

A Vector has no room for an attribute, and the algorithms return plain ones.
"""

from __future__ import annotations

from weakref import WeakValueDictionary

from graphblas import Vector

_groupings: WeakValueDictionary[int, Vector] = WeakValueDictionary()
_numbered: WeakValueDictionary[int, Vector] = WeakValueDictionary()


def as_groups(labels: Vector, *, of_vertices: bool = True) -> Vector:
    """Mark a result whose entries name groups: each by a vertex, or else by a number."""
    (_groupings if of_vertices else _numbered)[id(labels)] = labels
    return labels


def marked_like(original: object, copy: Vector) -> Vector:
    """Give a copy the mark of its original, if that has one."""
    for marked in (_groupings, _numbered):
        if id(original) in marked:
            marked[id(copy)] = copy
    return copy


def names_groups(vector: object, *, of_vertices: bool) -> bool:
    return id(vector) in (_groupings if of_vertices else _numbered)
