"""A route's rows, totals along paths, and loads. The oracle is NetworkX on the multigraph."""

import pickle
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib import tuning
from tests.support import entries

ROADS = pd.DataFrame(
    [(1, 2, 10, 5), (1, 2, 4, 9), (2, 3, 1, 1)], columns=["u", "v", "minutes", "km"]
)
WAYS = [
    {},
    {"wide_relaxation": 0},
    {"targets_are_everywhere": True},
    {"targets_are_everywhere": False},
]


@st.composite
def networks(draw):
    """A Graph with parallel rows, loops, zeros, ties and zones; its rows; and its distances."""
    n, directed = draw(st.integers(1, 8)), draw(st.booleans())
    end = st.integers(0, n - 1)
    rows = draw(st.lists(st.tuples(end, end, st.integers(0, 4)), min_size=1, max_size=4 * n))
    if directed and draw(st.booleans()):  # negative weights without a negative cycle
        rows = [(u, v, w + 3 * (u % 3) - 3 * (v % 3)) for u, v, w in rows]
    G = lg.Graph.from_edges(*zip(*rows, strict=True), n=n, directed=directed, keep=True)
    G.zones = draw(st.lists(end, max_size=2))
    arcs, lengths = rows + [(v, u, w) for u, v, w in rows] * (not directed), {}
    for s in range(n):
        H = nx.empty_graph(n, nx.MultiDiGraph)
        H.add_weighted_edges_from(arc for arc in arcs if arc[0] == s or arc[0] not in G.zones)
        lengths |= {(s, t): x for t, x in nx.single_source_bellman_ford_path_length(H, s).items()}
    return G, rows, lengths


def walked(G, rows, source, bits):
    """Where a set of rows leads from the source, and its length. It must be one path."""
    left = {k for k in range(len(rows)) if bits >> k & 1}
    vertex, length = source, 0
    while left:
        assert vertex == source or vertex not in G.zones
        (k,) = (k for k in left if vertex in rows[k][: 1 if G.directed else 2])
        left.remove(k)
        vertex, length = sum(rows[k][:2]) - vertex, length + rows[k][2]
    return vertex, length


def test_the_known_answer():
    G = lg.Graph.from_table(ROADS, "u", "v", "minutes")
    route = lg.shortest_path(G, 1, 3)
    for route in route, pickle.loads(pickle.dumps(route)), lg.Hierarchy(G).shortest_path(1, 3):  # noqa: B020
        assert (route.edges, route.total("km"), route.total("minutes")) == ([1, 2], 10, 5)
    assert lg.k_shortest_paths(G, 1, 3, 2)[0].edges == [1, 2]
    assert lg.shortest_path(G.with_weights("km"), 1, 3).edges == [0, 2]
    assert (lg.shortest_path(G, 1, 1).edges, lg.shortest_path(G, 1, 1).total("km")) == ([], 0)
    for search in lg.dijkstra, lg.sssp, lg.bellman_ford, lg.delta_stepping, lg.algebraic.dijkstra:
        paths = pickle.loads(pickle.dumps(search(G, 1, parents=True)))
        assert entries(paths.total("km")) == {0: 0, 1: 9, 2: 10}
    table = lg.distance_table(G, [1], [3], along="km").to_pandas()
    assert table.loc[1, 3].to_dict() == {"distance": 5, "along": 10}


@given(networks(), st.sampled_from(WAYS), st.sampled_from([None, 3]))
def test_totals_follow_a_shortest_path(network, way, cutoff):
    G, rows, lengths = network
    bits, vertices = 2 ** np.arange(len(rows)), [*range(G.n), 0]  # a total then lists its rows
    with tuning.forced(**way):
        table = lg.distance_table(G, vertices, vertices, along=bits, cutoff=cutoff)
        found = {
            (s, t): x
            for s in range(G.n)
            for t, x in entries(lg.sssp(G, s, parents=True).total(bits)).items()
        }
    assert found.keys() == lengths.keys()
    for (s, t), total in found.items():
        assert walked(G, rows, s, total) == (t, lengths[s, t])
    near = {pair: x for pair, x in lengths.items() if cutoff is None or x <= cutoff}
    assert {(vertices[i], vertices[j]): x for (i, j), x in entries(table.distance).items()} == near
    assert entries(table.along).keys() == entries(table.distance).keys()
    for (i, j), total in entries(table.along).items():
        assert walked(G, rows, vertices[i], total) == (vertices[j], near[vertices[i], vertices[j]])
    for s, t in lengths:
        route = lg.shortest_path(G, s, t)
        assert walked(G, rows, s, route.total(bits)) == (t, route.length)
        for k, ends in zip(route.edges, pairwise(route.vertices), strict=True):
            assert set(rows[k][:2]) == set(ends)


