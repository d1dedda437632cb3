import networkx as nx
import pytest
from hypothesis import given

import lagraph_fib as lg
from tests.support import entries, graph, listed, random_sample, samples


def check(sample, weighted):
    found = lg.closeness(sample.G, weighted=weighted)
    expected = nx.closeness_centrality(sample.nx, distance="weight" if weighted else None)
    assert found.dtype == "FP64"
    assert entries(found) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("weighted", [False, True])
@given(samples())
def test_agrees_with_networkx(weighted, sample):
    check(sample, weighted)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_a_wide_graph(weighted, directed):
    check(random_sample(200, 3000, seed=1, directed=directed), weighted)


@pytest.mark.parametrize(
    ("text", "dtype", "expected"),
    [
        ("0-1:4 1-2:4", None, [1 / 6, 1 / 4, 1 / 6]),
        ("0>1:0 1>2:3 0>2:7", None, [0, 0, 1 / 3]),
        ("0>1:2e-10 1>2:3e-10 0>2:1.0", None, [0, 2.5e9, 2.5e9]),
        ("0>1:100 1>2:90", "int8", [0, 1 / 200, 1 / 140]),
        (f"0>2:{2**62} 1>2:{2**62 + 1}", None, [0, 0, 2.0**-62]),
        ("0>1:2 1>2:inf", None, [0, 1 / 4, 0]),
        ("0>0:9 0>1:2", None, [0, 1 / 2]),
    ],
)
def test_hard_cases(text, dtype, expected):
    assert listed(lg.closeness(graph(text, dtype=dtype))) == pytest.approx(expected, abs=0)


@pytest.mark.parametrize("n", [0, 1, 3])
def test_no_edges(n):
    assert listed(lg.closeness(graph("", n=n))) == [0] * n


def test_bad_weights():
    with pytest.raises(lg.NegativeWeightError, match="0 -> 1 weighs -2"):
        lg.closeness(graph("0>1:-2"))
    assert listed(lg.closeness(graph("0>1:-2"), weighted=False)) == [0, 1]
    with pytest.raises(OverflowError):
        lg.closeness(graph(f"0>1:{2**62} 1>2:{2**62 + 1}"))
