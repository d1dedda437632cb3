import io
import pickle

import pytest

import lagraph_fib as lg


def read(text, **options):
    return lg.read_labelled(io.StringIO(text.replace(" / ", "\n")), **options)


def triples(graph):
    return {(u, label, v) for label, A in graph.edges.items() for u, v in graph.pairs(A)}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("# remark / 30 a 7 / 7 b 7 /  / 30 a 7", {}),
        ("30 a 7 . / 7 b 7 .", {}),
        ("subject,predicate,object / 30,a,7 / 7, b ,7", {}),
        ("A title / Source;Target;Type;Label / 30;7;Directed;a / 7;7;Directed;b", {}),
        ("head\trelation\ttail / 30\ta\t7 / 7\tb\t7", {}),
        ("x y z / 30 a 7 / 7 b 7", {"header": True}),
        ("30 7 a 0.5 / 7 7 b 1", {"columns": (1, 3, 2)}),
    ],
)
def test_layouts(text, options):
    graph = pickle.loads(pickle.dumps(read(text, **options)))
    assert (graph.labels, triples(graph)) == ([7, 30], {(30, "a", 7), (7, "b", 7)})


def test_names():
    graph = read('"Le Mans" near Tours / Tours 1 Blois')
    assert graph.pairs(lg.regular_paths(graph, "near 1", sources="Le Mans")) == [
        ("Le Mans", "Blois")
    ]
    graph = read("5 a 0 / 0 a 1", named=True)
    assert graph.pairs(lg.regular_paths(graph, "a", sources=5)) == [(5, 0)]


def test_one_name_typed_two_ways():
    with pytest.warns(lg.GraphWarning, match="line 2: 'Bo' and 'bo'.*spelling="):
        assert read("Ann a Bo / bo a Cy").n == 4
    assert read("Ann a Bo / bo a Cy", spelling="loose").labels == ["Ann", "Bo", "Cy"]


def test_an_empty_file():
    assert (read("").edges, read("").labels) == ({}, [])


def test_an_unknown_header_is_a_guess():
    with pytest.warns(lg.GraphWarning, match="line 1.*header="):
        assert read("von über nach / 1 a 2").labels == [1, 2]
    assert read("von über nach / 1 a 2", header=False).n == 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 a 2 / 2 3", "line 2: expected a tail, a label and a head"),
        ("1 a 2 / 2 is a 3", "line 2: .* quotes"),
        ("1,a,2 / 2,,3", "line 2: the label is empty"),
        ("1 2 a / 2 3 b", r"columns=\(1, 3, 2\)"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(lg.FormatError, match=cause):
        read(text)


def test_bad_columns():
    with pytest.raises(lg.GraphError, match="three different"):
        read("1 a 2", columns=(1, 1, 2))