@given(networks(), st.sampled_from(WAYS), st.data())
def test_each_amount_takes_one_shortest_path(network, way, data):
    G, rows, lengths = network
    pairs = data.draw(st.lists(st.sampled_from(list(lengths)), max_size=40))
    origins, destinations = ([pair[side] for pair in pairs] for side in (0, 1))
    amounts = 2 ** np.arange(len(pairs))  # a load then lists its pairs
    with tuning.forced(**way):
        load = lg.load_demand(G, origins, destinations, amounts)
        halves = lg.load_demand(G, origins, destinations, amounts / 2)
    assert load.nvals == len(rows)
    assert (load.dtype, halves.dtype) == ("INT64", "FP64")
    assert np.array_equal(halves.to_dense() * 2, load.to_dense())
    for k, (s, t) in enumerate(pairs):
        bits = sum((x >> k & 1) << row for row, x in entries(load).items())
        assert walked(G, rows, s, bits) == (t, lengths[s, t])


def test_weights_too_extreme_for_potentials():
    G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [-1e12, 1e-3, 0], keep=True)
    assert lg.load_demand(G, [0, 1], [2, 2], 1).to_dense().tolist() == [1, 2, 0]
    assert entries(lg.distance_table(G, [0, 1], [2], along=[1, 2, 4], cutoff=0).along) == {
        (0, 0): 3
    }


def test_a_closed_row_carries_nothing():
    G = lg.Graph.from_edges([0, 0, 0, 1], [2, 1, 1, 2], [np.inf, np.inf, 5, 1], keep=True)
    assert lg.load_demand(G, 0, 2, 3).to_dense().tolist() == [0, 0, 3, 3]


def test_many_pairs_by_name():
    for names in np.array(["a", "b", "c"], object), np.array([10, 20, 30]):
        G = lg.Graph.from_edges(names[:2], names[1:], named=True, keep=True)
        origins, destinations = names[[0, 0, 1] * 500], names[[1, 2, 2] * 500]
        for kind in np.asarray, list, pd.Series:
            load = lg.load_demand(G, kind(origins), kind(destinations), 1)
            assert load.to_dense().tolist() == [1000, 1000]


def test_other_inputs_bring_their_own_order():
    H = nx.MultiDiGraph([("b", "c", {"weight": 3}), ("b", "c", {"weight": 1, "km": 2}), ("a", "b")])
    assert lg.load_demand(H, ["a"], ["c"], [2.5]).to_dense().tolist() == [0, 2.5, 2.5]
    assert lg.load_demand(np.array([[0, 1], [2, 0]]), 1, 0, 4).to_dense().tolist() == [0, 4]


def test_a_pair_without_a_path_is_named():
    G = lg.Graph.from_edges(["a", "b"], ["b", "c"], keep=True)
    with pytest.raises(lg.InfeasibleError, match="from c to a, but no path;") as error:
        lg.load_demand(G, ["a", "c"], ["c", "a"], [1, 1])
    assert error.value.vertices == ("c", "a")
    with pytest.raises(lg.InfeasibleError, match="from a to c, but no path that crosses no zone"):
        lg.load_demand(G, ["a"], ["c"], [1], no_through=["a", "b"])
    assert lg.load_demand(G, ["a", "c"], ["c", "a"], [1, 0]).to_dense().tolist() == [1, 1]


@pytest.mark.parametrize(
    ("amounts", "error", "words"),
    [
        ([1], lg.GraphError, "2 pairs, but 1 amounts"),
        ([1, -1], lg.GraphError, "-1 at position 1"),
        ([np.nan, 1], lg.GraphError, "nan at position 0"),
        ([1, np.inf], lg.GraphError, "inf at position 1"),
        (["x", "y"], lg.GraphError, "real numbers"),
        ([2**62, 2**62], OverflowError, "sum past INT64"),
    ],
)
def test_bad_amounts(amounts, error, words):
    with pytest.raises(error, match=words):
        lg.load_demand(lg.Graph.from_edges([0], [1], keep=True), [0, 0], [1, 1], amounts)


