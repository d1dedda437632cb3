import io

import pytest

import lagraph_fib as lg
from lagraph_fib.io.formats.miles import miles, random_numbers
from tests.support import entries

# 128 cities on a line, a mile apart, with populations that rise down the file.
LINE = "* a comment\n" + "".join(
    f"City {k}[{k},{2 * k}]{k}\n{' '.join(map(str, range(1, k + 1)))}\n" for k in range(128)
)


def named_edges(G):
    return {(G.labels[u], G.labels[v]): w for (u, v), w in entries(G.A).items()}


def test_the_first_random_number_is_knuths():
    assert next(random_numbers(-314159)) == 119318998


@pytest.mark.parametrize(("n", "degree"), [(100, 10), (100, 99), (128, 127)])
def test_knuths_graphs(data, n, degree):
    wanted = lg.read(data / "miles" / f"miles-{n}-d{degree}.tsv").to_undirected()
    G = miles(data / "miles" / "miles.dat", n, max_degree=degree)
    assert named_edges(G) == named_edges(wanted)


def test_knuths_weighted_choice(data):
    G = miles(data / "miles" / "miles.dat", 50, -500, 100, 1, 500, 5, 314159)
    assert (G.n, G.A.nvals) == (50, 2 * 82)


def test_the_weights_choose_and_order_the_cities():
    G = miles(io.StringIO(LINE), 3, pop_weight=1, max_distance=1)
    assert list(G.labels) == ["City 127", "City 126", "City 125"]
    assert entries(G.A) == {(0, 1): 1, (1, 0): 1, (1, 2): 1, (2, 1): 1}
    assert G.coordinates[0].tolist() == [-2.54, 1.27]
    assert list(miles(io.StringIO(LINE), 1, 1, -1).labels) == ["City 0"]
    assert miles(io.BytesIO(LINE.encode()), 0).A.nvals == 128 * 127


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 2\n", "line 1: expected a city"),
        (LINE.replace("1 2 3\n", "1 2\n"), "line 8: City 3 has 2 distances"),
        (LINE[: LINE.index("City 9[")], "128 cities, and this file 9"),
    ],
    ids=["no city", "a distance short", "cut off"],
)
def test_a_damaged_file(text, words):
    with pytest.raises(lg.FormatError, match=words):
        miles(io.StringIO(text))


@pytest.mark.parametrize("wrong", [{"n": 129}, {"n": -1}, {"seed": 0.5}, {"max_degree": -1}])
def test_bad_arguments(wrong):
    with pytest.raises(lg.GraphError, match=next(iter(wrong))):
        miles(io.StringIO(LINE), **wrong)
