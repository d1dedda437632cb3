"""Random path problems with masks and starts, and their answers by a plain fixed point."""

import math
import operator
from typing import NamedTuple

import graphblas as gb
import numpy as np
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.support import entries

BIG = 2**63 - 1
# ⊕, ⊗, and the identity of ⊗ among floats and integers
ALGEBRAS = {
    "min_plus": (min, operator.add, 0.0, 0),
    "max_min": (max, min, math.inf, BIG),
    "min_max": (min, max, -math.inf, -BIG - 1),
    "max_times": (max, operator.mul, 1.0, 1.0),
}
WEIGHTS = {
    "min_plus": [range(6), [0, 0.25, 1.5, 4, math.inf], [2]],
    "max_min": [range(-3, 9), [-1.5, 0, 0.25, 4, math.inf], [-BIG - 1, -1, 5, BIG]],
    "min_max": [range(-3, 9), [-1.5, 0, 0.25, 4, math.inf], [-BIG - 1, -1, 5, BIG]],
    "max_times": [[0, 0.25, 0.5, 1, 1], [0, 1], [0.5, 0.125, math.inf]],  # products are exact
}


def as_mask(selected, everything, shape, rng):
    """One of the four kinds of Mask that selects these places, in any type and format."""
    structure, complement = rng.integers(0, 2, 2)
    marked = [place for place in everything if (place in selected) != complement]
    unmarked = [] if structure else [p for p in everything if (p in selected) == complement][::2]
    values = [int(rng.integers(2)) if structure else 3 for _ in marked] + [0] * len(unmarked)
    dtype, places = rng.choice(["BOOL", "INT8", "FP64"]), np.array(marked + unmarked, np.int64)
    if len(shape) == 1:
        parent = gb.Vector.from_coo(places, values, str(dtype), size=shape[0])
    else:
        ends = places.reshape(-1, 2).T
        parent = gb.Matrix.from_coo(*ends, values, str(dtype), nrows=shape[0], ncols=shape[1])
        parent.ss.config["format"] = str(rng.choice(["by_row", "by_col"]))
    parent.ss.config["sparsity_control"] = str(rng.choice(["sparse", "bitmap"]))
    mask = parent.S if structure else parent.V
    return ~mask if complement else mask


class Problem(NamedTuple):
    G: "lg.Graph"
    semiring: str
    arcs: dict  # those that may be used, with their weights
    inside: list  # the vertices that may be used
    masks: dict
    starts: dict  # the value of each source
    initial: dict | None

    @property
    def options(self):
        return {"semiring": self.semiring, "initial": self.initial, **self.masks}

    def best(self, starts=None):
        better, extend, *_ = ALGEBRAS[self.semiring]
        values, before = dict(self.starts if starts is None else starts), None
        while values != before:
            before = dict(values)
            for (u, v), weight in self.arcs.items():
                if u in values:
                    offer = extend(values[u], weight)
                    values[v] = better(values.get(v, offer), offer)
        return values

    def identity(self):
        return ALGEBRAS[self.semiring][2 + (self.G.A.dtype != "FP64")]

    def no_worse(self, values, bound):
        better = ALGEBRAS[self.semiring][0]
        return {v: value for v, value in values.items() if better(value, bound) == value}

    def check(self, paths, expected=None):
        """The values; and that the parents form trees of tight, allowed edges under sources."""
        expected = self.best() if expected is None else expected
        assert entries(paths.distance) == expected
        if paths.parent is None:
            assert paths.origin is None
            return
        parent, origin, extend = entries(paths.parent), {}, ALGEBRAS[self.semiring][1]
        assert parent.keys() == expected.keys()
        for v, u in parent.items():
            assert expected[v] == (
                self.starts[v] if u == v else extend(expected[u], self.arcs[u, v])
            )
            root = v
            for _ in parent:
                root = parent[root]
            assert parent[root] == root
            origin[v] = root
        assert entries(paths.origin) == origin

    def remainder(self):
        """The graph without the masked edges and vertices, at the same indices."""
        tails, heads = np.array(list(self.arcs), np.int64).reshape(-1, 2).T
        n, weights = self.G.n, list(self.arcs.values())
        A = gb.Matrix.from_coo(tails, heads, weights, self.G.A.dtype, nrows=n, ncols=n)
        return lg.Graph(A)


def problem(seed, semiring, n, degree, *, directed=None, starts=True, weights=None, masked=None):
    """With ties, zeros, loops and disconnected parts. An undirected one has symmetric masks."""
    rng = np.random.default_rng(seed)
    directed = bool(rng.integers(2)) if directed is None else directed
    weights = WEIGHTS[semiring][rng.integers(3)] if weights is None else weights
    m = int(n * degree) + 1
    G = lg.Graph.from_edges(
        *rng.integers(0, n, (2, m)),
        rng.choice(np.array(weights), m),
        n=n,
        directed=directed,
        duplicates="min",
    )
    arcs, inside, masks = entries(G.A), list(range(n)), {}
    by_vertex, by_edge = rng.integers(0, 2, 2) if masked is None else masked
    if by_vertex:
        inside = np.flatnonzero(rng.random(n) < rng.choice([0.6, 0.95])).tolist() or [0]
        masks["mask"] = as_mask(set(inside), range(n), (n,), rng)
    if by_edge:
        is_open = rng.random((n, n)) < rng.choice([0.6, 0.98])
        is_open = is_open if directed else np.triu(is_open) | np.triu(is_open).T
        strays = {(v, 0) for v in range(n)} | {(0, v) for v in range(n)}  # most are no edge
        places = sorted(arcs.keys() | strays)
        masks["edge_mask"] = as_mask({p for p in places if is_open[p]}, places, (n, n), rng)
        arcs = {place: weight for place, weight in arcs.items() if is_open[place]}
    is_inside = set(inside)
    arcs = {
        (u, v): weight
        for (u, v), weight in arcs.items()
        if u in is_inside and v in is_inside and (weight < math.inf or semiring == "max_min")
    }
    posed = Problem(G, semiring, arcs, inside, masks, {}, None)
    sources = rng.choice(inside, rng.choice([1, 1, 3]) if starts else 1).tolist()
    posed = posed._replace(starts=dict.fromkeys(sources, posed.identity()))
    if not starts or rng.integers(3):
        return posed
    values = [0, 0.5, 1, 2] if semiring == "max_times" else [-7, 0, 2, 3]
    initial = {source: rng.choice(values).item() for source in sources[:2]}
    return posed._replace(starts=posed.starts | initial, initial=initial)


def problems(semirings=tuple(ALGEBRAS), sizes=(1, 2, 5, 12, 30), **options):
    return st.builds(
        lambda *arguments: problem(*arguments, **options),
        st.integers(0, 10**6),
        st.sampled_from(semirings),
        st.sampled_from(sizes),
        st.sampled_from([1, 2.5, 6]),
    )
