import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.grb import memory
from lagraph_fib.tuning import forced
from tests.support import entries, graph, samples


@pytest.mark.parametrize("thin_edges", [2, 1000])
@given(sample=samples(), choices=st.data())
def test_a_row_for_each_source(thin_edges, sample, choices):
    sources = choices.draw(st.lists(st.integers(0, sample.G.n - 1), max_size=20))
    most = choices.draw(st.sampled_from([1, 3, 100]))
    with forced(local_reach=most, listed_resets=most, wide_level=thin_edges):
        found = lg.multi_source_bfs(sample.G, sources)
    assert (found.shape, found.dtype) == ((len(sources), sample.G.n), "INT64")
    assert entries(found) == {
        (k, v): level
        for k, source in enumerate(sources)
        for v, level in nx.single_source_shortest_path_length(sample.nx, source).items()
    }


def test_nothing_there():
    assert lg.multi_source_bfs(graph("", n=0), []).shape == (0, 0)
    assert entries(lg.multi_source_bfs(graph("", n=1), [0])) == {(0, 0): 0}


def test_a_source_out_of_range():
    with pytest.raises(IndexError, match="source 5"):
        lg.multi_source_bfs(graph("0>1"), [0, 5])


def test_a_result_that_outgrows_memory(monkeypatch):
    monkeypatch.setattr(memory, "total_memory", lambda: 1000)
    with pytest.raises(MemoryError, match="pass fewer"):
        lg.multi_source_bfs(graph("0>1"), [0] * 200)


def test_a_source_costs_what_it_reaches():
    n = 20_000
    tails = [v for v in range(n) if v % 5 < 4]
    G = lg.Graph.from_edges(tails, [v + 1 for v in tails], directed=False)
    with lg.counting() as calls:
        found = lg.multi_source_bfs(G, range(n))
    assert (found.nvals, found.reduce_scalar().new().value) == (5 * n, 40 * n // 5)
    assert calls.element_calls < 60 * n
    assert calls.bulk_calls < n / 50
