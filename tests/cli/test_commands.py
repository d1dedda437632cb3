"""What each command prints."""

import csv
from pathlib import Path

import networkx as nx
import pytest

import lagraph_fib as lg
from lagraph_fib.cli import main, paths

# A triangle with a tail, and an edge apart.
KITE = [("a", "b", 1), ("b", "c", 2), ("a", "c", 5), ("c", "d", 1), ("x", "y", 7)]
KITE_FILE = "".join(f"{u},{v},{w}\n" for u, v, w in KITE)


@pytest.fixture
def run(tmp_path, capsys):
    """Runs a command on a file or on content; gives the lines printed, and keeps the summary."""

    def command(words, content=KITE_FILE):
        path = content if isinstance(content, Path) else tmp_path / "graph.txt"
        if path is not content:
            path.write_text(content)
        name, *options = words.split()
        status = main([name, str(path), *options])
        out, command.summary = capsys.readouterr()
        assert status == 0, command.summary
        assert "named=" not in command.summary  # vertices go to the library by index
        return out.splitlines()

    return command


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "printed"),
    [
        ("sssp -s a", "vertex,distance a,0 b,1 c,3 d,4"),
        ("sssp -s b --parents", "vertex,distance,parent b,0,b c,2,b d,3,c"),
        ("sssp -s b --unweighted --undirected", "vertex,distance a,1 b,0 c,1 d,2"),
        ("apsp -s c -s b", "from,to,distance c,c,0 c,d,1 b,b,0 b,c,2 b,d,3"),
        ("floyd-warshall -s b --parents", "from,to,distance,parent b,b,0,b b,c,2,b b,d,3,c"),
        ("bfs -s a", "vertex,level a,0 b,1 c,1 d,2"),
        ("bfs -s a --max-level 1 --parents", "vertex,level,parent a,0,a b,1,a c,1,a"),
        ("bfs -s a -t d --parents", "vertex,level,parent a,0,a c,1,a d,2,c"),
        ("bfs -s a -t d --max-level 1", "vertex,level"),
        ("bfs -s x -s b --max-level 1", "source,vertex,level x,x,0 x,y,1 b,b,0 b,c,1"),
        ("dfs -s b", "vertex,preorder,postorder,parent b,0,2,b c,1,1,b d,2,0,c"),
        ("mst --undirected", "from,to,weight a,b,1 b,c,2 c,d,1 x,y,7"),
        ("prim --undirected", "from,to,weight a,b,1 b,c,2 c,d,1 x,y,7"),
        ("components", "vertex,component a,a b,a c,a d,a x,x y,x"),
        ("scc", "vertex,component a,a b,b c,c d,d x,x y,y"),
        ("triangles --undirected", "triangles 1"),
        ("triangles --undirected --list", "a,b,c a,b,c"),
        ("truss --undirected -k 3", "from,to,triangles a,b,1 a,c,1 b,c,1"),
        ("cores --undirected", "vertex,core a,2 b,2 c,2 d,1 x,1 y,1"),
        ("louvain --undirected --resolution 0.5", "vertex,community a,a b,a c,a d,a x,x y,x"),
        ("cdlp --max-iter 1", "vertex,community a,b b,a c,a d,c x,y y,x"),
        ("route -s a -t d", "route,vertex,distance 1,a,0 1,b,1 1,c,3 1,d,4"),
        ("route -s a -t c -k 5", "route,vertex,distance 1,a,0 1,b,1 1,c,3 2,a,0 2,c,5"),
        ("route -s a -t a", "route,vertex,distance 1,a,0"),
        ("route -s a -t x", "route,vertex,distance"),
        ("route -s a -t c --disjoint edge", "route,vertex,distance 1,a,0 1,b,1 1,c,3 2,a,0 2,c,5"),
        ("route -s a -t d --disjoint vertex", "route,vertex,distance"),
        ("max-flow -s a -t c", "from,to,flow a,b,1 a,c,5 b,c,1"),
        ("min-cut -s a -t c", "from,to,capacity a,b,1 a,c,5"),
        ("min-cost-flow --supply a 2 --supply c -2", "from,to,flow a,b,2.0 b,c,2.0"),
        ("branching", "from,to,weight a,b,1 a,c,5 c,d,1 x,y,7"),
        ("diameter", "diameter 7"),
        ("diameter --undirected --unweighted", "diameter 2"),
        ("eccentricity", "vertex,eccentricity a,4 b,3 c,1 d,0 x,7 y,0"),
        ("centrality --method degree", "vertex,degree a,2 b,2 c,3 d,1 x,1 y,1"),
        ("cores --undirected -k 2", "from,to a,b a,c b,c"),
        ("truss --undirected --numbers", "from,to,truss a,b,3 a,c,3 b,c,3 c,d,2 x,y,2"),
        ("coloring --undirected", "vertex,color a,1 b,2 c,0 d,1 x,0 y,1"),
        ("matching --bipartite", "from,to a,b b,c c,d x,y"),
        ("leiden --undirected --resolution 0.5", "vertex,community a,a b,a c,a d,a x,x y,x"),
        ("mcl --undirected --unweighted", "vertex,community a,a b,a c,a d,a x,x y,x"),
        ("edge-betweenness -s b", "from,to,betweenness a,b,0.0 a,c,0.0 b,c,2.0 c,d,1.0 x,y,0.0"),
    ],
)
def test_output(run, words, printed):
    assert run(words) == printed.split()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "dijkstra", "delta-stepping", "bellman_ford"])
