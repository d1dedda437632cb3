"""A bound reaches ``select`` in the entries' own type, and means what it meant."""

import ast
import math
import operator
from fractions import Fraction
from pathlib import Path

import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib.grb import bulk, where
from tests.support import WEIGHT_TYPES, entries, graph, listed

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
SIZES = [0, 1, 2, 0.1, 2.5, 127, 128, 2**24 + 1, 2**53 + 1, 2**63, 2.0**63, 2**64, 1e-60, 1e60]
BOUNDS = [
    *(sign * size for size in [*SIZES, 10**400, math.inf, Fraction(1, 3)] for sign in (1, -1)),
    *(True, math.nan, np.float32(0.1), np.uint64(2**64 - 1), np.int8(-1)),
]


def some_values(dtype):
    if dtype is np.bool_:
        return np.array([False, True])
    if np.dtype(dtype).kind == "f":
        return np.array([-np.inf, -2.5, 0, 1e-40, 0.1, 1, 2**24, 2**53, 2**63, np.inf], dtype)
    least, most = np.iinfo(dtype).min, np.iinfo(dtype).max
    return np.array([least, least + 1, 0, 1, 2, 3, min(most, 2**53 + 1), most - 1, most], dtype)


@pytest.mark.parametrize("dtype", WEIGHT_TYPES)
@pytest.mark.parametrize("relation", RELATIONS)
def test_any_bound_selects_what_python_would(dtype, relation):
    v = gb.Vector.from_dense(some_values(dtype))
    A, out = v.diag(), gb.Vector(dtype, v.size)
    for bound in BOUNDS:
        exact = bound.item() if isinstance(bound, np.generic) else bound
        expected = {i: x for i, x in entries(v).items() if RELATIONS[relation](x, exact)}
        with gb.Recorder() as calls:
            bulk.select(out, v, relation, bound)
            by_notation = where(v, relation, bound).new(), where(A, relation, bound).new()
        found = out, by_notation[0], by_notation[1].diag()
        assert [entries(x) for x in found] == [expected] * 3, bound
        typed = [call.count(f"_{v.dtype.name}") for call in calls.data if "_select" in call]
        assert typed == [2] * 3  # the function, and its operator


@pytest.mark.slow
def test_the_package_selects_by_value_in_no_other_way():
    by_place = {"triu", "tril", "diag", "offdiag", "row<=", "row>", "col<=", "col>"}
    package, others = Path(lg.__file__).parent, []
    for file in package.rglob("*.py"):
        if file.relative_to(package).as_posix() == "grb/selection.py":
            continue
        for node in ast.walk(ast.parse(file.read_text())):
            match node:
                case ast.Call(ast.Attribute(ast.Name("bulk" | "builder"), "select")):
                    pass  # ours, and LLVM's instruction of that name
                case ast.Call(ast.Attribute(_, "select"), [ast.Constant(op), *_]) if op in by_place:
                    pass
                case (
                    ast.Call(ast.Attribute(_, "select"))
                    | ast.Attribute(ast.Attribute(_, "select"))
                    | ast.alias("select")
                ):
                    others.append(f"{file.name}:{node.lineno}")
    assert not others


def test_an_infinite_float32_weight_takes_no_other_edge_with_it():
    G = graph("0>1:1 1>2:2 0>2:inf", dtype=np.float32)
    assert listed(lg.dijkstra(G, 0).distance) == [0, 1, 3]
