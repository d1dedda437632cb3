"""The Fibonacci heap of Demin, Sirotkin and Moiseev (2024), in their own linear algebra.

An item is a basis vector e, and a kind of pointer is a *mapping matrix* F with a single 1 in each
column, so that F·e is the item that e points to, or e itself. Adding (u − F·e)·eᵀ turns that
pointer to u. The names, and the line numbers in the margin, are the paper's; docs/mapping-heap.md
lists where this departs from it.

SuiteSparse rebuilds a sparse matrix after each change of structure, so a pointer change costs O(n)
here. ``FibonacciHeap`` holds the same mappings as index vectors, where it costs O(1).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any, cast

import numpy as np
from graphblas import Matrix, Vector, binary, monoid

from ..grb import (
    COMPARISON,
    CUT,
    DECREASE,
    EXTRACTION,
    INSERT,
    LINK,
    NONE,
    entry_point,
    note,
    where,
)
from .base import Counts, Mappings
from .core import Core
from .engine.outlines import Outline, walk
from .fibonacci_trees import FibonacciTrees
from .invariants import check_trees, require


class MappingCore(Core):
    @entry_point
    def __init__(self, n: int, dtype: Any) -> None:
        super().__init__(n, dtype)
        n, d_max = self.n, math.floor(2.08 * (math.log(max(n, 1)) + 3))
        self._values = Vector.from_scalar(0, n, self.dtype, name="values")
        self._marked, self._unmarked, self._degree = (
            Vector.from_scalar(0, n, int, name=name) for name in ("marked", "unmarked", "degree")
        )
        self.members = Vector(int, n, name="members")
        self._minvertex = Vector(int, n, name="minvertex")
        self._roots = self._links = self._cuts = self._cascades = 0
        items, degrees = np.arange(n), np.arange(d_max)
        self.Parent, self.Children, self.Left, self.Right = (
            mapping(items, items, (n, n), name) for name in Mappings._fields
        )
        self.Successor = mapping(degrees[:-1], degrees[1:], (d_max, d_max), "Successor")
        self.RootList = mapping(items[:0], items[:0], (n, d_max), "RootList")

    def _connectVertices(self, e: Vector, f: Vector) -> None:
        """Algorithm 1: make the root f a child of the root e."""
        Parent, Children, Left, Right = self.pointers()
        self._unmarked += f  # 1
        self._degree += e  # 2
        add(Parent, outer(e - f, f))  # 3
        lf = (Left @ f).new(name="lf")  # 5: take f out of the cycle of roots
        rf = (Right @ f).new(name="rf")  # 6
        add(Left, outer(lf - f, rf) + outer(f - lf, f))  # 7
        add(Right, outer(rf - f, lf) + outer(f - rf, f))  # 8
        ce = (Children @ e).new(name="ce")  # 9
        rce = (Right @ ce).new(name="rce")  # 10
        add(Children, outer(f - ce, e))  # 11
        if dot(e, self._degree) > 1:  # 12: put f between ce and rce
            add(Left, outer(f - ce, rce) + outer(ce - f, f))  # 13
            add(Right, outer(f - rce, ce) + outer(rce - f, f))  # 14
        self._roots -= 1  # 16

    def _cutVertex(self, e: Vector) -> None:
        """Algorithm 2: make e a root, and mark its parent unless that is a root."""
        Parent, Children, Left, Right = self.pointers()
        marked, unmarked, minvertex = self._marked, self._unmarked, self._minvertex
        self._roots += 1  # 1
        pe = (Parent @ e).new(name="pe")  # 5, which the next three lines use too
        marked -= (times(e, marked) - times(unmarked, pe)).new()  # 2
        unmarked -= (times(e, unmarked) + times(unmarked, pe)).new()  # 3
        self._degree -= pe  # 4
        cpe = (Children @ pe).new(name="cpe")  # 6
        le = (Left @ e).new(name="le")  # 7
        re = (Right @ e).new(name="re")  # 8
        add(Children, dot(cpe, e) * outer(le - e, pe))  # 9: if pe pointed to e
        add(Children, dot(le, e) * outer(pe - e, pe))  # 10: if e was its only child
        add(Left, outer(le - e, re))  # 11
        add(Right, outer(re - e, le))  # 12
        add(Parent, outer(e - pe, e))  # 13
        lmv = (Left @ minvertex).new(name="lmv")  # 14: put e between lmv and minvertex
        add(Left, outer(lmv - le, e) + outer(e - lmv, minvertex))  # 15
        add(Right, outer(minvertex - re, e) + outer(e - minvertex, lmv))  # 16

    def _cutChildren(self, e: Vector) -> None:
        """Section 4.1.3: make every child of e a root."""
        for _ in range(dot(e, self._degree)):
            self._cutVertex((self.Children @ e).new(name="ce"))

    def _decreaseKey(self, e: Vector, w: Any) -> None:
        """Section 4.2: lower the value of e to w, and cut upwards while the parents are marked."""
        values, Parent = self._values, self.Parent
        values(binary.min) << w * e
        note(COMPARISON)
        cut = support((w < dot(Parent @ e, values)) * e, "cut")
        while cut.nvals:
            newcut = support(times(self._marked, Parent @ cut), "newcut")
            self._cutVertex(cut)
            self._cuts += 1
            note(CUT)
            self._cascades += newcut.nvals
            cut = newcut
        self._offer_minimum(e)  # last: cutVertex needs minvertex to be a root

    def _extractMin(self) -> Vector:
        """Section 4.3: remove the least root, and consolidate the others by their degrees."""
        values, RootList, Successor = self._values, self.RootList, self.Successor
        e = self._minvertex.dup(name="e")
        self._cutChildren(e)
        root = (self.Right @ e).new(name="root")
        self._remove_root(e)
        RootList.clear()
        valRootList = Vector(self.dtype, RootList.ncols, name="valRootList")
        for _ in range(self._roots):
            d = basis(dot(root, self._degree), RootList.ncols, "d")
            AddedRoot = root.outer(d).new(name="AddedRoot")
            root = (self.Right @ root).new(name="root")
            while AddedRoot.nvals:
                valAddedRoot = (AddedRoot.T @ values).new(name="valAddedRoot")
                # At most one of the two is nonzero, at the degree of the added root.
                aRMore = support(valAddedRoot.ewise_mult(valRootList, binary.gt), "aRMore")
                aRLess = support(valAddedRoot.ewise_mult(valRootList, binary.le), "aRLess")
                less = ((RootList @ aRMore).new() + (AddedRoot @ aRLess).new()).new(name="less")
                more = ((RootList @ aRLess).new() + (AddedRoot @ aRMore).new()).new(name="more")
                paired = (aRMore + aRLess).new(name="paired")
                if paired.nvals:
                    self._connectVertices(less, more)
                    self._links += 1
                    note(LINK)
                    note(COMPARISON)
                # A free degree takes the added root; a paired one is left empty.
                emptied = ((RootList + AddedRoot).new() @ paired.diag()).new(name="emptied")
                add(RootList, AddedRoot - emptied)
                valRootList << RootList.T @ values
                AddedRoot << outer(less, Successor @ paired)
        self._minvertex << RootList @ argmin(valRootList)
        return e

    def _remove_root(self, e: Vector) -> None:
        """Take a root without children out of the heap."""
        _, _, Left, Right = self.pointers()
        le, re = (Left @ e).new(name="le"), (Right @ e).new(name="re")
        add(Left, outer(le - e, re) + outer(e - le, e))
        add(Right, outer(re - e, le) + outer(e - re, e))
        add(self.members, -e)
        self._roots -= 1

    def _offer_minimum(self, e: Vector) -> None:
        note(COMPARISON, self._minvertex.nvals)
        if not self._minvertex.nvals or dot(e, self._values) < dot(self._minvertex, self._values):
            self._minvertex << e

    def insert(self, item: int, key: Any) -> None:
        """The paper has no insert. An absent item is a cycle of one, to splice into the roots'."""
        e, minvertex = basis(item, self.n, "e"), self._minvertex
        note(INSERT)
        self._values[item] = key
        self.members += e
        self._roots += 1
        if minvertex.nvals:
            lmv = (self.Left @ minvertex).new(name="lmv")
            add(self.Left, outer(lmv - e, e - minvertex))
            add(self.Right, outer(minvertex - e, e - lmv))
        self._offer_minimum(e)

    def insert_all(self, keys: Vector) -> None:
        """The paper's initialization, but with the roots in one cycle."""
        items, shape = keys.to_coo(values=False)[0], self.Right.shape
        self._values(keys.S) << keys
        self.members(keys.S) << 1
        self._roots = keys.nvals
        note(INSERT, keys.nvals)
        self._minvertex << argmin(keys)
        add(self.Right, mapping(items, np.roll(items, -1), shape, "Cycle") - self.members.diag())
        self.Left << self.Right.T

    def decrease_key(self, item: int, key: Any) -> None:
        note(DECREASE)
        self._decreaseKey(basis(item, self.n, "e"), key)

    def find_min(self) -> tuple[int, Any]:
        return (item := index_of(self._minvertex)), self.key_of(item)

    def extract_min(self) -> tuple[int, Any]:
        note(EXTRACTION)
        item = index_of(self._extractMin())
        return item, self.key_of(item)

    def holds(self, item: int) -> bool:
        return item in self.members

    def key_of(self, item: int) -> Any:
        return self._values.get(item)

    def outline(self) -> Outline:
        def image(F: Matrix, item: int) -> int:
            return index_of(F[:, item].new())

        def ring(first: int) -> Iterator[int]:
            return walk(first, lambda item: image(self.Right, item))

        return Outline(
            ring(index_of(self._minvertex)) if self else (),
            lambda item: ring(image(self.Children, item)) if self._degree.get(item) else (),
            marked=self._marked.get,
        )

    def pointers(self) -> Mappings:
        return Mappings(self.Parent, self.Children, self.Left, self.Right)

    def __len__(self) -> int:
        return int(self.members.nvals)

    def keys(self) -> Vector:
        return self._values.dup(mask=self.members.S)

    def counts(self) -> Counts:
        return Counts(self._links, self._cuts, self._cascades)

    def validate(self) -> None:
        """Check the mappings, rings, heap order, degrees, marks and the Fibonacci size bound."""
        items, members = np.arange(self.n), self.members.to_dense(0) != 0
        parent, child, left, right = map(_checked_images, self.pointers())
        marked, unmarked = self._marked.to_dense(0), self._unmarked.to_dense(0)
        is_child = parent != items
        alone = ~is_child & (child == items) & (left == items) & (right == items)
        require(np.all(members | alone), "an absent item has a pointer")
        require(
            np.all(marked + unmarked == is_child), "the marked and unmarked are not the children"
        )
        require(self._roots == np.sum(members & ~is_child), "the count of roots is wrong")
        least = index_of(self._minvertex) if self._minvertex.nvals else NONE
        forest = SimpleNamespace(
            key=self._values.to_dense(0),
            parent=np.where(is_child, parent, NONE),
            child=np.where(child != items, child, NONE),
            left=left,
            right=right,
            rank=self._degree.to_dense(0),
            mark=marked,
            head=SimpleNamespace(first_loose=NONE, loose=0, least=least, count=len(self)),
        )
        check_trees(cast(FibonacciTrees, forest), [], set(items[members].tolist()))


