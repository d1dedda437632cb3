"""NumPy's way to split a table gives what the csv module's does."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.io.guessing.delimiters import COMMENT
from lagraph_fib.io.tokens import hashing, text
from lagraph_fib.io.tokens.numbers import is_number
from lagraph_fib.io.tokens.scanning import Scan
from lagraph_fib.io.tokens.table import Table

WORDS = [
    "a",
    "b",
    "12345678",
    "123456789",
    "a long name of many bytes",
    "東京",
    '"a"',
    '"x, ""y"""',
]
ODD = ["", " ", '""', '"', 'a"b', ' "a" ', "#c", "# d", '"two\nlines"', "\t"]


def outcome(split):
    try:
        (cells,) = split([[0, 1]], 3, lambda fields: len(fields) != 2 and "wrong width")
    except lg.FormatError as error:
        return error.line
    return [cells.words[code].strip() for code in cells.codes]


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(4 * WORDS + ODD), min_size=3, max_size=3), max_size=4),
    st.lists(st.sampled_from(["\n"] * 6 + ["\n\n", "\n# note\n", ",\n", "\n,,\n"]), min_size=4),
    st.sampled_from([",", " ", "\t"]),
)
@example([["a", "a", "a"], ["a", "a", '"a"']], ["\n", ",\n"], " ")
def test_both_ways_agree(rows, ends, delimiter):
    content = "".join(delimiter.join(row) + end for row, end in zip(rows, ends, strict=False))
    table = Table(text.Text("t", content), COMMENT, delimiter)
    fast, slow = outcome(table.cells), outcome(table._by_row)
    assert fast == slow


@pytest.mark.parametrize("row", ["{},{},{}", '"{}","{}",{}', "{}  {} {}", "{};{};{};a note;"])
def test_regular_names_never_reach_the_python_loop(monkeypatch, arcs, row):
    monkeypatch.setattr(text, "BLOCK", 200)
    monkeypatch.setattr(Table, "_by_row", None)
    names = [f"é{'x' * (vertex % 30)}{vertex}" for vertex in range(200)]
    expected = {(names[at], names[at // 2]): at for at in range(200)}
    content = "\n".join(row.format(*ends, weight) for ends, weight in expected.items())
    assert arcs(f"{content}\n\n# the end\n", columns=(1, 2), weight=3) == expected


@settings(max_examples=200)
@given(st.lists(st.text("0159.", max_size=16) | st.sampled_from(["-2", "1e3"]), min_size=1))
def test_numbers_beside_names_are_exact(words):
    table = Table(text.Text("t", "".join(f"a,{word}\n" for word in words)), COMMENT, ",")
    found = table.numbers(2, {1: Scan.numbers})
    if all(map(is_number, words)) and all(word.count(".") < 2 for word in words):
        kind = int if all(word.lstrip("-").isdigit() for word in words) else float
        assert (found[0].dtype, found[0].tolist()) == (kind, list(map(kind, words)))
    else:
        assert found is None


def test_names_with_one_hash_stay_apart(monkeypatch, arcs):
    monkeypatch.setattr(hashing.Spans, "hashes", lambda spans: np.zeros(len(spans.starts), "u8"))
    assert arcs("ab,cd,1\ncd,ef,2\n") == {("ab", "cd"): 1, ("cd", "ef"): 2}


@given(st.lists(st.integers(0, 9) | st.integers(0, 2**64 - 1)))
def test_first_of_each(keys):
    firsts, codes = hashing.first_of_each(np.array(keys, np.uint64))
    distinct = list(dict.fromkeys(keys))
    assert firsts.tolist() == list(map(keys.index, distinct))
    assert codes.tolist() == list(map(distinct.index, keys))
