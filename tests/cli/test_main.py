"""The command line's manners: help, errors, streams and exit statuses."""

import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

import lagraph_fib as lg
from lagraph_fib.cli import main
from lagraph_fib.cli.commands import COMMANDS
from lagraph_fib.cli.parser import build_parser
from lagraph_fib.errors import Advice, warn

ROOT = Path(__file__).parents[2]
TOWN = str(ROOT / "examples" / "town.gr")
FILES = {
    "cities.csv": 'from,to,km\nZürich,"Bern, BE",5\n"Bern, BE",=Thun,-1\n',
    "gaps.txt": "10 20\n20 40\n40 90\n",
    "cycle.txt": "a b 1\nb c -2\nc b 1\n",
    "huge.txt": f"1 2 {2**62}\n2 3 {2**62}\n",
    "broken.gr": "p sp 2 1\na 1 2 x\n",
    "grid.csv": "worker,mop,cook,sew\nann,1,2,3\n",
    "free.csv": "ann,mop,-inf\n",
    "jobs.csv": "worker,job,cost\nann,paint,1\nbob,paint,2\ncy,sweep,3\ncy,cook,4\n",
}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        Path(name).write_text(content, encoding="utf-8")


def status_of(*words):
    try:
        return main(words)
    except SystemExit as stop:
        return stop.code


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "lagraph_fib", "sssp", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "lagraph-fib sssp roads.gr" in done.stdout
    imported = {line.split()[-1] for line in done.stderr.splitlines()}
    assert "lagraph_fib.cli" in imported
    assert not imported & {"numpy", "graphblas", "numba"}


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_each_command_has_help_a_valid_example_and_docs(capsys, command):
    assert status_of(command.name, "--help") == 0
    example = capsys.readouterr().out.splitlines()[-1].split()
    assert example[:2] == ["lagraph-fib", command.name]
    assert build_parser().parse_args(example[1:]).handler == command.handler
    manual = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    flags = [flags[-1] for flags, _ in command.options if flags[0].startswith("-")]
    assert [word for word in (command.name, *command.aliases, *flags) if word not in manual] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "COMMAND"),
        ("ssp gaps.txt", "try sssp"),
        ("sssp gaps.txt", "--source"),
        ("sssp gaps.txt -s 10 --cutoff far", "expected a number"),
        ("info absent.gr", "absent.gr: No such file"),
        ("info .", ".: "),
        ("info broken.gr", "broken.gr, line 2: 'x' is not a number"),
        ("info gaps.txt --format dot", "format must be"),
        ("info gaps.txt --output nowhere/out.csv", "nowhere"),
        ("info gaps.txt --output gaps.txt", "is the input"),
        ("info cities.csv --weight miles", "'from', 'to', 'km'"),
        ("convert gaps.txt out.dot", ".mtx"),
        ("sssp cities.csv -s zurich", "did you mean 'Zürich'"),
        ("sssp cities.csv -s Bern", "did you mean 'Bern, BE'"),
        ("sssp gaps.txt -s 39", "nearest are 10, 20, 40"),
        ("sssp gaps.txt -s 10 -t x", "from 10 to 90"),
        ("bfs huge.txt -s 0", "numbered 1 to 3"),
        ("dijkstra cities.csv -s Zürich", "Bern, BE -> =Thun weighs -1"),
        ("sssp cycle.txt -s a", "b -> c"),
        ("sssp huge.txt -s 1", "INT64"),
        ("mst gaps.txt", "add --undirected"),
        ("pagerank gaps.txt --max-iter 1", "--max-iter"),
        ("pagerank gaps.txt --damping 2", "damping"),
        ("dfs gaps.txt -s 10 -s 20", "single --source"),
        ("route gaps.txt -s 10 -t 90 -k 0", "at least 1"),
        ("route gaps.txt -s 10 -t 90 -k 3 --disjoint edge", "leave out -k"),
        ("max-flow gaps.txt", "needs --source and --target"),
        ("max-flow gaps.txt -s 10", "both --source and --target"),
        ("min-cost-flow gaps.txt", "needs --supply"),
        ("min-cost-flow gaps.txt --supply 90 1 --supply 10 -1", "90"),
        ("min-cost-flow gaps.txt --supply 90 much", "expected a number"),
        ("branching gaps.txt --root 20", "10"),
        ("query gaps.txt", "one of --pattern"),
        ("centrality gaps.txt --alpha 1", "pagerank takes no --alpha"),
        ("convert gaps.txt --to parquet", "standard output"),
        ("assignment grid.csv", "--format grid"),
        ("assignment free.csv", "row ann, column mop"),
        ("assignment jobs.csv", "bob"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(capsys, words, cause):
    assert status_of(*words.split()) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert err.startswith("lagraph-fib: error: ")
    assert cause in err


@pytest.mark.parametrize(
    ("failure", "status", "said"),
    [(KeyboardInterrupt, 130, ""), (MemoryError, 2, "lagraph-fib: error: out of memory\n")],
)
def test_a_run_that_is_cut_off(monkeypatch, capsys, failure, status, said):
    def fail(*arguments, **options):
        raise failure

    monkeypatch.setattr(lg, "sssp", fail)
    Path("out.csv").write_text("old")
    assert main(["sssp", TOWN, "-s", "1", "-o", "out.csv"]) == status
    assert (*capsys.readouterr(), Path("out.csv").read_text()) == ("", said, "old")


def test_a_remedy_comes_from_the_errors_advice_and_not_its_wording(monkeypatch, capsys):
    def fail(*arguments, **options):
        warn("max_iter= is a name", Advice("pass x=1", "add --x 1"))
        raise lg.GraphError("sources= is one too", _advice=Advice("pass y=2", "add --y 2"))

    monkeypatch.setattr(lg, "sssp", fail)
    assert main(["sssp", TOWN, "-s", "1"]) == 2
    assert capsys.readouterr().err.splitlines() == [
        "lagraph-fib: warning: max_iter= is a name; add --x 1",
        "lagraph-fib: error: sources= is one too; add --y 2",
    ]


def test_a_missing_extra_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert main(["convert", TOWN, "town.parquet"]) == 2
    assert "pip install" in capsys.readouterr().err


def test_precompile_takes_no_file(monkeypatch, capsys):
    calls = []
    monkeypatch.setattr(lg, "precompile", lambda **options: calls.append(options))
    assert main(["precompile", "--quiet"]) == 0
    assert (calls, *capsys.readouterr()) == ([{"functions": None, "progress": False}], "", "")
    assert main(["precompile", "prim", "shortest-path"]) == 0
    assert calls[1]["functions"] == ["prim", "shortest_path"]
    assert capsys.readouterr().err == "compiled prim, shortest_path\n"


def test_precompile_names_a_function_that_it_does_not_know(capsys):
    assert main(["precompile", "dijsktra"]) == 2
    assert "try 'dijkstra'" in capsys.readouterr().err


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "lagraph_fib", "convert", TOWN]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_names_stay_text_and_can_be_typed_back(capsys):
    assert main(["bfs", "cities.csv", "-s", "Zu\u0308rich", "-o", "out.csv", "--quiet"]) == 0
    assert capsys.readouterr() == ("", "")
    rows = list(csv.reader(Path("out.csv").read_text(encoding="utf-8").splitlines()))
    assert [row[0] for row in rows] == ["vertex", "Zürich", "Bern, BE", "'=Thun"]
    assert [main(["bfs", "cities.csv", "-s", name]) for name in ("=Thun", "'=Thun")] == [0, 0]


