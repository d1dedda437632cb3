import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphblas import Vector
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.community import louvain
from tests.structure import shapes
from tests.support import entries, graph, listed, random_sample, samples

BRIDGED = "0-1 0-2 1-2 2-3 3-4 3-5 4-5"
METHODS = pytest.mark.parametrize("method", [lg.louvain, lg.leiden])
RESOLUTIONS = st.sampled_from([0, 0.5, 1, 3])
# NetworkX 3.6.1's louvain_communities, which is too slow to run here: the better of seeds 1
# and 2, and on Slashdot seed 1.
NETWORKX_MODULARITY = {
    "soc-Slashdot0902.txt.gz": 0.4222,
    "wiki-Vote.txt.gz": 0.4250,
    "facebook_combined.txt.gz": 0.8350,
    "email-Eu-core.txt.gz": 0.4334,
    "soc-sign-bitcoinotc.csv.gz": 0.4949,
}


def quality(oracle, labels, resolution=1):
    if not oracle.size("weight"):
        return 0
    parts = nx.utils.groups(dict(enumerate(labels))).values()
    return nx.community.modularity(oracle, parts, resolution=resolution)


@given(samples(), RESOLUTIONS, st.randoms())
def test_modularity_agrees_with_networkx(sample, resolution, chance):
    labels = [chance.choice([-4, 0, 7, 10**12]) for _ in sample.nx]
    expected = pytest.approx(quality(sample.nx, labels, resolution), abs=1e-12)
    strings = np.array(list(map(str, labels)), object)
    for form in (labels, Vector.from_dense(labels), dict(enumerate(labels)), strings):
        assert lg.modularity(sample.G, form, resolution=resolution) == expected


@METHODS
@given(sample=samples(), resolution=RESOLUTIONS)
def test_the_result_is_no_worse_than_singletons_and_is_named_by_its_least(
    method, sample, resolution
):
    labels = listed(method(sample.G, resolution=resolution))
    assert labels == [labels.index(label) for label in labels]
    found = quality(sample.nx, labels, resolution)
    assert found >= quality(sample.nx, range(sample.G.n), resolution) - 1e-12


@pytest.mark.slow
@METHODS
@pytest.mark.parametrize("resolution", [0.5, 1, 2])
@pytest.mark.parametrize("directed", [False, True])
def test_as_good_as_networkx_on_random_weighted_graphs(method, resolution, directed):
    for seed in range(3):
        G, oracle = random_sample(300, 700, seed, directed=directed)
        theirs = nx.community.louvain_communities(oracle, resolution=resolution, seed=seed)
        ours = quality(oracle, listed(method(G, resolution=resolution)), resolution)
        assert ours > nx.community.modularity(oracle, theirs, resolution=resolution) - 0.01


@pytest.mark.slow
@METHODS
def test_equal_gains_stop_on_every_graph_of_up_to_seven_vertices(method):
    for oracle in nx.graph_atlas_g()[1:]:
        ends = np.array(oracle.edges, int).reshape(-1, 2).T
        labels = listed(method(lg.Graph.from_edges(*ends, n=len(oracle), directed=False)))
        assert quality(oracle, labels) >= quality(oracle, range(len(oracle)))


@METHODS
@pytest.mark.parametrize("weight", [1, 2**62, 5e-324, 1e-200, 1.5e308])
def test_two_triangles_at_any_scale(method, weight):
    G = graph(" ".join(f"{edge}:{weight!r}" for edge in BRIDGED.split()))
    for seed in (None, 1, 2, 3):
        assert listed(labels := method(G, seed=seed)) == [0, 0, 0, 3, 3, 3]
        assert lg.modularity(G, labels) == pytest.approx(5 / 14)


@METHODS
def test_weights_and_resolution_count(method):
    assert listed(method(graph("0-1:9 1-2:1 2-3:9 3-0:1"))) == [0, 0, 2, 2]
    assert listed(method(graph("0-1:1 1-2:9 2-3:1 3-0:9"))) == [0, 1, 1, 0]
    assert listed(method(graph(BRIDGED), resolution=0)) == [0] * 6
    assert listed(method(graph(BRIDGED), resolution=100)) == list(range(6))


@METHODS
def test_a_seed_fixes_the_result(method):
    G = shapes.tube(300)
    first, again, other, *unseeded = (listed(method(G, seed=s)) for s in (1, 1, 2, None, None))
    assert first == again != other
    assert unseeded[0] == unseeded[1]


@METHODS
def test_levels_that_are_cut_short_still_end_well(method, force):
    force(local_moving_least_gain=np.inf)
    G = shapes.path(2000)
    assert lg.modularity(G, method(G)) > 0.94


