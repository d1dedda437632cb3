import gc
import pickle
import weakref

import graphblas as gb
import numpy as np
import pandas as pd
import pytest

import lagraph_fib as lg
from lagraph_fib import tuning
from lagraph_fib.graph import prepare
from tests.clusters import both, local_cluster, table, until
from tests.support import WEIGHT_TYPES, entries

dd = pytest.importorskip("dask.dataframe")
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")]


def gathered(G):
    """The entries of all blocks, which must hold ranges of rows, in order."""
    blocks = [entries(block.result()) for block in G.blocks]
    rows = [row for block in blocks for row in sorted({row for row, _ in block})]
    assert rows == sorted(set(rows))
    return {place: value for block in blocks for place, value in block.items()}


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("duplicates", ["min", "max", "sum"])
def test_the_blocks_add_up_to_one_machines_matrix(client, directed, duplicates):
    rng = np.random.default_rng(1)
    columns = (*rng.integers(0, 12, (2, 200)), rng.integers(-3, 9, 200))
    G, one = both(client, *columns, directed=directed, duplicates=duplicates)
    assert gathered(G) == entries(one.A)
    assert (G.n, G.nvals, G.directed) == (one.n, one.A.nvals, directed)
    assert f"{G.n} vertices, {G.nvals} entries in 3 blocks" in repr(G)


@pytest.mark.parametrize("duplicates", ["max", "sum"])
@pytest.mark.parametrize("dtype", [None, *WEIGHT_TYPES])
def test_the_weights_get_one_machines_type(client, dtype, duplicates):
    weights = [] if dtype is None else [np.array([1, 0, 100, 100, 3]).astype(dtype)]
    G, one = both(client, [0, 1, 2, 2, 3], [1, 2, 3, 3, 0], *weights, duplicates=duplicates)
    assert {block.result().dtype for block in G.blocks} == {one.A.dtype}
    assert gathered(G) == entries(one.A)


def test_an_infinite_weight_is_no_edge(client):
    G, one = both(client, [0, 0, 1, 2], [1, 1, 2, 3], [np.inf, 2, 1, np.inf])
    assert gathered(G) == entries(prepare(one).edges) == {(0, 1): 2, (1, 2): 1}
    assert (G.n, G.nvals) == (4, 2)


def test_a_repeated_edge_can_be_an_error(client):
    with pytest.raises(lg.GraphError, match=r"4 -> 5"):
        both(client, [4, 0, 1, 2, 3, 4], [5, 1, 2, 3, 4, 5], duplicates="error")


def test_blocks_are_balanced_by_entries_and_not_by_rows(client):
    rng = np.random.default_rng(1)
    tails = (5000 * rng.random(40_000) ** 2).astype(int)
    G, _ = both(client, tails, rng.permutation(40_000), rng.random(40_000), blocks=8)
    blocks = [block.result() for block in G.blocks]
    assert [A.nvals for A in blocks] == pytest.approx([5000] * 8, rel=0.05)
    rows = [A.reduce_rowwise().new().nvals for A in blocks]
    assert rows[-1] > 10 * rows[0]
    sizes = client.nbytes([block.key for block in G.blocks], summary=False)
    assert [sizes[block.key] for block in G.blocks] == pytest.approx(
        [A.wait().ss.nbytes for A in blocks], rel=0.02
    )


def test_the_number_of_blocks_follows_threads_and_memory(client):
    G = lg.distribute(table(range(100), range(100)), "from", "to", client=client)
    assert len(G.blocks) == 4
    assert tuning.block_count(10**8, 4, 2**30) > tuning.block_count(10**8, 4, 2**32) > 4


def test_a_hub_is_not_split_and_leaves_no_empty_block(client):
    G, one = both(client, [0, *[1] * 50, 2], [1, *range(50), 0], blocks=9)
    assert gathered(G) == entries(one.A)
    assert all(block.result().nvals for block in G.blocks)


def test_parquet_files_of_several_types_with_an_empty_one(client, tmp_path):
    frames = [
        pd.DataFrame({"a": [0, 300], "b": [1, 70_000], "km": [1.5, 2], "note": ["x", None]}),
        pd.DataFrame({"a": [9], "b": [9], "km": [1.0], "note": ["y"]})[:0],
        pd.DataFrame({"a": [1], "b": [300], "km": [0.25], "note": ["z"]}),
    ]
    for number, frame in enumerate(frames):
        frame.astype({"a": "uint16", "b": "Int32"}).to_parquet(tmp_path / f"{number}.parquet")
    G = lg.distribute(dd.read_parquet(tmp_path), "a", "b", "km", client=client)
    assert gathered(G) == {(0, 1): 1.5, (1, 300): 0.25, (300, 70_000): 2}


def test_a_later_partition_may_have_wider_weights_than_dask_says(client):
    frames = [pd.DataFrame({"a": [k], "b": [0], "km": [km]}) for k, km in enumerate([1, 2.5])]
    edges = dd.from_map(lambda k: frames[k], [0, 1], meta=frames[0], enforce_metadata=False)
    G = lg.distribute(edges, "a", "b", "km", client=client)
    assert gathered(G) == {(0, 0): 1, (1, 0): 2.5}


@pytest.mark.parametrize("n", [None, 4])
def test_a_table_without_rows(client, n):
    G = lg.distribute(table([], [], []), "from", "to", "km", client=client, n=n)
    assert (G.n, G.nvals) == (n or 0, 0)
    assert entries(lg.connected_components(G)) == {v: v for v in range(G.n)}
    assert lg.pagerank(G).to_dense(0).tolist() == pytest.approx([0.25] * G.n)


