import runpy
from pathlib import Path

import pytest

import lagraph_fib as lg
from tests.support import graph

SCRIPT = runpy.run_path(Path(__file__).resolve().parents[2] / "examples" / "miles_span.py")


def test_it_reports_four_methods_on_a_file_of_arcs(tmp_path, capsys):
    file = tmp_path / "roads.csv"
    file.write_text("from,to,miles\nAsh,Elm,1200\nElm,Oak,34\nOak,Ash,5000\nFir,Yew,0\n")
    assert SCRIPT["main"]([str(file)]) == 0
    printed = capsys.readouterr().out
    for name in SCRIPT["CONTENDERS"]:
        row = next(line for line in printed.splitlines() if line.startswith(name))
        assert "1,234" in row.split()


def test_counts_repeat_and_grow_with_the_graph():
    def counts(n):
        G = graph(" ".join(f"{u}-{u + 1}:{u % 5}" for u in range(n)))
        return [row.counted for row in SCRIPT["compare"](G)]

    assert counts(20) == counts(20)
    assert all(0 < 5 * few < many for few, many in zip(counts(20), counts(200), strict=True))


def test_a_missing_file_gets_one_line(tmp_path, capsys):
    assert SCRIPT["main"]([str(tmp_path / "none.gr")]) == 2
    assert "none.gr" in capsys.readouterr().err


def test_knuths_options(data, capsys):
    file = str(data / "miles" / "miles.dat")
    assert SCRIPT["main"]([file]) == 0
    printed = capsys.readouterr().out
    assert ("405 edges" in printed, printed.count("14,467")) == (True, 4)
    assert SCRIPT["main"]([file, "-n5", "-N-500", "-W100", "-P1", "-d4", "-s7", "-r2", "-v"]) == 0
    printed = capsys.readouterr().out
    assert (printed.count("5 vertices, 10 edges"), printed.count("miles between")) == (2, 8)
    assert SCRIPT["main"](["-n5", f"-g{data / 'miles' / 'miles-128-d127.tsv'}"]) == 0
    assert "16,598" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["miles-100-d10.tsv", "miles-100-d99.tsv"])
def test_the_manual_gives_the_current_counts(data, name):
    page = (Path(__file__).resolve().parents[2] / "docs" / "spanning-trees.md").read_text()
    for row in SCRIPT["compare"](lg.read(data / "miles" / name).to_undirected()):
        assert row.length == 14_467
        assert f"| {row.counted:,} | {row.charged:,} | {row.counted + row.charged:,} |" in page
