"""Capacities survive the way from the user's data to a flow, or there is a warning."""

import io
import math
import pickle
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lagraph_fib as lg
from lagraph_fib.cli import main

pytestmark = pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")


def pipes(directed=True, dtype=float):
    weights = np.array([math.inf, 9], dtype)
    return lg.Graph.from_edges(["a", "b"], ["b", "c"], weights, directed=directed)


def value(G, source="a", sink="c"):
    return lg.maximum_flow(G, source, sink).value


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_no_limit_survives_the_graphs_own_methods(dtype):
    G = pipes(dtype=dtype)
    G.AT  # noqa: B018  (a cached transpose lacks the edge)
    assert value(both := G.to_undirected()) == value(both, "c", "a") == 9
    assert value(G.subgraph(["c", "b", "a"])) == value(pickle.loads(pickle.dumps(G))) == 9
    assert lg.shortest_path(both, "a", "c") is None


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    "suffix", ["mtx", "gr", "e", "graphml", "parquet", "npz", "csv", "tsv", "txt"]
)
def test_no_limit_survives_a_file(suffix, dtype, directed, tmp_path):
    lg.write(pipes(directed, dtype), path := tmp_path / f"pipes.{suffix}")
    assert value(lg.read(path)) == value(lg.read(path, directed=False)) == 9
    assert lg.shortest_path(lg.read(path), "a", "c") is None


BACK = {
    "to_pandas": lg.Graph.from_table,
    "to_networkx": lg.Graph,
    "to_scipy": lambda S: lg.Graph(S, labels="abc"),
}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("method", BACK)
def test_a_conversion_keeps_no_limit_or_warns(method, directed):
    convert = getattr(pipes(directed), method)
    with pytest.warns(lg.GraphWarning, match=rf"a -> b.*{method}\(keep_inf=True\)"):
        assert BACK[method](convert()).A.reduce_scalar("max").new() == 9
    assert BACK[method](convert(keep_inf=False)).A.reduce_scalar("max").new() == 9
    assert value(BACK[method](convert(keep_inf=True))) == 9


def networkx_pipe():
    return nx.DiGraph([("a", "c", {"weight": 1, "capacity": 5})])


TEXT = "from,to,length,capacity\na,c,1,5\n"
MAKERS = {
    "networkx": ("weight", lambda **how: lg.Graph(networkx_pipe(), **how)),
    "igraph": (
        "weight",
        lambda **how: lg.Graph(igraph.Graph.from_networkx(networkx_pipe()), **how),
    ),
    "file": ("length", lambda **how: lg.read(io.StringIO(TEXT), **how)),
    "table": ("length", lambda **how: lg.Graph.from_table(pd.read_csv(io.StringIO(TEXT)), **how)),
}


@pytest.mark.parametrize("kind", MAKERS)
def test_a_capacity_that_is_not_the_weight_gets_a_warning(kind):
    weight, make = MAKERS[kind]
    with warnings.catch_warnings(action="ignore"):  # a reader may have its own doubt
        G = make()
    for same in (G, G.to_undirected(), G.subgraph(["a", "c"]), pickle.loads(pickle.dumps(G))):
        with pytest.warns(lg.GraphWarning, match="weight='capacity'"):
            assert value(same) == 1
    with pytest.warns(lg.GraphWarning, match="weight='capacity'"):
        lg.min_cost_flow(G, G, {"a": 1, "c": -1})
    assert (value(make(weight="capacity")), value(make(weight=weight))) == (5, 1)


def test_a_networkx_graph_that_is_passed_as_it_is_gets_that_warning():
    with pytest.warns(lg.GraphWarning, match="weight='capacity'"):
        value(networkx_pipe())


def test_the_command_gives_that_warning_in_its_own_words(tmp_path, capsys):
    (path := tmp_path / "pipes.csv").write_text(TEXT)
    with warnings.catch_warnings(action="default"):
        main(["max-flow", str(path), "--source", "a", "--target", "c"])
    assert "--weight capacity" in capsys.readouterr().err


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", ["from_table", "from_edges"])
def test_parallel_capacities_add_up_or_get_a_warning(kind, directed):
    def make(**how):
        columns = {"from": ["well"] * 2, "to": ["town"] * 2, "capacity": [2, 5]}
        parts = [pd.DataFrame(columns)] if kind == "from_table" else columns.values()
        return getattr(lg.Graph, kind)(*parts, directed=directed, **how)

    if kind == "from_edges":
        with pytest.warns(lg.GraphWarning, match='duplicates="sum"'):
            assert value(make(), "well", "town") == 2
    assert value(make(keep=True) if kind == "from_edges" else make(), "well", "town") == 7
    assert [value(make(duplicates=rule), "well", "town") for rule in ("sum", "min")] == [7, 2]


def test_loops_are_no_parallel_edges():
    assert value(lg.Graph.from_edges([*"aac"], [*"acc"], [1, 2, 3], directed=False)) == 2


def test_the_advice_on_parallel_arcs_with_costs_is_right():
    def solve(tails, heads, capacity, cost, amount, **how):
        limits = lg.Graph.from_edges(tails, heads, capacity, **how)
        prices = lg.Graph.from_edges(tails, heads, cost)
        return lg.min_cost_flow(limits, prices, {"mill": amount, "shop": -amount}).cost

    for how in ({}, {"duplicates": "sum"}):
        with pytest.warns(lg.GraphWarning, match="through a vertex of its own") as caught:
            solve(["mill"] * 2, ["shop"] * 2, [2, 5], [1, 4], 2, **how)
        assert ["sum" in str(warning.message) for warning in caught] == [False]
    assert solve(["mill", "mill", "via"], ["shop", "via", "shop"], [2, 5, 5], [1, 4, 0], 5) == 14
