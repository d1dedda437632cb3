import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.grb import memory
from lagraph_fib.traversal.engine import levels
from tests.support import entries, graph, samples


@pytest.mark.parametrize("thin_edges", [2, 1000])
@given(sample=samples(), choices=st.data())
def test_a_row_for_each_source(thin_edges, sample, choices):
    sources = choices.draw(st.lists(st.integers(0, sample.G.n - 1), max_size=20))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(levels, "THIN_EDGES", thin_edges)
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
