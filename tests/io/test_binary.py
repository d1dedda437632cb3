"""Archives, workbooks, Parquet and .npz, and the limits that hold for them."""

import gzip
import io
import re
import tarfile
import zipfile
from datetime import time, timedelta
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.sparse as sp

import lagraph_fib as lg
from lagraph_fib.io.tokens import limits
from tests.io.outcomes import advised_options, arcs_of, complaint, drawn

pytestmark = pytest.mark.filterwarnings("error")

MTX = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"
ARRAY = "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n"
COLLECTIONS = {
    "SuiteSparse": {"pair/pair_b.mtx": ARRAY, "pair/pair.mtx": MTX, "pair/pair_coord.mtx": ARRAY},
    "KONECT": {"x/README.x": "hi", "x/meta.x": "a: b", "x/out.x_y": "% sym unweighted\n1 2\n"},
    "Network Repository": {"readme.html": "<html>", "a.edges": "1,2\n2,1\n", "a.node_labels": "1"},
    "Graphalytics": {"g.v": "1\n2\n", "g.e": "1 2\n", "g.properties": "g.directed = false\n"},
    "macOS": {"__MACOSX/._a.txt": "\0", ".DS_Store": "\0", "a.txt.gz": gzip.compress(b"1 -- 2")},
}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    sink = io.BytesIO()
    with zipfile.ZipFile(sink, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return sink.getvalue()


def tarred(members, packing="gz"):
    sink = io.BytesIO()
    with tarfile.open(fileobj=sink, mode=f"w:{packing}") as archive:
        for name, content in members.items():
            data = content.encode() if isinstance(content, str) else content
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return sink.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("pack", [zipped, tarred, lambda members: tarred(members, "bz2")])
@pytest.mark.parametrize("source", COLLECTIONS)
def test_the_graph_is_found_in_an_archive(saved, tmp_path, source, pack):
    path = saved(pack(COLLECTIONS[source]), "download")
    G = lg.read(path)
    assert (arcs_of(G), G.directed, list(tmp_path.iterdir())) == (drawn("1-2"), False, [path])
    assert (G.coordinates is not None) == (source == "SuiteSparse")


def test_a_path_goes_on_into_an_archive(saved, refused):
    members = {"in/a.csv": "1,2\n", "in/b.csv": "3,4\n", "m.mtx.txt": MTX, "bad": "1 2\n3\n"}
    refused(zipped(members), None, "name one, as in", "two.zip")
    path = saved(zipped(members), "two.zip")
    assert lg.read(path / "in/a.csv").labels + lg.read(f"{path}/b.csv").labels == [1, 2, 3, 4]
    assert lg.read_matrix(path / "m.mtx.txt").nvals == 2
    with pytest.raises(lg.FormatError, match=r"two\.zip/bad, line 2"):
        lg.read(path / "bad")
    with pytest.raises(lg.FormatError, match="there are in/a"):
        lg.read(path / "c.csv")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"a.txt": "1 2\n" * 10**5}), "unpack it first"),
        (tarred({"a.txt": "1 2\n" * 10**5}), "unpack it first"),
        (zipped({"a.txt": "1 2\n"}, zipfile.ZIP_BZIP2), "Deflate"),
        (zipped({"a.txt": "1 2\n"})[:-30], "damaged"),
        (zipped({"a.txt": "1 2\n"}, zipfile.ZIP_STORED).replace(b"1 2", b"1 3"), "damaged"),
        (tarred({"a.txt": "1 2\n" * 200}, "")[:700], "cut short"),
        (zipped({}), "no graph"),
        (zipped({"content.xml": ""}), ".xlsx"),
    ],
    ids=range(8),
)
def test_archives_that_are_refused(monkeypatch, refused, content, cause):
    monkeypatch.setattr(limits, "ANY_RATIO_BYTES", 20_000)
    refused(content, None, cause)


@pytest.mark.parametrize(
    ("inner", "cause"),
    [(zipped({"a": "1 2\n"}), "archive in an archive"), (gzip.compress(b"\n" * 10**6), "limit")],
    ids=["archive", "packed"],
)
def test_nesting_gets_round_no_limit(monkeypatch, saved, inner, cause):
    monkeypatch.setattr(limits, "ANY_RATIO_BYTES", 1000)
    with pytest.raises(lg.FormatError, match=cause):
        lg.read(saved(zipped({"inner": inner})))


def test_damage_hides_no_member(refused):
    members = COLLECTIONS["Graphalytics"]
    refused(b"g.properteis".join(zipped(members).rsplit(b"g.properties", 1)), None, "damaged")
    refused(tarred(members, "").replace(b"g.properties", b"g.properteiz"), None, "damaged")


