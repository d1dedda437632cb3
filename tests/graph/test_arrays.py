"""Masks, padding, subclasses and a Series' index, at the one door."""

import graphblas as gb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse as sp

import lagraph_fib as lg
from lagraph_fib.graph import Naming, arrays
from tests.support import entries, listed

pytestmark = pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")
BIG = 2**60 + 1


def values(given, labels="abc", named=False, **options):
    return listed(arrays.vertex_values(given, Naming.given(3, labels, named), "it", **options))


@pytest.mark.parametrize(
    "given",
    [
        {"c": BIG, "a": 0},
        {2: BIG, 0: 0},
        pd.Series({"c": BIG, "a": 0}),
        pd.Series([BIG, None, 0], ["c", "b", "a"], dtype="Int64"),
        pd.Series([0, None, BIG], dtype="Int64"),
        pd.Series({2: BIG, 0: 0}),
        pl.Series([0, None, BIG]),
        pa.array([0, None, BIG]),
        np.ma.array([0, 5, BIG], mask=[0, 1, 0]),
        gb.Vector.from_coo([0, 2], [0, BIG]),
        gb.Vector.from_dense([0, -1, BIG]).select(">=", 0),
    ],
)
def test_values_find_their_vertices_and_stay_exact(given):
    assert values(given) == [0, None, BIG]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_column_of_a_matrix_and_flags():
    assert values(np.matrix([[1], [2], [3]])) == [1, 2, 3]
    assert values(np.ma.array(np.matrix([[1], [2], [3]]), mask=[[0], [1], [0]])) == [1, None, 3]
    assert values([True, False, True]) == [1, 0, 1]


def test_an_integer_index_holds_labels_where_it_can():
    shuffled = [2, 0, 1]
    assert values(pd.Series([5, 6, 7]), shuffled, named=True) == [7, 5, 6]
    assert values(pd.Series([5, 6, 7], shuffled), shuffled) == [5, 6, 7]  # as to_pandas gives it
    assert values(pd.Series({30: 7, 10: 5}), [10, 20, 30]) == [5, None, 7]
    with pytest.warns(lg.GraphWarning, match="hold labels.*named=True"):
        assert values(pd.Series({1: 7}), [1, 2, 3]) == [7, None, None]
    with pytest.warns(lg.GraphWarning, match="named=True"):
        assert values(pd.Series([5, 6, 7]), shuffled) == [5, 6, 7]
    with pytest.warns(lg.GraphWarning, match="does not name the vertices"):
        assert values(pd.Series([5, 6, 7], [7, 8, 9]), None) == [5, 6, 7]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([1, 2], "each of the 3 vertices"),
        (7, "each of the 3 vertices"),
        (gb.Vector(int, 2), "each of the 3 vertices"),
        ([1, np.nan, 2], "NaN at the vertex b"),
        ([1, "x", 2], "real numbers"),
        ({"a": 1, 0: 2}, "two values for the vertex a"),
        (pd.Series({"a": 1, "B": 2, "c": 3}), "did you mean 'b'"),
        ({"a": 1, "c": 1}, "no value for the vertex b"),
    ],
)
def test_bad_values(given, message):
    with pytest.raises(lg.GraphError, match=message):
        values(given, complete=True)


def test_groups():
    naming = Naming(3, list("abc"))
    groups = arrays.vertex_groups(pd.Series({"c": "x", "a": "y", "b": "x"}), naming, "it")
    assert groups.tolist() == [1, 0, 0]
    with pytest.raises(lg.GraphError, match="a number, or each a string"):
        arrays.vertex_groups([1, "1", 2], naming, "it")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (np.ma.array([[0, 5], [5, 0]], mask=np.eye(2)), {(0, 1): 5, (1, 0): 5}),
        (np.array([[True, False]]), {(0, 0): 1, (0, 1): 0}),
        (gb.Matrix.from_dense([[True, False]]), {(0, 0): 1, (0, 1): 0}),
        (sp.coo_array(([True, False], ([0, 0], [0, 1]))), {(0, 0): 1, (0, 1): 0}),
        (sp.bsr_array(np.eye(2), blocksize=(2, 2)), {(0, 0): 1, (1, 1): 1}),
        (np.array([[1, 2]], np.int8).T[::-1], {(0, 0): 2, (1, 0): 1}),
        (np.broadcast_to(np.float32(2), (1, 2)), {(0, 0): 2, (0, 1): 2}),
        (np.empty((0, 3)), {}),
        (pd.DataFrame([[0, np.nan, np.inf]]), {(0, 0): 0}),
        (pd.DataFrame({"a": [BIG], "b": [0]}), {(0, 0): BIG, (0, 1): 0}),
    ],
)
def test_costs(given, expected):
    assert entries(arrays.value_matrix(given, "cost")) == expected


def test_a_cost_is_named_by_the_callers_naming():
    with pytest.raises(lg.GraphError, match="a -> b has the weight NaN"):
        arrays.value_matrix([[1, np.nan], [1, 1]], "it", naming=Naming(2, ["a", "b"]))


def test_an_infinity_can_be_kept():
    assert entries(arrays.value_matrix([[np.inf]], "it", keep=np.inf)) == {(0, 0): np.inf}
    with pytest.raises(lg.GraphError, match=r"entry \(0, 1\) has the weight NaN"):
        arrays.value_matrix(gb.Matrix.from_dense([[np.inf, np.nan]]), "it", keep=np.inf)
