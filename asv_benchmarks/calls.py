"""What one GraphBLAS call costs, in each of the three ways to make it."""

import timeit

import graphblas as gb
import numpy as np

from lagraph_fib.grb import bulk, cells, kernel, rows

from .common import SIZES, uniform

MIN_PLUS = gb.semiring.min_plus[float]


@kernel
def _read(x, n):
    total = 0.0
    for i in range(n):
        total += x[i]
    return total


@kernel
def _write(x, n):
    for i in range(n):
        x[i] = i


@kernel
def _walk(A, n):
    total = 0.0
    for i in range(n):
        for j in A.row(i):
            total += j + A.value()
    return total


def _calls():
    """For each name, a function and the number of calls or entries that one run of it covers."""
    G = uniform(SIZES[-1])
    n, A = G.n, G.A
    vector, tiny = gb.Vector.from_dense(np.arange(n, dtype=float)), gb.Vector(float, n)
    tiny[0] = 1
    x, walker, out = cells(vector), rows(A), gb.Vector(float, n)
    return {
        "read, python-graphblas": (lambda: vector[7].value, 1),
        "read, cffi": (lambda: x[7], 1),
        "read, kernel": (lambda: _read(x, n), n),
        "write, python-graphblas": (lambda: vector.__setitem__(7, 1.0), 1),
        "write, cffi": (lambda: x.__setitem__(7, 1.0), 1),
        "write, kernel": (lambda: _write(x, n), n),
        "vxm of one row, python-graphblas": (lambda: out.update(tiny.vxm(A, MIN_PLUS)), 1),
        "vxm of one row, cffi": (lambda: bulk.vxm(out, tiny, A, MIN_PLUS), 1),
        "an edge, kernel": (lambda: _walk(walker, n), A.nvals),
        "an edge, mxv": (lambda: out.update(A.mxv(vector, MIN_PLUS)), A.nvals),
    }


class Call:
    params = [
        [
            *(
                f"{call}, {way}"
                for call in ("read", "write")
                for way in ("python-graphblas", "cffi", "kernel")
            ),
            *(f"vxm of one row, {way}" for way in ("python-graphblas", "cffi")),
            *(f"an edge, {way}" for way in ("kernel", "mxv")),
        ]
    ]
    param_names = ["call"]
    unit = "ns"

    def track_cost(self, name):
        run, units = _calls()[name]
        run()  # loads compiled code
        number = max(1, 1000 // units)
        return 1e9 * min(timeit.repeat(run, number=number, repeat=7)) / (number * units)
