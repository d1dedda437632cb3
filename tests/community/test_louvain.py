import networkx as nx
import numpy as np
import pytest
from graphblas import Vector
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.community import louvain
from tests.structure import shapes
from tests.support import graph, listed, random_sample, samples

BRIDGED = "0-1 0-2 1-2 2-3 3-4 3-5 4-5"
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


@given(samples(directed=False), RESOLUTIONS, st.randoms())
def test_modularity_agrees_with_networkx(sample, resolution, random):
    labels = [random.choice([-4, 0, 7, 10**12]) for _ in sample.nx]
    expected = pytest.approx(quality(sample.nx, labels, resolution), abs=1e-12)
    strings = np.array(list(map(str, labels)), object)
    for form in (labels, Vector.from_dense(labels), dict(enumerate(labels)), strings):
        assert lg.modularity(sample.G, form, resolution=resolution) == expected


@given(samples(directed=False), RESOLUTIONS)
def test_the_result_is_no_worse_than_singletons_and_is_named_by_its_least(sample, resolution):
    labels = listed(lg.louvain(sample.G, resolution=resolution))
    assert labels == [labels.index(label) for label in labels]
    found = quality(sample.nx, labels, resolution)
    assert found >= quality(sample.nx, range(sample.G.n), resolution) - 1e-12


@pytest.mark.parametrize("resolution", [0.5, 1, 2])
def test_as_good_as_networkx_on_random_weighted_graphs(resolution):
    for seed in range(3):
        G, oracle = random_sample(300, 700, seed)
        theirs = nx.community.louvain_communities(oracle, resolution=resolution, seed=seed)
        ours = quality(oracle, listed(lg.louvain(G, resolution=resolution)), resolution)
        assert ours > nx.community.modularity(oracle, theirs, resolution=resolution) - 0.01


def test_equal_gains_stop_on_every_graph_of_up_to_seven_vertices():
    for oracle in nx.graph_atlas_g()[1:]:
        ends = np.array(oracle.edges, int).reshape(-1, 2).T
        labels = listed(lg.louvain(lg.Graph.from_edges(*ends, n=len(oracle), directed=False)))
        assert quality(oracle, labels) >= quality(oracle, range(len(oracle)))


@pytest.mark.parametrize("weight", [1, 2**62, 5e-324, 1e-200, 1.5e308])
def test_two_triangles_at_any_scale(weight):
    G = graph(" ".join(f"{edge}:{weight!r}" for edge in BRIDGED.split()))
    for seed in (None, 1, 2, 3):
        assert listed(labels := lg.louvain(G, seed=seed)) == [0, 0, 0, 3, 3, 3]
        assert lg.modularity(G, labels) == pytest.approx(5 / 14)


def test_weights_and_resolution_count():
    assert listed(lg.louvain(graph("0-1:9 1-2:1 2-3:9 3-0:1"))) == [0, 0, 2, 2]
    assert listed(lg.louvain(graph("0-1:1 1-2:9 2-3:1 3-0:9"))) == [0, 1, 1, 0]
    assert listed(lg.louvain(graph(BRIDGED), resolution=0)) == [0] * 6
    assert listed(lg.louvain(graph(BRIDGED), resolution=100)) == list(range(6))


def test_a_seed_fixes_the_result():
    G = shapes.tube(300)
    first, again, other, *unseeded = (listed(lg.louvain(G, seed=s)) for s in (1, 1, 2, None, None))
    assert first == again != other
    assert unseeded[0] == unseeded[1]


def test_levels_that_are_cut_short_still_end_well(monkeypatch):
    monkeypatch.setattr(louvain, "MOST_PASSES", 0.5)
    G = shapes.path(2000)
    assert lg.modularity(G, lg.louvain(G)) > 0.94


def test_long_graphs_and_hubs():
    n = 50_000
    for G, least in ((shapes.path(n), 0.99), (shapes.star(n, 7), -1e-9), (shapes.fan(n, 7), 0.24)):
        assert lg.modularity(G, lg.louvain(G)) > least


@pytest.mark.parametrize("G", [*shapes.NOTHING, graph("0-1:0 1-2:0")])
def test_without_weight_every_vertex_is_alone(G):
    assert listed(labels := lg.louvain(G)) == list(range(G.n))
    assert lg.modularity(G, labels) == 0


@pytest.mark.parametrize("call", [lg.louvain, lambda G, **how: lg.modularity(G, [0, 0], **how)])
def test_bad_graphs_and_resolutions_are_refused(call):
    with pytest.raises(lg.GraphError, match="to_undirected"):
        call(graph("0>1"))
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


@pytest.mark.parametrize("name", shapes.SNAP)
def test_snap_modularity_is_within_a_hundredth_of_networkx(data, name):
    G = shapes.snap(data, name).to_undirected()
    assert lg.modularity(G, lg.louvain(G)) > NETWORKX_MODULARITY[name] - 0.01