@pytest.mark.parametrize(
    ("options", "rows"),
    [
        ("-s a -s c -s a", "a,0 b,1 c,0 d,1"),
        ("-s a --target c", "a,0 b,1 c,3"),
        ("-s a --target x", ""),
        ("-s a --cutoff 3.5", "a,0 b,1 c,3"),
        ("-s a --target d --cutoff 3", ""),
    ],
)
def test_every_method_takes_every_option(run, method, options, rows):
    assert run(f"sssp {options} --method {method}")[1:] == rows.split()
    assert ("no path" in run.summary) == (not rows)


def test_a_target_past_negative_weights(run):
    assert run("sssp -s 1 -t 3 --cutoff 2", "1 2 5\n2 3 -4\n1 3 2\n")[1:] == ["1,0", "2,5", "3,1"]


def test_all_pairs_are_printed_in_blocks(run, monkeypatch):
    whole = run("apsp --undirected --parents")
    monkeypatch.setattr(paths, "_PAIRS_A_BLOCK", 25)
    assert run("apsp --undirected --parents") == whole
    assert len(whole) == 1 + 4 * 4 + 2 * 2


@pytest.mark.parametrize(
    ("words", "oracle"),
    [
        ("betweenness --normalized", lambda g: nx.betweenness_centrality(g, weight="weight")),
        ("betweenness --normalized --unweighted", nx.betweenness_centrality),
        ("closeness", lambda g: nx.closeness_centrality(g, distance="weight")),
        ("pagerank", lambda g: nx.pagerank(g, weight=None, tol=1e-8)),
        ("pagerank --weighted -s a --damping .5", lambda g: nx.pagerank(g, 0.5, {"a": 1})),
        ("clustering", nx.clustering),
        ("clustering --squares", nx.square_clustering),
        ("centrality", lambda g: nx.pagerank(g, weight=None, tol=1e-8)),
        ("centrality --method closeness --unweighted", nx.closeness_centrality),
        ("centrality --method betweenness --normalized --unweighted", nx.betweenness_centrality),
        ("centrality --method harmonic", lambda g: nx.harmonic_centrality(g, distance="weight")),
        ("centrality --method katz", nx.katz_centrality),
        (
            "katz --alpha .2 --beta 3 --no-normalized",
            lambda g: nx.katz_centrality(g, 0.2, 3, normalized=False),
        ),
        ("eigenvector --tol 1e-9", lambda g: nx.eigenvector_centrality(g, tol=1e-9)),
    ],
)
def test_scores(run, words, oracle):
    graph = nx.Graph()
    graph.add_weighted_edges_from(KITE)
    scores = {name: float(score) for name, score in csv.reader(run(f"{words} --undirected")[1:])}
    assert scores == pytest.approx(oracle(graph), abs=1e-5)


