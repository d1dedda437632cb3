from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.io.outcomes import advised_options, arcs_of, complaint, drawn

pytestmark = pytest.mark.filterwarnings("error")

KINDS = {
    "pandas": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "pandas on Arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "categories": lambda columns: pd.DataFrame(columns).astype("category"),
    "polars": pl.DataFrame,
    "lazy": pl.LazyFrame,
    "arrow": pa.table,
    "chunks": lambda columns: pa.Table.from_batches(pa.table(columns).to_batches(1)),
    "batch": pa.record_batch,
}
ROADS = {"origin": ["Thun", "Bern", "Thun"], "dest": ["Spiez", "Thun", "Spiez"], "km": [11, 31, 12]}
every_kind = pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)


@every_kind
def test_a_table_gives_a_named_graph(make):
    G = lg.Graph.from_table(make(ROADS))
    assert (G.named, G.directed, G.labels) == (True, True, ["Thun", "Spiez", "Bern"])
    assert (arcs_of(G), G.A.dtype) == (drawn("Thun>Spiez:11 Bern>Thun:31"), "INT64")
    G = lg.Graph.from_table(make(ROADS), "dest", "origin", "km", directed=False, duplicates="sum")
    assert arcs_of(G) == drawn("Thun-Spiez:23 Bern-Thun:31")
    assert arcs_of(lg.Graph.from_table(make(ROADS), "dest", weight=False)) == drawn(
        "Spiez>Thun Thun>Bern"
    )


@every_kind
def test_long_ids_stay_exact(make):
    G = lg.Graph.from_table(make({"u": [2**60 + 1, 5], "v": [5, 2**60]}))
    assert (G.labels, G.A.nvals) == ([5, 2**60, 2**60 + 1], 2)


@every_kind
@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"u": ["a", None], "v": ["b", "c"]}, "row 1 .*'u' has no value"),
        ({"u": [1, 2], "v": [3, None]}, "row 1 .*'v' has no value"),
        ({"u": ["a", "b"], "v": ["b", ""]}, "row 1 .*empty"),
        ({"u": ["a", "b"], "v": ["b", "c"], "km": [1.0, None]}, "row 1 .*b -> c has no value"),
        ({"u": ["a", "b"], "v": ["b", "c"], "km": [1.0, np.nan]}, "row 1 .*b -> c"),
        ({"u": ["a", "b"], "v": ["b", "c"], "km": ["1", "far"]}, "row 1 .*'far' is not a number"),
        ({"u": ["a"]}, "two columns"),
    ],
)
def test_refusals(make, columns, cause):
    with pytest.raises(lg.GraphError, match=cause):
        lg.Graph.from_table(make(columns))


@pytest.mark.parametrize("kind", ["pandas", "polars", "arrow"])
@given(st.lists(st.tuples(*[st.sampled_from(["a", "b", "é", "1"])] * 2, st.integers(0, 3))))
def test_agrees_with_a_dict(kind, rows):
    columns = {name: [row[at] for row in rows] for at, name in enumerate(["u", "v", "weight"])}
    G = lg.Graph.from_table(KINDS[kind](columns))
    assert G.labels == list(dict.fromkeys(end for row in rows for end in row[:2]))
    assert arcs_of(G) == {row[:2]: row[2] for row in sorted(rows, reverse=True)}


@pytest.mark.parametrize(
    ("table", "options", "picture"),
    [
        (pd.DataFrame(ROADS).set_index(["origin", "dest"]), {}, "Thun>Spiez:11 Bern>Thun:31"),
        (pd.DataFrame(ROADS, index=[7, 3, 3]), {}, "Thun>Spiez:11 Bern>Thun:31"),
        (pd.DataFrame([[5, 6, 2]]), {}, "5>6:2"),
        (pd.DataFrame([[5, 6, 2]]), {"source": 2, "target": 0, "weight": 1}, "2>5:6"),
        (pd.DataFrame({"u": [1.0], "v": [2]}), {}, "1>2"),
        (pd.DataFrame({"u": [1], "v": ["a"], "cost": [Decimal("0.5")]}), {}, "1>a:0.5"),
        (pd.DataFrame({"u": [1], "v": [2], "ok": [False]}), {}, "1>2"),
        (pd.DataFrame({"u": [1], "v": [2], "ok": [False]}), {"weight": "ok"}, "1>2:0"),
        (pl.DataFrame({"u": [1], "v": [2], "seen": [date(2020, 1, 31)]}), {}, "1>2"),
        (pl.DataFrame(ROADS).cast({pl.String: pl.Categorical}), {}, "Thun>Spiez:11 Bern>Thun:31"),
        (pl.DataFrame({"u": pl.Series(["a"], dtype=pl.Object), "v": ["b"]}), {}, "a>b"),
        (pa.table({"u": pa.array(["a"], pa.string_view()), "v": ["b"]}), {}, "a>b"),
    ],
)
def test_tables_as_people_hold_them(table, options, picture):
    assert arcs_of(lg.Graph.from_table(table, **options)) == drawn(picture)


def test_tuples_are_names():
    assert lg.Graph.from_table(pd.DataFrame({"u": [(0, 0)], "v": [(0, 1)]})).labels == [
        (0, 0),
        (0, 1),
    ]


def test_advice_names_the_arguments_of_from_table():
    table = pd.DataFrame({"route_id": [70, 71], "stop": [1, 2], "next": [2, 3]})
    found, warning = complaint(lambda: lg.Graph.from_table(table))
    confirming = advised_options(warning)[0]
    assert confirming == {"source": "stop", "target": "next"}
    assert arcs_of(lg.Graph.from_table(table, **confirming)) == found == drawn("1>2 2>3")


def test_a_number_and_its_text_are_two_vertices_with_a_warning():
    with pytest.warns(lg.GraphWarning, match="'2' and 2"):
        assert lg.Graph.from_table(pd.DataFrame({"u": [1, 2], "v": ["2", "3"]})).n == 4


def test_what_is_no_table_of_edges():
    with pytest.raises(TypeError, match="from_edges"):
        lg.Graph.from_table([("a", "b")])
    with pytest.raises(lg.GraphError, match=r"Graph\(table\)"):
        lg.Graph.from_table(pd.DataFrame([[0, 1], [1, 0]], ["a", "b"], ["a", "b"]))
    with pytest.raises(lg.GraphError, match="'miles' is not there; the columns are 'origin'"):
        lg.Graph.from_table(pd.DataFrame(ROADS), weight="miles")
    with pytest.raises(lg.GraphError, match="lost digits"):
        lg.Graph.from_table(pd.DataFrame({"u": [2.0**60], "v": [1.0]}))
