import runpy
from pathlib import Path

import pytest

SCRIPT = runpy.run_path(Path(__file__).resolve().parents[2] / "examples" / "bfs_operations.py")


@pytest.fixture
def file(tmp_path):
    """A triangle a, b, c with a tail c, d, e; also a self-loop, and an edge out of reach."""
    path = tmp_path / "roads.csv"
    path.write_text("from,to\nx,y\na,b\nb,c\nc,a\nc,d\nd,e\ne,e\n")
    return str(path)


def test_the_counts_follow_the_formulas(file, capsys):
    assert SCRIPT["main"]([file, "--source", "a"]) == 0
    summary, _, _, *rows = capsys.readouterr().out.splitlines()
    assert "n = 5 vertices and m = 5 of the M = 6 edges, to depth D = 3" in summary
    # Unmasked, x is a, then bc, abcd and abcde, whose degrees sum to 2, 5, 9 and 10.
    assert [int(row[25:42]) for row in rows] == [2 * 4, 4 * 5, 2 * 26, 4 * 6 * 4]


def test_an_unknown_source(file, capsys):
    assert SCRIPT["main"]([file, "--source", "q"]) == 2
    assert "has no vertex q" in capsys.readouterr().err
