import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.structure import shapes
from tests.support import graph, samples


@given(samples(min_n=2).filter(lambda sample: sample.nx.edges), st.randoms())
def test_agrees_with_networkx(sample, random):
    labels = {v: random.choice("abc") for v in sample.nx}
    expected = nx.community.partition_quality(sample.nx, list(nx.utils.groups(labels).values()))
    assert lg.partition_quality(sample.G, labels) == pytest.approx(expected)


@pytest.mark.parametrize("G", shapes.NOTHING)
def test_without_edges(G):
    assert lg.partition_quality(G, list(range(G.n))) == (0, G.n > 1)


def test_every_vertex_needs_a_label():
    with pytest.raises(lg.GraphError, match="labels"):
        lg.partition_quality(graph("0-1"), {0: 1})
