"""The command table, and the lists of vertices that it reads."""

import gzip
import io
from pathlib import Path

import openpyxl
import pytest

from lagraph_fib.cli import main, tables

pytestmark = pytest.mark.slow

GRAPHS = {
    "kite": "from,to,km\na,b,1\nb,c,2\na,c,5\nc,d,1\nx,y,7\n",
    "ids": "10 20 1\n20 40 2\n40 90 4\n",
    "range": "p sp 3 2\na 1 2 5\na 2 3 6\n",
    "places": 'from,to,km\nZürich,"Bern, BE",5\n"Bern, BE",New York,-1.5\nNew York,=Thun,2\n',
    "codes": "from,to,km\n007,7,1\n7,NA,2\nNA,#x,4\n",
    "flow": "from,to,km\nsource,a,1\na,target,2\n",
    "huge": f"1 2 {2**60 + 1}\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the command with these files; gives the lines below the header, and keeps the rest."""
    monkeypatch.chdir(tmp_path)

    def command(graph, words, status=0, **files):
        for name, content in (files | {"graph": GRAPHS[graph]}).items():
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        found = main(["table", "graph", *words.split()])
        out, command.said = capsys.readouterr()
        assert found == status, command.said
        header, *rows = out.splitlines() or [None]
        assert header == (None if status else "from,to,distance")
        return rows

    return command


@pytest.mark.parametrize("method", ["auto", "search", "hierarchy"])
@pytest.mark.parametrize(
    ("words", "rows", "summary"),
    [
        ("--sources s --targets t", "c,d,1 c,d,1 a,d,4 a,b,1 a,d,4 c,d,1 c,d,1", "7 of 9 pairs"),
        ("--sources s --targets t --cutoff 1", "c,d,1 c,d,1 a,b,1 c,d,1 c,d,1", "path within 1"),
        ("--sources s -t a", "a,a,0", "1 of 3 pairs"),
        ("-s x -s c -s x", "x,x,0 x,y,7 c,c,0 c,d,1 x,x,0 x,y,7", "6 of 18 pairs"),
        ("-s x -t a", "", "0 of 1 pair has"),
        ("--pairs p", "a,d,4 d,a, x,y,7 a,d,4 b,b,0", "4 of 5 pairs"),
        ("--pairs p --cutoff 4", "a,d,4 d,a, x,y, a,d,4 b,b,0", "3 of 5 pairs"),
        ("--pairs p --undirected --unweighted", "a,d,2 d,a,2 x,y,1 a,d,2 b,b,0", "5 of 5"),
    ],
)
def test_order_and_repeats_are_kept(run, monkeypatch, method, words, rows, summary):
    monkeypatch.setattr(tables, "_CELLS_A_BLOCK", 7)
    files = {"s": "c\na\nc\n", "t": "d\nb\nd\n", "p": "a,d\nd,a\nx,y\na,d\nb,b\n"}
    assert run("kite", f"{words} --method {method}", **files) == rows.split()
    assert summary in run.said


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("20\n10", ""),
        ("\ufeff20\r\n\r\n 10 \r\n", ""),
        ("20\n10\n".encode("utf-16"), ""),
        (gzip.compress(b"20\n10\n", mtime=0), ""),
        ('# depots\n"20"\n10.0\n', ""),
        ("20,,\n10,,\n,,\n", ""),
        ("Node ID\n20\n10\n", ""),
        ("Depots of 2024\n\nvertex\n20\n10\n", ""),
        (",name\n0,20\n1,10\n", ""),
        ("id;node;x\n40;20;1,5\n90;10;\n", ""),
        ("target,source\n40,20\n90,10\n", ""),
        ("depot\n20\n10\n", "--list-columns depot"),
        ("id,Depot2\n40,20\n90,10\n", "--list-columns depot2"),
        ("id depot\n40 20\n90 10\n", "--list-columns 2"),
        ("40\t20\n90\t10\tnew\n", "--list-columns 2"),
    ],
)
def test_forms_of_a_list(run, content, options):
    assert run("ids", f"--sources s -t 90 -q {options}", s=content) == ["20,90,6", "10,90,7"]
    assert not run.said


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("a d\nb  c\n", ""),
        ("a\td\nb\tc\n", ""),
        ("sep=;\nu;v\na;d\nb;c\n", ""),
        ("node1,node2\na, d\nb, c\n", ""),
        ("Trips\ntrips,destination,origin\n5,d,a\n6,c,b\n", ""),
        (",from,to\n0,a,d\n1,b,c\n", ""),
        ("from,to,distance\na,d,\nb,c,9\n", ""),
        ("home,work\na,d\nb,c\n", "--list-columns home work"),
        ("d,1,a\nc,2,b\n", "--list-columns 3 1"),
    ],
)
def test_forms_of_pairs(run, content, options):
    assert run("kite", f"--pairs p -q {options}", p=content) == ["a,d,4", "b,c,2"]
    assert not run.said


def test_one_file_may_hold_both_lists(run):
    rows = run("kite", "--sources p --targets p --list-columns 1 2", p="a,d\nb,c\n")
    assert rows == ["a,d,4", "a,c,3", "b,d,3", "b,c,2"]


def test_an_unknown_header_above_numbers_gets_a_warning(run):
    assert run("range", "--sources s -t 3", s="depot\n1\n") == ["1,3,11"]
    assert "warning: s, line 1: 'depot' is taken for a header" in run.said