def test_standard_input_and_warnings(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("Zürich;b;1,5".encode("cp1252"))))
    assert main(["convert", "-", "--to", "tsv", "-q"]) == 0
    out, err = capsys.readouterr()
    assert out == "from\tto\tweight\nZürich\tb\t1.5\n"
    assert err.startswith("lagraph-fib: warning: standard input, line 1: ")
    assert err.count("\n") == 1


@pytest.mark.parametrize("command", ["betweenness", "closeness", "apsp"])
@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, capsys, command, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert main([command, TOWN]) == 0
    assert ("%|" in capsys.readouterr().err) == terminal


@pytest.mark.parametrize("name", ["x.parquet", "x.XLSX", "x.json.gz", "x.mtx", "x.csv.zip"])
@pytest.mark.parametrize("command", ["pagerank", "info", "assignment"])
def test_no_result_goes_under_another_format_s_name(capsys, command, name):
    assert status_of(command, "jobs.csv", "-o", name) == 2
    assert "CSV or TSV" in capsys.readouterr().err
    assert not Path(name).exists()


def test_the_suffix_of_the_output_is_kept_to(capsys):
    assert status_of("components", "gaps.txt", "-o", "x.tsv") == 0
    assert Path("x.tsv").read_text().startswith("vertex\tcomponent\n10\t10\n")
    assert status_of("convert", "gaps.txt", "-o", "x.parquet") == 0
    assert Path("x.parquet").read_bytes().startswith(b"PAR1")
    assert status_of("convert", "gaps.txt", "x.min") == 2
    assert status_of("convert", "gaps.txt", "y.parquet", "--to", "csv") == 0
    assert "y.parquet will hold the format csv" in capsys.readouterr().err


@pytest.mark.parametrize(
    "words",
    [
        "mst --method prim --method kruskal",
        "centrality --normalized --no-normalized",
        "sssp -s 10 -t 20 --target 40",
        "info -o a.csv --out b.csv",
        "info --weight 3 --unweighted",
        "info --directed --undirected",
        "info --columns 1 2 --columns 2 1",
        "min-cost-flow --cost 3 --weight 4",
    ],
)
def test_no_value_is_dropped_for_a_later_one(capsys, words):
    command, *flags = words.split()
    assert status_of(command, "gaps.txt", *flags) == 2
    assert "; give " in capsys.readouterr().err


def test_a_flag_may_be_repeated_with_its_value():
    assert status_of("mst", "gaps.txt", "--undirected", "--undirected", *["--method=prim"] * 2) == 0


@pytest.mark.parametrize(
    ("content", "flags", "rows"),
    [
        ("from,to,mutual\na,b,1\nb,c,0\n", "--two-way mutual", "a,b b,a b,c"),
        ("from,to,oneway\na,b,0\nb,c,1\n", "--no-one-way", "a,b b,c"),
        ("from,to\na,b\n#c,a\n", "--no-comments", 'a,b "#c",a'),
        ('graph [ node [ id 1 town "a" ] node [ id 2 town "b" ] edge [ source 1 target 2 ] '
         "directed 1 ]", "--names town", "a,b"),
    ],
)  # fmt: skip
def test_the_flags_that_warnings_name(capsys, content, flags, rows):
    Path("g").write_text(content)
    assert status_of("convert", "g", "-q") == 0
    assert flags in capsys.readouterr().err
    assert status_of("convert", "g", "-q", *flags.split()) == 0
    out, err = capsys.readouterr()
    assert (sorted(out.split()[1:]), err) == (sorted(rows.split()), "")