def test_scores_with_other_rows(run):
    graph = nx.Graph(edge[:2] for edge in KITE)
    _, *rows = csv.reader(run("jaccard --undirected"))
    assert [(u, v, float(s)) for u, v, s in rows] == list(
        nx.jaccard_coefficient(graph, graph.edges)
    )
    _, *rows = csv.reader(run("rich-club --undirected"))
    assert {int(k): float(s) for k, s in rows} == nx.rich_club_coefficient(graph, False)
    _, *rows = csv.reader(run("hits"))
    for column, scores in enumerate(nx.hits(nx.DiGraph(edge[:2] for edge in KITE)), 1):
        assert {row[0]: float(row[column]) for row in rows} == pytest.approx(scores, abs=1e-6)
    _, *rows = csv.reader(run("centrality --method triangle --undirected"))
    assert [float(score) for _, score in rows] == [1, 1, 1, 1, 0, 0]
    _, *rows = csv.reader(run("matching --undirected"))
    assert nx.is_maximal_matching(graph, set(map(tuple, rows)))


@pytest.mark.parametrize(("options", "rows"), [("", "a,b,1 b,c,2"), ("--maximize", "a,b,1 a,c,5")])
def test_arborescence(run, options, rows):
    assert run(f"arborescence --root a {options}", "a,b,1\nb,c,2\na,c,5\n")[1:] == rows.split()


@pytest.mark.parametrize(
    ("words", "content", "rows"),
    [
        ("max-flow", "p max 3 3\nn 1 s\nn 3 t\na 1 2 4\na 2 3 1\na 2 3 2\n", "1,2,3 2,3,3"),
        ("min-cut", "p max 3 2\nn 1 s\nn 3 t\na 1 2 4\na 2 3 1\n", "2,3,1"),
        ("max-flow -s a -t b", "a,b,2\na,b,3\n", "a,b,5"),
        ("mincost", "p min 2 2\nn 1 3\nn 2 -3\na 1 2 0 9 1\na 1 2 1 9 5\n", "1,2,2 1,2,1"),
        ("mincost", "p min 2 1\na 1 2 0 9 1\n", ""),
        (
            "mincost --capacity tons --cost price --supply a 3 --supply c -3",
            "from,to,tons,price\na,b,2,1\nb,c,9,0\na,c,9,4\n",
            "a,b,2 a,c,1 b,c,2",
        ),
    ],
)
def test_flows(run, words, content, rows):
    assert run(words, content)[1:] == rows.split()


def test_path_queries(run, tmp_path):
    edges = "p a q\nq a r\nr b s\ns b t\n"
    (tmp_path / "rules").write_text("T -> a T b\nT -> a b\n")
    assert run("query --pattern a+(b)", edges) == ["from,to", "p,s", "q,s"]
    assert run("query --pattern a+ -s q", edges) == ["from,to", "q,r"]
    assert run("query --pattern b --columns 3 2 1 -s t", edges) == ["from,to", "t,s"]
    assert run(f"cfpq --grammar-file {tmp_path / 'rules'} --start T", edges)[1:] == ["p,t", "q,s"]


def test_a_directed_file_that_lists_each_edge_both_ways(run):
    both = "# Directed graph\n" + "".join(f"{u} {v}\n" for u in "abc" for v in "abc" if u != v)
    assert run("truss", both) == ["from,to,triangles", "a,b,1", "a,c,1", "b,c,1"]
    assert len(run("mst", both)) == 3