def computed(term: Any) -> Any:
    """An expression's value: a user may have turned off python-graphblas's ``autocompute``."""
    return term if isinstance(term, (Vector, Matrix)) else term.new()


def outer(u: Any, v: Any) -> Any:
    """u·vᵀ."""
    return computed(u).outer(computed(v)).new()


def times(u: Any, v: Any) -> Any:
    """The element-wise product."""
    return (computed(u) * computed(v)).new()


def add(F: Any, change: Any) -> None:
    """F += change, without the zeros that GraphBLAS would keep where terms cancel."""
    F += computed(change)
    F << where(F, "!=", 0)


def dot(u: Any, v: Any) -> Any:
    """uᵀ·v."""
    return (computed(u) @ v).new().get(0)


def basis(k: int, size: int, name: str) -> Vector:
    """k ↦ e_k."""
    e = Vector(int, size, name=name)
    e[k] = 1
    return e


def index_of(e: Vector) -> int:
    """e_k ↦ k."""
    return int(e.to_coo(values=False)[0][0])


def support(v: Any, name: str) -> Vector:
    """A 1 wherever v is not zero."""
    return where(computed(v), "!=", 0).new().apply("one").new(int, name=name)


def argmin(v: Vector) -> Vector:
    """The basis vector of v's first least entry, or zero if it has none."""
    if not v.nvals:
        return Vector(int, v.size, name="argmin")
    note(COMPARISON, v.nvals - 1)
    return basis(index_of(where(v, "==", v.reduce(monoid.min).new()).new()), v.size, "argmin")


def mapping(sources: Any, images: Any, shape: tuple[int, int], name: str) -> Matrix:
    """The matrix, in compressed columns, that maps each source to its image."""
    F = Matrix.from_coo(images, sources, 1, int, nrows=shape[0], ncols=shape[1], name=name)
    F.ss.config["format"] = "by_col"
    return F


def _checked_images(F: Matrix) -> Any:
    sources, images, ones = F.T.to_coo()
    is_mapping = np.array_equal(sources, np.arange(F.ncols)) and np.all(ones == 1)
    require(is_mapping, f"{F.name} is not a mapping matrix")
    return images.astype(np.int64)