@METHODS
def test_long_graphs_and_hubs(method):
    n = 50_000
    for G, least in ((shapes.path(n), 0.99), (shapes.star(n, 7), -1e-9), (shapes.fan(n, 7), 0.24)):
        assert lg.modularity(G, method(G)) > least


@METHODS
@pytest.mark.parametrize("G", [*shapes.NOTHING, graph("0-1:0 1-2:0")])
def test_without_weight_every_vertex_is_alone(method, G):
    assert listed(labels := method(G)) == list(range(G.n))
    assert lg.modularity(G, labels) == 0


@pytest.mark.parametrize(
    "call", [lg.louvain, lg.leiden, lambda G, **how: lg.modularity(G, [0, 0], **how)]
)
def test_bad_graphs_and_resolutions_are_refused(call):
    with pytest.raises(lg.NegativeWeightError, match="0 -> 1"):
        call(graph("0-1:-1"))
    for resolution in (-1, np.nan, np.inf, "1"):
        with pytest.raises(lg.GraphError, match="resolution"):
            call(graph("0-1"), resolution=resolution)


@pytest.mark.parametrize(
    "labels",
    [[0], [{0}, {1}], [[0], [1, 2]], [0, np.nan], {0: 1}, None, Vector.from_coo([0], [1], size=2)],
    ids=lambda labels: type(labels).__name__,
)
def test_bad_labels_are_refused(labels):
    with pytest.raises(lg.GraphError, match="labels"):
        lg.modularity(graph("0-1"), labels)


@pytest.mark.slow
@METHODS
@pytest.mark.parametrize("name", shapes.SNAP)
def test_snap_modularity_is_within_a_hundredth_of_networkx(method, data, name):
    G = shapes.snap(data, name).to_undirected()
    assert lg.modularity(G, method(G)) > NETWORKX_MODULARITY[name] - 0.01


def test_labels_are_taken_by_name():
    G = lg.Graph(graph(BRIDGED).A, labels=[5, 3, 1, 0, 2, 4], named=True)
    parity = {name: name % 2 for name in range(6)}
    for labels in (parity, pd.Series(parity)):
        assert lg.modularity(G, labels) == pytest.approx(5 / 14)


@given(samples())
def test_the_levels_rise_in_modularity(sample):
    found = [quality(sample.nx, labels) for labels in louvain.partitions(sample.G, 1.0, 0)]
    assert found == sorted(found) != []


def assert_connected(oracle, labels):
    for part in nx.utils.groups(dict(enumerate(labels))).values():
        assert nx.is_connected(oracle.subgraph(part).to_undirected())


@given(samples(), RESOLUTIONS)
def test_leiden_s_communities_are_connected(sample, resolution):
    assert_connected(sample.nx, listed(lg.leiden(sample.G, resolution=resolution)))


@pytest.mark.parametrize("name", ["email-Eu-core.txt.gz", "soc-sign-bitcoinotc.csv.gz"])
def test_leiden_is_as_good_as_igraph_s(data, name):
    G = shapes.snap(data, name).to_undirected()
    edges = list(entries(G.A.select("triu").new()))
    labels = listed(lg.leiden(G))
    assert_connected(nx.Graph(edges), labels)
    random.seed(1)  # igraph draws from Python's generator
    theirs = igraph.Graph(G.n, edges).community_leiden("modularity").membership
    assert lg.modularity(G, labels) > lg.modularity(G, theirs) - 0.005


def test_parallel_edges_add_up():
    oracle = nx.MultiGraph([(0, 1), (1, 2), (2, 3), (3, 0), *[(1, 2), (3, 0)] * 3])
    for method in (lg.louvain, lg.leiden, lg.markov_clustering):
        assert listed(labels := method(oracle)) == [0, 1, 1, 0]
    assert lg.modularity(oracle, labels) == pytest.approx(quality(oracle, listed(labels)))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("method", [lg.louvain, lg.leiden])
def test_weights_can_be_ignored(method, directed):
    G = random_sample(60, 150, 3, directed=directed, weights=[-4, 0, 1, 50]).G
    pattern = lg.Graph(G.A.apply("one").new(), directed)
    assert method(G, weighted=False, seed=2).isequal(method(pattern, seed=2))
    with pytest.raises(lg.NegativeWeightError, match="weighted=False"):
        method(lg.Graph.from_edges([0], [1], [-1], directed=directed))
    assert method(lg.Graph.from_edges([], [], n=0), weighted=False).size == 0
