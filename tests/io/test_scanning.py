import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lagraph_fib.io.tokens import scanning, text
from lagraph_fib.io.tokens.scanning import NotPlain, Scan
from lagraph_fib.io.tokens.table import Table

ALL = slice(None)


@pytest.mark.parametrize("wide", [scanning._WIDE, None])
@pytest.mark.parametrize("style", ["%r", "%.6f", "%.16e", "%.18E", "%g", "%.25f"])
def test_floats_are_rounded_as_python_rounds_them(monkeypatch, wide, style):
    monkeypatch.setattr(scanning, "_WIDE", wide)
    rng = np.random.default_rng(0)
    values = rng.normal(size=30_000) * 10.0 ** rng.integers(-14, 18, 30_000)
    words = [style % value for value in [*values.tolist(), -0.0, 5e-324, 1.7e308]]
    words += ["9007199254740993.0", "1.", ".5", "-.5e+1", "+2.e1", "0e99999999999999999999"]
    expected = np.array([float(word) for word in words])
    assert Scan("\n".join(words)).numbers(ALL).tobytes() == expected.tobytes()


@settings(max_examples=1500)
@given(st.text("019+-.e", min_size=1, max_size=6))
def test_takes_exactly_the_numbers_that_python_takes(word):
    try:
        value = float(word)
    except ValueError:
        value = math.inf
    if math.isfinite(value):
        assert Scan(f"1.5 {word} 2").numbers(ALL).tolist() == [1.5, value, 2]
    else:
        with pytest.raises(NotPlain):
            Scan(f"1.5 {word} 2").numbers(ALL)


@pytest.mark.parametrize("word", [2**63, -(2**63) - 1, 2**64 + 5, 10**30, -(10**30)])
def test_integers_never_wrap(word):
    with pytest.raises(NotPlain):
        Scan(str(word)).numbers(ALL)


@pytest.mark.parametrize("word", ["007", "+7", "-0", "-07", "7.0", "00"])
def test_ids_have_one_spelling(word):
    assert Scan("0 -7 70").ids(ALL).tolist() == [0, -7, 70]
    with pytest.raises(NotPlain):
        Scan(f"1 {word}").ids(ALL)


@pytest.mark.parametrize("block", ["1,,2", ",1,2", "1,2,", "1 2,3", "1,2\n,"])
def test_empty_cells_are_not_skipped(block):
    with pytest.raises(NotPlain):
        Scan(block, ",")


@pytest.mark.slow
@pytest.mark.parametrize("delimiter", [" ", "\t", ",", ";"])
@pytest.mark.parametrize("block", [7, 100, 1 << 19])
def test_every_route_through_a_table_agrees(monkeypatch, arcs, refused, delimiter, block):
    monkeypatch.setattr(text, "BLOCK", block)
    rng = np.random.default_rng(1)
    expected = {(int(u), int(v)): int(w) for u, v, w in rng.integers(-5, 500, (200, 3))}
    lines = [delimiter.join(map(str, (*ends, weight))) for ends, weight in expected.items()]
    lines[150:150] = ["", "# a remark"]
    content = "\n".join(lines)
    assert arcs(content) == expected
    refused(f"{content}\n1{delimiter}2{delimiter}x\n", len(lines) + 1, "'x' is not a number")
    monkeypatch.setattr(Table, "plain", lambda *arguments: None)
    assert arcs(content) == expected
    monkeypatch.setattr(Table, "_split", lambda *arguments: None)
    assert arcs(content) == expected


@pytest.mark.parametrize(
    "content",
    [
        "# a comment\n1\t2\t0.5\n\n2  3 1e-3 \r\n",
        "from,to,weight\n1, 2, 3\n",
        "von;nach;km\n1;2;3,5\n",
        "c roads\np sp 2 1\nc more\na 1 2 3\n",
        "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -.5\n",
    ],
)
def test_plain_numbers_never_reach_the_python_loop(monkeypatch, arcs, content):
    monkeypatch.delattr(Table, "cells")
    assert (1, 2) in arcs(content)