@pytest.mark.parametrize("column", ["from", "to"])
@pytest.mark.parametrize(
    ("ends", "cause"),
    [
        ([0, 1, None], "has a null"),
        (pd.array([0, 1, None], "Int64"), "has a null"),
        (pd.array([0, 1, None], "int64[pyarrow]"), "has a null"),
        ([0, 1, -1], "has -1"),
        (np.array([0, 1, 2**63], np.uint64), f"has {2**63}"),
        ([0.5, 1.5, 2.5], r"must hold integers, not \d\.5"),
        ([0.0, 1.0, 2.0], r"must hold integers.*astype"),
        (["a", "b", "c"], "must hold integers, not '[abc]'"),
        ([True, False, True], "must hold integers"),
    ],
)
def test_bad_ends_are_refused_by_column(client, column, ends, cause):
    columns = (ends, [0, 1, 2]) if column == "from" else ([0, 1, 2], ends)
    with pytest.raises(lg.GraphError, match=f"the column '{column}' {cause}"):
        lg.distribute(table(*columns, parts=1), "from", "to", client=client)


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ([1, 2, np.nan], "gives the edge 2 -> 0 a null or NaN"),
        (pd.array([1, 2, None], "Int64"), "gives the edge 2 -> 0 a null"),
        ([1, 2, -np.inf], "gives the edge 2 -> 0 -inf"),
        (["1", "2", "x"], ""),
        ([1j, 2, 3], ""),
    ],
)
def test_bad_weights_are_refused_by_column(client, weights, cause):
    with pytest.raises((lg.GraphError, TypeError), match=f"the column 'km' ?{cause}"):
        lg.distribute(table([0, 1, 2], [1, 2, 0], weights), "from", "to", "km", client=client)


def test_bad_arguments(client):
    edges = table([0, 1], [1, 7])
    with pytest.raises(lg.GraphError, match=r"no column named 'km'; it has \['from', 'to'\]"):
        lg.distribute(edges, "from", "to", "km", client=client)
    with pytest.raises(TypeError, match=r"Dask DataFrame.*not pandas.*Graph.from_table"):
        lg.distribute(pd.DataFrame({"a": [0]}), "a", "a", client=client)
    with pytest.raises(IndexError, match=r"vertex 7 of the columns 'from' and 'to'.* n=5"):
        lg.distribute(edges, "from", "to", client=client, n=5)
    with pytest.raises(lg.GraphError, match="duplicates"):
        lg.distribute(edges, "from", "to", client=client, duplicates="mean")
    with pytest.raises(TypeError, match="blocking Dask Client"):
        lg.distribute(edges, "from", "to", client="tcp://scheduler")
    with pytest.raises(lg.GraphError, match="needs a cluster"):
        lg.distribute(edges, "from", "to")
    with client.as_current():
        assert lg.distribute(edges, "from", "to").n == 8


def test_ids_in_place_of_indices(client):
    with pytest.raises(lg.GraphError, match=r"vectors of 1,000,000,000,001 vertices.*without gaps"):
        lg.distribute(table([0], [10**12]), "from", "to", client=client)
    with pytest.warns(lg.GraphWarning, match="pass n="):
        lg.distribute(table([0], [2 * 10**7]), "from", "to", client=client)
    lg.distribute(table([0], [2 * 10**7]), "from", "to", client=client, n=2 * 10**7 + 1)


def test_a_table_that_changes_between_readings_is_refused(client, tmp_path):
    def grow(frame):
        with (tmp_path / "log").open("a") as log:
            log.write("x")
        return frame[: (tmp_path / "log").stat().st_size]

    edges = table(range(9), range(9), parts=1)
    with pytest.raises(lg.GraphError, match="table has changed"):
        lg.distribute(edges.map_partitions(grow, meta=edges._meta), "from", "to", client=client)


def test_a_file_that_is_written_again_gives_a_new_graph(client, tmp_path):
    graphs = []
    for head in (1, 2):
        pd.DataFrame({"a": [0, 2], "b": [head, 0]}).to_csv(tmp_path / "e.csv", index=False)
        graphs.append(lg.distribute(dd.read_csv(tmp_path / "e.csv"), "a", "b", client=client))
    assert [set(gathered(G)) for G in graphs] == [{(0, 1), (2, 0)}, {(0, 2), (2, 0)}]


def test_only_the_blocks_stay_and_only_as_long_as_the_graph():
    with local_cluster(2, processes=False) as client:
        G, _ = both(client, range(30), range(1, 31))
        lg.bfs(G, 25)
        keys = {block.key for block in G.blocks}
        until(lambda: {key for key, holders in client.who_has().items() if holders} == keys)
        del G
        gc.collect()
        until(lambda: not client.who_has())


def spill_everything(dask_worker):
    while dask_worker.data.fast:
        dask_worker.data.evict()


def test_a_spilled_block_is_freed_at_once_and_comes_back():
    with local_cluster(1, processes=False, memory_limit="64 GiB") as client:
        G, one = both(client, range(30), range(1, 31), np.arange(30))
        data = next(iter(client.cluster.workers.values())).data
        until(lambda: len(data) == 3)
        gc.disable()
        try:
            for _ in range(2):  # as it was built, and as it was read back
                held = [weakref.ref(A) for A in data.values() if isinstance(A, gb.Matrix)]
                client.run(spill_everything)
                assert len(held) == 3
                until(lambda: not any(block() is not None for block in held))  # noqa: B023
                assert entries(lg.sssp(G, 0).distance) == entries(lg.sssp(one, 0).distance)
        finally:
            gc.enable()


def test_a_graph_is_not_pickled(client):
    with pytest.raises(TypeError, match="store its table"):
        pickle.dumps(both(client, [0], [1])[0])