def test_links_in_an_archive_are_not_followed(saved, refused):
    sink, link = io.BytesIO(), tarfile.TarInfo("g.txt")
    link.type, link.linkname = tarfile.SYMTYPE, str(saved("1 2\n", "outside.txt"))
    with tarfile.open(fileobj=sink, mode="w") as archive:
        archive.addfile(link)
    refused(sink.getvalue(), None, "no graph")


def workbook(**sheets):
    book, sink = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(sink)
    return sink.getvalue()


ROADS = [["From", "To", "Id", "km"], ["a,b", "c", 7, 1.234], ["c", "d", 8, 2]]


@pytest.mark.parametrize(
    ("sheets", "picture"),
    [
        ({"one": ROADS}, "a,b>c:1.234 c>d:2"),
        ({"one": [["Roads"], [], *([None, None, *row] for row in ROADS)]}, "a,b>c:1.234 c>d:2"),
        ({"towns": [["name"], ["c"]], "roads": ROADS}, "a,b>c:1.234 c>d:2"),
        ({"Nodes": [[1], [2]], "Edges": [[12345678901, 2]]}, "12345678901>2"),
        ({"one": [[None, "a", "b"], ["a", 0, 4], ["b", None, 0]]}, "a>b:4"),
    ],
)
def test_workbooks(arcs, sheets, picture):
    assert arcs(workbook(**sheets), "book.xlsx") == drawn(picture)


def test_a_choice_of_sheets(saved, refused):
    path = saved(workbook(old=[[1, 2]], new=[[3, 4]]))
    found, warning = complaint(lambda: lg.read(path))
    others = [arcs_of(lg.read(path, **options)) for options in advised_options(warning)]
    assert [found, *others] == [drawn("1>2"), drawn("1>2"), drawn("3>4")]
    assert lg.read(path, sheet=3).labels == [3, 4]
    refused(path.read_bytes(), None, "'old', 'new'", sheet="newest")
    refused("1 2\n", None, "no sheets", sheet="new")


def test_workbooks_that_are_refused(refused):
    refused(workbook(one=[*ROADS, [], ["d", "e", 9, "far"]]), 5, "'far'")
    refused(workbook(), None, "empty")
    refused(b"\xd0\xcf\x11\xe0" + bytes(600), None, "damaged")
    parts, sheet = unzipped(workbook(one=ROADS)), "xl/worksheets/sheet2.xml"
    refused(zipped(parts | {sheet: parts[sheet].replace(b'"D3"', b'"XFD999999"')}), None, "limit")
    entity = b'<!DOCTYPE a [<!ENTITY b "c">]>'
    refused(zipped(parts | {sheet: entity + parts[sheet]}), None, "entities")


def test_a_time_in_a_workbook(arcs, refused):
    rows = [["from", "to", "duration"], ["a", "b", timedelta(hours=25)], ["b", "c", time(0, 5)]]
    assert arcs(workbook(one=rows)) == drawn("a>b:90000 b>c:300")
    parts, sheet = unzipped(workbook(one=rows)), "xl/worksheets/sheet2.xml"
    endless = re.sub(rb"<v>1\.04\d+", b"<v>1e300", parts[sheet])
    refused(zipped(parts | {sheet: endless}), None, "out of range")


def test_the_copies_of_a_shared_string_count(monkeypatch, refused):
    monkeypatch.setattr(limits, "ANY_RATIO_BYTES", 1000)
    cells = '<row><c t="s"><v>0</v></c></row>' * 1000
    strings = f"<si><t>{'x' * 30_000}</t></si>"
    parts = {"xl/worksheets/sheet2.xml": cells, "xl/sharedStrings.xml": strings}
    refused(zipped(unzipped(workbook(one=ROADS)) | parts), None, "limit")


def test_parquet_of_others_and_for_others(tmp_path, refused):
    path = tmp_path / "g.parquet"
    columns = {"key": [0, 0], "u": ["a", "b"], "v": ["b", "c"], "tags": [[1], []], "km": [1.5, 2]}
    for write in (pd.DataFrame(columns, [7, 3]).to_parquet, pl.DataFrame(columns).write_parquet):
        write(path)
        assert arcs_of(lg.read(path)) == drawn("a>b:1.5 b>c:2")
    assert arcs_of(lg.read(path, columns=("v", "u"), weight=False)) == drawn("b>a c>b")
    lg.write(lg.read(path, directed=False), path)
    assert pd.read_parquet(path).values.tolist() == [["a", "b", 1.5], ["b", "c", 2]]
    refused(path.read_bytes()[:-9], None, "cut short")
    refused("1 2\n", None, "not in the format parquet", format="parquet")
    assert lg.read(io.BytesIO(b"PAR1 PAR2 3\n")).labels == ["PAR1", "PAR2"]