def test_what_a_total_lacks_is_named():
    G = lg.Graph.from_table(ROADS.assign(toll=[1, None, 2], name=list("xyz")), "u", "v", "minutes")
    totals = [
        lg.shortest_path(G, 1, 3).total,
        lg.sssp(G, 1, parents=True).total,
        lambda column: lg.distance_table(G, 1, along=column),
        G.with_weights,
    ]
    for total in totals:
        for column, words in [
            ("kms", "no column 'kms'; did you mean 'km'"),
            ("toll", "'toll' has no value, or NaN, in row 1"),
            ("name", "'name' must be real numbers"),
            ([1, 2], "each of the 3 rows"),
        ]:
            with pytest.raises(lg.GraphError, match=words):
                total(column)
    with pytest.raises(lg.GraphError, match="parents=True"):
        lg.sssp(G, 1).total("km")
    for sign in 1, -1:
        with pytest.raises(OverflowError, match="INT64"):
            totals[1]([sign * (2**62 + 1)] * 3)
    assert totals[0]([2**62] * 3) == 2**63


def test_an_edge_without_a_row_is_named():
    bare = lg.Graph.from_edges([0], [1], [5])
    for use in lambda G: lg.shortest_path(G, 0, 1).edges, lambda G: lg.load_demand(G, 0, 1, 1):
        with pytest.raises(lg.GraphError, match="keep=True"):
            use(bare)
        G = lg.Graph.from_edges([1], [0], [5], keep=True)
        G.A[0, 1] = 2
        with pytest.raises(lg.GraphError, match="0 -> 1 has no row"):
            use(G)
    with pytest.raises(lg.GraphError, match="0 -> 1 has no row"):
        lg.sssp(G, 0, parents=True).total("weight")


def test_the_traffic_example_finds_the_equilibrium(tmp_path):
    """Times of 10 + x/10 and 20 + x/10 are equal at 250 and 150. Zone 3 is barred."""
    links = [(1, 4, 0), (4, 5, 10), (4, 5, 20), (5, 2, 0), (4, 3, 1), (3, 5, 1)]
    head = "<NUMBER OF ZONES> 3\n<NUMBER OF NODES> 5\n<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 6\n"
    lines = [f"{u} {v} {10 * t or 1} 1 {t} 1 1 0 0 1 ;\n" for u, v, t in links]
    flows = zip(links, [400, 250, 150, 400, 0, 0], strict=True)
    files = {
        "a_net.tntp": head + "<END OF METADATA>\n" + "".join(lines),
        "a_trips.tntp": "<NUMBER OF ZONES> 3\n<END OF METADATA>\nOrigin 1\n2 : 400.0;\n",
        "a_flow.tntp": "From To Volume\n" + "".join(f"{u} {v} {x}\n" for (u, v, _), x in flows),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    script = Path(__file__).parents[2] / "examples" / "traffic.py"
    command = [sys.executable, "-W", "error", script, *files]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "total time 14,000" in run.stdout
    assert "0.00% off" in run.stdout


def test_edges_of_no_length_that_form_a_cycle():
    """The lowest tight tail of 0 is 1, and that of 1 is 0."""
    G = lg.Graph.from_edges([0, 1, 2, 3], [1, 0, 1, 2], [0, 0, 0, 5], keep=True)
    assert lg.load_demand(G, [3], [0], 7).to_dense().tolist() == [0, 7, 7, 7]
    paths = lg.sssp(G, 3, parents=True)
    paths.parent[1] = 0
    with pytest.raises(lg.GraphError, match="form no tree"):
        paths.total("weight")


def test_a_search_that_stopped_at_its_target_leaves_nothing_for_the_next():
    for seed in range(40):
        rng = np.random.default_rng(seed)
        tails = np.append(np.arange(59), rng.integers(0, 60, 90))
        heads = np.append(np.arange(1, 60), rng.integers(0, 60, 90))
        lengths, (origins, destinations) = rng.integers(1, 100, 149), rng.integers(0, 60, (2, 8))
        G = lg.Graph.from_edges(tails, heads, lengths, directed=False, keep=True)
        oracle = nx.MultiGraph()
        oracle.add_weighted_edges_from(zip(tails, heads, lengths, strict=True))
        pairs = zip(origins, destinations, strict=True)
        with tuning.forced(targets_are_everywhere=False):
            loads = lg.load_demand(G, origins, destinations, 1)
        true = sum(nx.dijkstra_path_length(oracle, *pair) for pair in pairs)
        assert loads.to_dense(0) @ lengths == true