@pytest.mark.parametrize(
    ("graph", "content", "target", "rows"),
    [
        (
            "places",
            "Bern, BE\nNew York\n",
            "=Thun",
            ['"Bern, BE",\'=Thun,0.5', "New York,'=Thun,2.0"],
        ),
        (
            "places",
            '"Bern, BE"\n\'=Thun\n',
            "=Thun",
            ['"Bern, BE",\'=Thun,0.5', "'=Thun,'=Thun,0.0"],
        ),
        ("places", "Zu\u0308rich\n", "Zürich", ["Zürich,Zürich,0.0"]),
        ("codes", "007\n7\nNA\n", "NA", ["007,NA,3", "7,NA,2", "NA,NA,0"]),
        ("codes", "# tags\n#x\n7\n", "#x", ['"#x","#x",0', '7,"#x",6']),
        ("flow", "source\na\n", "target", ["source,target,3", "a,target,2"]),
    ],
)
def test_names_stay_as_they_are(run, graph, content, target, rows):
    assert run(graph, f"--sources s --target {target}", s=content) == rows


def test_a_header_that_is_also_a_vertex_can_be_named(run):
    assert run("flow", "--sources s -t a --list-columns source", s="source\na\n") == ["a,a,0"]


def test_whole_distances_stay_exact_beside_empty_ones(run):
    assert run("huge", "--pairs p", p="1 2\n2 1\n") == [f"1,2,{2**60 + 1}", "2,1,"]


def test_a_list_from_standard_input_or_a_workbook(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("10\n"))
    book = openpyxl.Workbook()
    for row in (["node"], [90], [20]):
        book.active.append(row)
    book.save("t.xlsx")
    assert run("ids", "--sources - --targets t.xlsx") == ["10,90,7", "10,20,1"]


@pytest.mark.parametrize(
    ("graph", "words", "content", "cause"),
    [
        ("kite", "", "", "give --sources FILE"),
        ("kite", "--targets f", "a", "give --sources FILE"),
        ("kite", "--pairs f --targets f", "a", "leave out --targets"),
        ("kite", "--pairs f -s a", "a", "leave out --source"),
        ("kite", "--sources f -s a", "a", "either --sources FILE or --source VERTEX"),
        ("kite", "-s a --targets f -t a", "a", "either --targets FILE or --target VERTEX"),
        ("kite", "--sources - --targets -", "", "only one of the files"),
        ("kite", "-s a --list-columns 1", "", "--list-columns is for"),
        ("kite", "--pairs f --list-columns 1", "a,b", "two columns with --pairs"),
        ("kite", "--sources f --list-columns 1 2 3", "a", "one column or two"),
        ("kite", "--sources f -o f", "a", "f is the input"),
        ("kite", "--sources absent", "", "absent: No such file"),
        ("kite", "--sources f", "", "f: there are no sources: the file is empty"),
        ("kite", "-s a --targets f", "# none\n\n", "f: there are no targets"),
        ("kite", "--pairs f", "from,to\n", "no pairs: the file holds only a header"),
        ("kite", "--sources f", '["a", "b"]', "JSON"),
        ("kite", "--sources f", "a\n\nq\nr\nq\n", "f, line 3: there is no vertex 'q'"),
        ("kite", "--sources f", "a\nq\nr\nq\n", "1 other name is unknown too"),
        ("kite", "--sources f", "West End\na\n", "if this line is a header"),
        ("kite", "--pairs f", "Gate 1,Gate 2\na,b\n", "line 1: there is no vertex 'Gate 1'"),
        ("kite", "--pairs f", "a,b\nc\n", "line 2: expected two vertices, but found 1 field"),
        ("kite", "--pairs f", "a,b\n,c\n", "line 2: a vertex's name is empty"),
        ("kite", "--pairs f", "a,b,1\n", "line 1: expected two vertices, but found 3 fields"),
        ("kite", "--pairs f", "vertex\na\n", "line 1: expected two vertices on each line"),
        ("kite", "--pairs f", "from,to,n\na,b,1\na,b,1,2\n", "line 3: expected 3 fields"),
        ("kite", "--sources f", "a,b\nc,d\n", "line 1: expected one vertex, but found 2 fields"),
        ("kite", "--sources f", "id,name\n1,a\n", "pick with --list-columns"),
        ("kite", "--sources f --list-columns town", "id,name\n1,a\n", "'id', 'name'"),
        ("kite", "--sources f --list-columns 3", "1,a\n", "from 1 to 2"),
        ("places", "--sources f", "New Yrok\n", "did you mean 'New York'"),
        ("places", "--sources f --undirected", "Zürich\n", "New York"),  # a negative cycle
        ("ids", "--sources f", "10\n#20\n#N/A\n", "line 3: there is no vertex '#N/A'"),
        ("ids", "--pairs f", "10,20\n#REF!,20\n", "line 2: there is no vertex '#REF!'"),
        ("ids", "--sources f", "1O\n20\n", "line 1: there is no vertex '1O'"),
        ("range", "--pairs f", "1 2\n0 1\n", "line 2: there is no vertex '0'; the vertices are"),
    ],
)
def test_bad_input_gets_one_line(run, graph, words, content, cause):
    run(graph, words, status=2, f=content)
    assert run.said.count("\n") == 1
    assert cause in run.said