@pytest.mark.parametrize("suffix", ["graphml", "parquet", "npz"])
def test_commands_read_what_convert_writes(run, tmp_path, suffix):
    path = tmp_path / f"kite.{suffix}"
    run(f"convert {path}")
    assert run("route -s a -t d", path) == run("route -s a -t d")


@pytest.mark.parametrize("method", ["greedy", "luby"])
def test_independent_set(run, method):
    members = set(run(f"mis --undirected --method {method} --seed 1")[1:])
    graph = nx.Graph(edge[:2] for edge in KITE)
    assert nx.is_dominating_set(graph, members)
    assert not graph.subgraph(members).edges


@pytest.mark.parametrize(
    ("content", "options", "rows"),
    [
        ("2\n4 1\n2 9\n", "", "1,2,1 2,1,2"),
        ("2\n4 1\n2 9\n", "--maximize", "1,1,4 2,2,9"),
        ("2\n1 2 1\n2 1 2\n2 2 0\n", "", "1,2,1 2,1,2"),
        ("%%MatrixMarket matrix array real general\n1 3\n5\n-2\n7\n", "", "1,2,-2.0"),
        ("who,job,cost\nann,mop,4\nann,cook,1\nbob,cook,2\n", "", "ann,mop,4 bob,cook,2"),
        ("4,1,9,9\n2,9,9,9\n", "--format grid", "1,2,1 2,1,2"),
        (";mop;cook\nann;4;1,5\nbob;;2\n", "--format grid", "ann,mop,4.0 bob,cook,2.0"),
        ("mop cook\nann 4 1\nbob 2 9\n", "--format grid", "ann,cook,1 bob,mop,2"),
        ("7 7 1\n7 8 2\n9 7 2\n9 8 9\n", "", "7,8,2 9,7,2"),
    ],
)
def test_assignment(run, content, options, rows):
    assert run(f"assignment {options}", content) == ["row,column,cost", *rows.split()]


def test_info(run):
    facts = dict(csv.reader(run("info", "p sp 4 3\na 1 2 5\na 2 1 5\na 3 3 -1\n")))
    assert facts == {
        "property": "value",
        "vertices": "4",
        "edges": "2",
        "directed": "false",
        "self_loops": "1",
        "isolated_vertices": "1",
        "max_out_degree": "1",
        "max_in_degree": "1",
        "weights": "INT64",
        "min_weight": "-1",
        "max_weight": "5",
    }


def test_convert(run, tmp_path):
    assert run(f"convert {tmp_path / 'kite.mtx.gz'} --undirected") == []
    G = lg.read(tmp_path / "kite.mtx.gz")
    assert (G.labels, G.directed, G.A.nvals) == (list("abcdxy"), False, 10)


@pytest.mark.slow
@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.parametrize(
    "command",
    [
        "apsp",
        "mst",
        "mis",
        "betweenness",
        "closeness",
        "pagerank",
        "components",
        "clustering",
        "truss",
        "cores",
        "louvain",
        "leiden",
        "mcl",
        "coloring",
        "harmonic",
        "eccentricity",
        "katz",
        "hits",
        "branching",
        "matching",
        "jaccard",
        "rich-club",
    ],
)
def test_graphs_without_edges(run, command, n):
    lists_edges = command in ("mst", "truss", "branching", "matching", "jaccard", "rich-club")
    assert len(run(command, f"p sp {n} 0\n")) == 1 + (0 if lists_edges else n)


def test_the_example_town(run):
    town = Path(__file__).parents[2] / "examples" / "town.gr"
    assert " ".join(run("sssp --source 1 --target 12", town)[1:]) == (
        "1,0 2,240 6,420 7,550 11,930 12,1470"
    )


@pytest.mark.parametrize(
    ("words", "name", "rows", "total"),
    [
        ("sssp --source 1", "road/rome99.gr", 3353, 116006476),
        ("sssp --source 0", "road/nanjing.txt.gz", 146839, 6303014551.827),
        ("mst --undirected", "miles/miles-100-d10.tsv", 99, 14467),
        ("assignment", "assignment/assign100.txt", 100, 305),
        ("assignment", "assignment/assign500.txt", 500, 991),
        ("triangles", "formats/hep-th.graph", 1, 13302),
    ],
)
def test_public_answers(run, data, words, name, rows, total):
    values = [float(row[-1]) for row in csv.reader(run(words, data / name)[1:])]
    assert (len(values), sum(values)) == (rows, pytest.approx(total, rel=1e-12))


