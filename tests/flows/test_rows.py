"""Each row is an arc. The oracle is NetworkX's network simplex on the multigraph."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.support import entries

MILL = pd.DataFrame({"u": ["mill"] * 2, "v": ["shop"] * 2, "capacity": [2, 5], "cost": [1, 4]})
FIVE = {"mill": 5, "shop": -5}


def mill(weight="capacity", table=MILL, **options):
    return lg.Graph.from_table(table, "u", "v", weight, **options)


@st.composite
def networks(draw):
    n, directed = draw(st.integers(2, 5)), draw(st.booleans())
    end, cost = st.integers(0, n - 1), st.integers(-2 * directed, 5)
    rows = draw(st.lists(st.tuples(end, end, st.integers(0, 4), cost), min_size=1, max_size=14))
    table = pd.DataFrame(rows, columns=["u", "v", "capacity", "cost"])
    forth, back = (
        sorted((min(u, v), max(u, v), capacity) for u, v, capacity, _ in rows if way * (v - u) > 0)
        for way in (1, -1)
    )
    rule = "sum" if forth == back else None  # else each edge would seem to be listed both ways
    G = mill(table=table, directed=directed, duplicates=rule, vertices=list(range(n)))
    H = nx.empty_graph(n, nx.MultiDiGraph)
    for u, v, capacity, cost in rows:
        for ends in {(u, v)} if directed else {(u, v), (v, u)}:
            H.add_edge(*ends, capacity=capacity, weight=cost)
    return G, H, table


def check_rows(result, table, sent):
    """The table's lines respect their rows, balance, and add up to the matrix and the Vector."""
    lines = result.to_pandas().reset_index()
    rows = table.iloc[lines["row"]]
    assert (lines["flow"] > 0).all()
    assert (lines["flow"].values <= rows["capacity"].values).all()
    assert (np.sort(lines[["from", "to"]], axis=1) == np.sort(rows[["u", "v"]], axis=1)).all()
    assert lines.groupby(["from", "to"])["flow"].sum().to_dict() == entries(result.flow)
    by_row = np.bincount(lines["row"], lines["flow"], len(table))
    assert result.flow_by_row.to_dense().tolist() == by_row.tolist()
    out, into = (np.bincount(lines[end].astype(int), lines["flow"], 5) for end in ("from", "to"))
    assert (out - into).tolist() == [sent, -sent, 0, 0, 0]
    return by_row


@given(networks(), st.data())
def test_against_the_multigraph(network, data):
    G, H, table = network
    merged = nx.empty_graph(G.n, nx.DiGraph)
    for u, v in H.edges():
        merged.add_edge(u, v, capacity=sum(arc["capacity"] for arc in H[u][v].values()))
    most = lg.maximum_flow(G, 0, 1)
    assert most.value == nx.maximum_flow_value(merged, 0, 1)
    check_rows(most, table, most.value)

    sent = data.draw(st.integers(0, most.value))
    H.nodes[0]["demand"], H.nodes[1]["demand"] = -sent, sent
    best = lg.min_cost_flow(G, G.with_weights("cost"), {0: sent, 1: -sent})
    by_row = check_rows(pickle.loads(pickle.dumps(best)), table, sent)
    assert best.cost == by_row @ table["cost"] == nx.network_simplex(H)[0]
    with pytest.raises(lg.InfeasibleError):
        lg.min_cost_flow(G, G.with_weights("cost"), {0: most.value + 1, 1: -most.value - 1})


def test_the_known_answers():
    assert lg.maximum_flow(mill(), "mill", "shop").value == 7
    for G in mill(), mill(duplicates="sum"), mill("cost").with_weights("capacity"):
        for cost in G.with_weights("cost"), mill("cost"):
            best = lg.min_cost_flow(G, cost, FIVE)
            assert best.cost == 14
            assert best.to_pandas().values.tolist() == [[2, 0], [3, 1]]


def test_one_cost_for_all_parallel_rows():
    best = lg.min_cost_flow(mill(), np.array([[0, 3], [0, 0]]), FIVE)
    assert best.cost == 15
    assert best.flow_by_row.to_dense().tolist() == [2, 3]


def test_unlimited_and_closed_rows():
    G = mill()
    best = lg.min_cost_flow(G.with_weights([2.5, np.inf]), G.with_weights("cost"), FIVE)
    assert best.flow_by_row.to_dense().tolist() == [2.5, 2.5]
    assert lg.min_cost_flow(G, G.with_weights([np.inf, 4]), FIVE).cost == 20
    with pytest.raises(lg.UnboundedError):
        lg.maximum_flow(G.with_weights([1, np.inf]), "mill", "shop")
    with pytest.raises(lg.InfeasibleError, match="carry only 7"):
        lg.min_cost_flow(G, G.with_weights("cost"), {"mill": 8, "shop": -8})
    negative = G.with_weights([-1, 5])
    with pytest.raises(lg.NegativeWeightError, match="mill -> shop"):
        lg.maximum_flow(negative, "mill", "shop")
    with pytest.raises(lg.NegativeWeightError, match="mill -> shop"):
        lg.min_cost_flow(negative, G, FIVE)


def test_rows_without_weights_are_counted():
    assert lg.maximum_flow(mill(False, MILL[["u", "v"]]), "mill", "shop").value == 2


@pytest.mark.parametrize(("rule", "by_row"), [("min", [2, 0]), ("max", [0, 5])])
def test_a_chosen_rule_leaves_one_row(rule, by_row):
    most = lg.maximum_flow(mill(duplicates=rule), "mill", "shop")
    assert most.flow_by_row.to_dense().tolist() == by_row


@pytest.mark.parametrize("rule", ["min", "max"])
def test_no_rule_parts_a_capacity_from_its_cost(rule):
    G = mill(duplicates=rule)
    assert lg.min_cost_flow(G, G.with_weights("cost"), FIVE).cost == 14


def test_an_edge_that_is_listed_both_ways_is_one_arc():
    G = mill(table=MILL.assign(u=["mill", "shop"], v=["shop", "mill"], capacity=3), directed=False)
    with pytest.warns(lg.GraphWarning, match="more than once"):
        assert lg.maximum_flow(G, "mill", "shop").value == 3
    with pytest.warns(lg.GraphWarning, match='duplicates="sum"'):
        assert lg.min_cost_flow(G, G.with_weights([2, 2]), {"mill": 3, "shop": -3}).cost == 6


def test_opposite_rows_that_differ_are_two_arcs():
    opposite = MILL.assign(u=["mill", "shop"], v=["shop", "mill"])
    assert lg.maximum_flow(mill(table=opposite, directed=False), "mill", "shop").value == 7
    for differing, cost in ({}, 14), ({"capacity": 3}, 11), ({"cost": 2}, 10):
        G = mill(table=opposite.assign(**differing), directed=False)
        assert lg.min_cost_flow(G, G.with_weights("cost"), FIVE).cost == cost


def test_an_edit_of_the_matrix_counts():
    G = mill(duplicates="sum")
    G.A[0, 1] = 11
    most = lg.maximum_flow(G, "mill", "shop")
    assert most.value == 11
    assert list(most.to_pandas()) == ["flow"]