SALES = pd.DataFrame({"buyer": [10, 10], "seller": [20, 20], "amount": [2, 3]})


@pytest.mark.parametrize(
    ("frame", "picture"),
    [
        (SALES.groupby(["buyer", "seller"]).sum(), "10>20:5"),
        (SALES.set_index("buyer"), "10>20:2"),
        (SALES.set_axis([9, 4])[["buyer", "seller"]], "10>20"),
        (pd.DataFrame({"next": [1, 2]}, pd.RangeIndex(2, name="stop")), "0>1 1>2"),
    ],
)
def test_the_index_of_pandas_in_parquet(arcs, frame, picture):
    assert arcs(frame.to_parquet()) == arcs_of(lg.Graph.from_table(frame)) == drawn(picture)
    assert arcs_of(lg.Graph.from_table(pa.Table.from_pandas(frame))) == drawn(picture)


def test_types_that_python_lacks(tmp_path):
    ids = pa.array([Decimal(10**30), Decimal(2)], pa.decimal128(38, 0))
    far = pa.array([3_000_000] * 2, pa.int32()).cast(pa.date32())
    unused = {
        "until": far,
        "seen": pa.array([2**62] * 2).cast(pa.timestamp("us")),
        "days": pa.ListArray.from_arrays([0, 1, 2], far),
    }
    table = pa.table({"from": ids, "to": ids[::-1], "km": [4, 5], **unused})
    pq.write_table(table, tmp_path / "g")
    for G in (lg.read(tmp_path / "g"), *map(lg.Graph.from_table, (table, pl.from_arrow(table)))):
        assert arcs_of(G) == {(10**30, 2): 4, (2, 10**30): 5}
        assert list(map(type, G.labels)) == [int, int]
    with pytest.raises(lg.FormatError, match="'until' cannot be read"):
        lg.read(tmp_path / "g", columns=("until", "to"))


def test_parquet_keeps_to_the_limit(monkeypatch, refused):
    monkeypatch.setattr(limits, "ANY_RATIO_BYTES", 1000)
    refused(pd.DataFrame({"u": [1] * 10**5, "v": 2}).to_parquet(), None, "limit")


def npz(*unnamed, **arrays):
    sink = io.BytesIO()
    np.savez(sink, *unnamed, **arrays)
    return sink.getvalue()


DENSE = np.array([[0, 5, 0, 0], [0, 0, 7, 0], [0, 0, 0, 2], [0, 0, 0, 0]])
CSR = {"format": "csr", "shape": (2, 2), "data": [0], "indices": [1], "indptr": [0, 1, 1]}


@pytest.mark.parametrize(
    "make",
    [
        sp.csr_array,
        sp.csc_matrix,
        sp.coo_array,
        sp.dia_array,
        lambda A: sp.bsr_array(A, None, None, False, blocksize=(2, 2)),
    ],
)
def test_npz_of_scipy_and_for_scipy(tmp_path, make):
    path = tmp_path / "g.npz"
    sp.save_npz(path, make(DENSE))
    G = lg.read(path)
    assert arcs_of(G) == drawn("0>1:5 1>2:7 2>3:2")
    lg.write(lg.Graph(G, labels=list("abcd")), path)
    assert np.array_equal(sp.load_npz(path).toarray(), DENSE)


def test_other_npz(arcs):
    assert arcs(npz(**CSR)) == drawn("0>1:0")
    assert arcs(npz(DENSE)) == drawn("0>1:5 1>2:7 2>3:2")
    learning = {f"adj_{name}": CSR[name] for name in ("shape", "data", "indices", "indptr")}
    assert arcs(npz(**learning, attr_shape=(2, 9), names=np.array({}))) == drawn("0>1:0")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"data": np.array([{}])}, "pickled"),
        ({"data": [1j]}, "real numbers"),
        ({"data": [np.nan]}, "0 -> 1 has the weight NaN"),
        ({"shape": (2, 3)}, "square"),
        ({"shape": (10**9, 10**9)}, "limit"),
        ({"indices": [7]}, "no sparse matrix"),
        ({"indptr": [0, 9, 0]}, "no sparse matrix"),
        ({"format": "lil"}, "no sparse matrix"),
    ],
)
def test_npz_that_is_refused(refused, changes, cause):
    refused(npz(**CSR | changes), None, cause)


def test_an_array_whose_header_lies(refused):
    parts = unzipped(npz(**CSR))
    parts["data.npy"] = parts["data.npy"].replace(b"(1,), }" + b" " * 12, b"(%d,), }" % 10**12)
    refused(zipped(parts), None, "as long as its header")