@pytest.mark.parametrize(
    ("words", "name", "said"),
    [
        ("max-flow", "flow/boost-max_flow6.max", "a flow of 112 "),
        ("min-cut", "flow/boost-max_flow6.max", "capacity 112\n"),
        ("min-cost-flow", "flow/netgen_8_08a.min", "total cost 142274536\n"),
        ("route -s 1 -t 20", "road/SiouxFalls_net.tntp", "of length 22"),
    ],
)
def test_public_summaries(run, data, words, name, said):
    run(words, data / name)
    assert said in run.summary


@pytest.mark.parametrize(
    ("words", "printed", "summary"),
    [
        ("sssp -s a --avoid b", "a,0 c,5 d,6", "reached 3 of 5 vertices"),
        ("bellman-ford -s a --avoid-edge b c", "a,0 b,1 c,5 d,6", "at distance 6"),
        ("sssp -s a -t c --semiring max-min", f"a,{2**63 - 1} c,5", "1 edge and width 5"),
        ("sssp -s a --semiring max_min --cutoff 2", f"a,{2**63 - 1} c,5", "c, with width 5"),
        ("route -s a -t c --semiring min_max", f"1,a,{-(2**63)} 1,b,1 1,c,2", "heaviest edge 2"),
        ("route -s a -t d -k 2 --avoid b", "1,a,0 1,c,5 1,d,6", "1 route of length 6"),
        ("route -s a -t d --avoid d", "", "no path leads to d"),
        ("route -s c -t a --undirected --avoid-edge a b", "1,c,0 1,a,5", "length 5"),
        ("apsp --avoid b --avoid c --avoid d --avoid y", "a,a,0 x,x,0", "2 of 4 pairs"),
        ("bfs -s a --avoid c", "a,0 b,1", "reached 2 of 5"),
        ("bfs -s a -t d --avoid-edge a c", "a,0 b,1 c,2 d,3", "3 edges"),
        ("mst --undirected --avoid b", "a,c,5 c,d,1 x,y,7", "3 edges in 2 trees"),
        ("mis --undirected --avoid a --avoid c --avoid y", "b d x", "3 of 3 vertices"),
        ("components --avoid c", "a,a b,a d,d x,x y,x", "3 components"),
        ("betweenness --avoid b", "a,0.0 c,1.0 d,0.0 x,0.0 y,0.0", "1, at c"),
    ],
)
def test_semirings_and_what_to_avoid(run, words, printed, summary):
    assert run(words)[1:] == printed.split()
    assert summary in run.summary


def test_the_most_reliable_route(run):
    lines = run("route -s a -t c --semiring max_times", "a,b,0.25\na,b,0.5\nb,c,0.5\na,c,0.125\n")
    assert lines[1:] == ["1,a,1.0", "1,b,0.5", "1,c,0.25"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sssp -s a --avoid a", "a is given to both --source and --avoid"),
        ("sssp -s a --avoid q", "there is no vertex 'q'"),
        ("sssp -s a --avoid-edge b a", "lacks the edge b -> a"),
        ("sssp -s a --semiring max_times", "weights from 0 to 1"),
        ("bellman-ford -s a --semiring max_min", "takes no --semiring max_min"),
        ("route -s a -t d -k 2 --semiring min_max", "-k adds lengths up"),
    ],
)
def test_refused_semirings_and_masks(tmp_path, capsys, words, message):
    (path := tmp_path / "graph.txt").write_text(KITE_FILE)
    name, *options = words.split()
    assert main([name, str(path), *options]) != 0
    assert message in capsys.readouterr().err
