"""Zones, kept columns, a file of vertices, and several scores at once."""

from pathlib import Path

import networkx as nx
import pytest

from lagraph_fib.cli import main

FILES = {
    # From 1 to 3 it is 0 through the zone 2, and else 900.
    "net.tntp": "<NUMBER OF NODES> 5\n<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 5\n"
    "1 4 9 0;\n4 2 9 0;\n2 5 9 0;\n4 5 9 900;\n5 3 9 0;\n",
    "ties.csv": "from,to,weight,ref\n1,2,5,007\n2,3,1,x\n3,4,1,y\n",
    "nodes.csv": "Id,Label,age\n1,Al,30\n2,Bo,\n3,Cy,9\n4,Di,1\n9,Zed,2\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives the lines printed, and what went to standard error."""
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        Path(name).write_text(content)

    def command(words, status=0):
        try:
            found = main([*words.split(), "-q"])
        except SystemExit as stop:
            found = stop.code
        out, err = capsys.readouterr()
        assert found == status, err
        return out.splitlines(), err

    return command


@pytest.mark.parametrize(
    ("words", "line"),
    [
        ("sssp -s 1", "3,"),
        ("dijkstra -s 1 -t 3 --parents --avoid-edge 4 2", None),
        ("route -s 1 -t 3", "1,3,"),
        ("route -s 1 -t 3 -k 2", "1,3,"),
        ("apsp", "1,3,"),
        ("table -s 1 -t 3", "1,3,"),
    ],
)
def test_paths_keep_out_of_zones(run, words, line):
    command, _, flags = words.partition(" ")
    for flag, length in (("", 900), ("--through-zones", 0)):
        lines, err = run(f"{command} net.tntp {flags} {flag}")
        assert (f"{line}{length}" if line else "3,900,5") in lines
        assert not err


@pytest.mark.parametrize(
    "words", ["bellman-ford -s 1", "bfs -s 1", "centrality", "maxflow -s 1 -t 3 --weight 3"]
)
def test_a_command_that_passes_through_zones_says_so(run, words):
    command, _, flags = words.partition(" ")
    lines, err = run(f"{command} net.tntp {flags}")
    assert "passes through the file's 3 zones" in err
    assert run(f"{command} net.tntp {flags} --through-zones") == (lines, "")


def test_info_counts_the_zones(run):
    assert "zones,3" in run("info net.tntp")[0]


@pytest.mark.parametrize("methods", ["degree,hits,katz", "degree --method HITS,katz,degree"])
def test_several_methods_give_one_table(run, methods):
    alone = [
        run(f"centrality ties.csv --method {m}")[0] for m in ("degree", "hits", "katz --beta 2")
    ]
    joined = [
        ",".join([a, *b.split(",")[1:], *c.split(",")[1:]]) for a, b, c in zip(*alone, strict=True)
    ]
    assert run(f"centrality ties.csv --method {methods} --beta 2")[0] == joined
    assert joined[0] == "vertex,degree,hub,authority,katz"


def test_a_sample_is_the_same_in_both_commands(run):
    sampled = run("betweenness ties.csv --sample 2 --seed 1")
    assert sampled == run("centrality ties.csv --method betweenness --sample 2 --seed 1")
    assert sampled != run("betweenness ties.csv")


def test_convert_keeps_columns_and_vertices(run):
    assert run("convert ties.csv --keep ref")[0][:2] == ["from,to,weight,ref", "1,2,5,007"]
    run("convert ties.csv g.graphml --vertices nodes.csv --names Label --keep")
    graph = nx.read_graphml("g.graphml")
    assert (graph.nodes["Zed"]["age"], graph["Al"]["Bo"]) == (2, {"weight": 5, "ref": "007"})
    assert "cannot hold the data of the vertices" in run("convert ties.csv --vertices nodes.csv")[1]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("centrality ties.csv --method degree,pagernk", "invalid choice: 'pagernk'"),
        ("centrality ties.csv --method degree,hits --sample 2", "takes no --sample"),
        ("betweenness ties.csv --seed 1", "give --sample too"),
        ("betweenness ties.csv --sample 2 --edges", "leave out --edges"),
        ("convert ties.csv g.mtx --keep", "has no place for --keep"),
        ("convert ties.csv --keep reff", "no column 'reff'"),
        ("convert ties.csv nodes.csv --vertices nodes.csv", "is the input"),
        ("info - --vertices -", "only one of the files"),
        ("matching ties.csv --bipartite --vertices nodes.csv", "leave out --vertices"),
    ],
)
def test_bad_requests_are_refused(run, words, cause):
    assert cause in run(words, 2)[1]
