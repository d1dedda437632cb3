import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given

import lagraph_fib as lg
from lagraph_fib.graph import prepare
from tests.support import entries, graph, listed, samples


def test_importing_the_package_loads_nothing_heavy():
    script = "import sys, lagraph_fib; print({'numba', 'graphblas', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@given(samples(min_n=0))
def test_properties_agree_with_networkx(sample):
    G, oracle = sample
    arcs = oracle.to_directed()
    weights = {(u, v): w for u, v, w in arcs.edges(data="weight")}
    assert entries(G.A) == entries(lg.Graph(oracle).A) == weights
    assert entries(G.AT) == {(v, u): w for (u, v), w in weights.items()}
    assert entries(G.out_degree) == dict(arcs.out_degree)
    assert entries(G.in_degree) == dict(arcs.in_degree)
    assert G.nself_edges == nx.number_of_selfloops(oracle)
    assert G.emin == min(weights.values(), default=None)
    assert G.emax == max(weights.values(), default=None)


def test_direction_follows_symmetry_unless_stated():
    symmetric, lopsided = graph("0-1:2").A, graph("0>1:2 1>0:3").A
    assert not lg.Graph(symmetric).directed
    assert lg.Graph(symmetric, directed=True).directed
    assert lg.Graph(lopsided).directed
    with pytest.raises(lg.GraphError, match=r"0 -> 1.*to_undirected"):
        lg.Graph(lopsided, directed=False)


def test_to_undirected_keeps_the_lighter_arc():
    G = graph("0>1:2 1>0:0 1>2:5 2>1:inf").to_undirected()
    assert not G.directed
    assert entries(G.A) == {(0, 1): 0, (1, 0): 0, (1, 2): 5, (2, 1): 5}


@pytest.mark.parametrize(("rule", "weight"), [("min", 100), ("max", 120), ("sum", 220)])
@pytest.mark.parametrize("directed", [True, False])
def test_repeated_edges(rule, weight, directed):
    ends = ([0, 0, 1], [1, 1, 1]) if directed else ([0, 1, 1], [1, 0, 1])
    G = lg.Graph.from_edges(*ends, np.int8([100, 120, 7]), directed=directed, duplicates=rule)
    assert entries(G.A)[0, 1] == weight
    assert entries(G.A)[1, 1] == 7


def test_repeated_edges_of_scipy_and_networkx_keep_the_lightest():
    coo = sp.coo_array(([3, 8, 0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    multi = nx.MultiDiGraph([(0, 1, {"weight": 3}), (0, 1, {"weight": 8}), (1, 2, {"weight": 0})])
    assert entries(lg.Graph(coo).A) == entries(lg.Graph(multi).A) == {(0, 1): 3, (1, 2): 0}


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        (([0, 0], [1, 1]), {"duplicates": "error"}, lg.GraphError, "0 -> 1 is given more"),
        (([0], [1]), {"duplicates": "first"}, lg.GraphError, "duplicates must be"),
        (([0, 0], [1, 1], [2**62] * 2), {"duplicates": "sum"}, OverflowError, "0 -> 1"),
        (([0, 0], [1, 1], [1, np.nan]), {}, lg.GraphError, "0 -> 1 has the weight NaN"),
        (([0], [1], [np.nan]), {"labels": "ab"}, lg.GraphError, "a -> b"),
        (([0], [1], [-np.inf]), {}, lg.GraphError, "-inf"),
        (([0], [1], [2**70]), {}, OverflowError, "INT64"),
        (([0], [1], [1j]), {}, lg.GraphError, "real numbers"),
        (([0], [1], ["far"]), {}, lg.GraphError, "real numbers"),
        (([0, 1], [1]), {}, lg.GraphError, "equally long"),
        (([np.nan], [1]), {}, lg.GraphError, "tails has no value at position 0"),
        (([-1], [1]), {}, IndexError, "-1"),
        (([0], [5]), {"n": 3}, IndexError, "5"),
        (([0], [1]), {"labels": "aa"}, lg.GraphError, "two vertices"),
        (([0], [1]), {"n": 3, "labels": "ab"}, lg.GraphError, "2 labels"),
        (([0], [1]), {"n": 2**61}, MemoryError, "memory"),
    ],
)
def test_bad_edge_lists(arguments, options, error, message):
    with pytest.raises(error, match=message):
        lg.Graph.from_edges(*arguments, **options)


def test_bad_matrices():
    with pytest.raises(lg.GraphError, match="square"):
        lg.Graph(gb.Matrix(int, 2, 3))
    with pytest.raises(lg.GraphError, match="real"):
        lg.Graph(gb.Matrix.from_coo([0], [0], [1j]))
    with pytest.raises(lg.GraphError, match="1 -> 0 has the weight NaN"):
        lg.Graph(gb.Matrix.from_coo([0, 1], [1, 0], [np.inf, np.nan]))
    with pytest.raises(TypeError, match="from_edges"):
        lg.Graph([(0, 1), (1, 2)])


def test_infinity_is_no_edge_and_false_is_one():
    G = graph("0>1:2 1>2:inf")
    assert (listed(G.out_degree), G.emax) == ([1, 0, 0], 2)
    with pytest.warns(lg.GraphWarning, match="stored False is an edge.*1 -> 0"):
        G = lg.Graph(gb.Matrix.from_coo([0, 1], [1, 0], [True, False]))
    assert (G.directed, entries(prepare(G).weights)) == (False, {(0, 1): 1, (1, 0): 1})


@pytest.mark.parametrize("storage", ["hypersparse", "sparse", "bitmap"])
@pytest.mark.parametrize("orientation", ["by_row", "by_col"])
def test_the_callers_matrix_keeps_its_form(storage, orientation):
    A = gb.Matrix.from_coo([0, 1], [1, 2], np.int8([2, 3]), nrows=3, ncols=3)
    A.ss.config.update(format=orientation, sparsity_control=storage)
    assert entries(prepare(A).weights) == entries(A) == {(0, 1): 2, (1, 2): 3}
    assert (A.ss.config["format"], A.ss.config["sparsity_status"]) == (orientation, storage)


def test_labels():
    G = lg.Graph(nx.Graph([("b", "a")]))
    assert (G.labels, G.index("a"), G.directed) == (["b", "a"], 1, False)
    with pytest.raises(KeyError, match="no vertex has the label 'c'"):
        G.index("c")
    assert lg.Graph(G.A, labels=np.array([4, 9])).labels == [4, 9]
    assert (lg.Graph(G.A).labels, lg.Graph(G.A).index(1)) == (None, 1)


def test_caches_follow_edits():
    G = graph("0>1:2", n=3)
    assert G.emax == 2
    G.A[0, 1] = 4
    G.clear_cache()
    assert G.emax == 4
    G.A[1, 2] = 9  # a change of size is noticed without being told
    assert prepare(G).emax == 9


def test_threads_share_one_copy_of_a_property():
    G = graph("0>1:2 1>2:3")
    with ThreadPoolExecutor(4) as pool:
        assert len({id(AT) for AT in pool.map(lambda _: G.AT, range(8))}) == 1


def test_graphs_and_errors_pickle():
    G = pickle.loads(pickle.dumps(lg.Graph(graph("0-1:2").A, directed=True, labels="xy")))
    assert (entries(G.A), G.directed, G.labels) == ({(0, 1): 2, (1, 0): 2}, True, ["x", "y"])
    assert pickle.loads(pickle.dumps(lg.NegativeCycleError("no", [1, 2]))).cycle == [1, 2]
    assert str(pickle.loads(pickle.dumps(lg.FormatError("bad", "f.gr", 3)))) == "f.gr, line 3: bad"
