"""A reader is silent only when it is sure, and its advice settles what it was not sure of."""

import io
import shlex
import warnings
from datetime import timedelta

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import lagraph_fib as lg
from lagraph_fib.cli.parser import parse
from lagraph_fib.io.detection import read_file
from lagraph_fib.io.edges import Options
from lagraph_fib.io.tokens.archives import open_file
from tests.io.outcomes import advised_flags, advised_options, arcs_of, complaint, drawn

pytestmark = pytest.mark.filterwarnings("error")


def lines(content):
    return io.StringIO(content.replace(" / ", "\n") + "\n")


def check_advice(read, taken, named, others):
    """One warning, which names these; each piece of its advice gives a graph without any."""
    found, warning = complaint(read)
    assert found == drawn(taken)
    assert all(word in warning._cause() for word in named.split(";")), warning
    choices = advised_options(warning)
    assert [arcs_of(read(**options)) for options in choices] == list(map(drawn, others))
    return warning


# The content; what is read; what the warning names; and where each piece of advice leads.
HEADED = [
    ("link_no,stop,next,km / 0,11,12,6", "11>12:6", "'link_no'", ["11>12:6"]),
    ("date,buyer,seller,amount / 2020-01-31,a,b,3", "a>b:3", "'buyer';'date'", ["a>b:3"]),
    ("year,buyer,seller / 2020,1,2 / 2020,2,3", "1>2 2>3", "'year'", ["1>2 2>3"]),
    ("a,b,start,end / 1,2,3,4", "1>2:3", "'start';'end'", ["1>2:3", "1>2:4", "1>2"]),
    ("p,q,r,s / 1,2,3,4", "1>2:3", "'s'", ["1>2:3", "1>2:4", "1>2"]),
    ("Source,Target,Id,Label / 1,2,7,8", "1>2", "'Label'", ["1>2:8", "1>2"]),
    ("from,to,kind,price / a,b,bus,$5", "a>b", "'price'", ["a>b"]),
    ("from,to,strength / a,b,high", "a>b", "'strength'", ["a>b"]),
    ("from,to,count,kind,length / a,b,2,x,5 km", "a>b:2", "'length'", ["a>b:2", "a>b"]),
    ("from,to,duration / a,b,5:30", "a>b", "'duration'", ["a>b"]),
    ("from,to,time / a,b,08:15:00", "a>b", "'time'", ["a>b:29700", "a>b"]),
    ("from,to,Dauer / a,b,00:05:00", "a>b", "'Dauer'", ["a>b:300", "a>b"]),
    ("from,to,Weight,weight / a,b,1,2", "a>b:2", "'Weight'", ["a>b:2", "a>b:1", "a>b"]),
    ("from_id,to_id,from_name,to_name / 1,2,a,b", "1>2", "'from_name'", ["1>2", "a>b"]),
    (
        "Id,Label,shelf / 0,Red,left / 1,Tan,top",
        "Red>left Tan>top",
        "vertices",
        ["Red>left Tan>top"],
    ),
    (
        "from_stop_id,to_stop_id,is_bidirectional,traversal_time / a,b,1,30 / b,c,0,40",
        "a>b:30 b>c:40",
        "'is_bidirectional'",
        ["a-b:30 b>c:40", "a>b:30 b>c:40"],
    ),
    (
        "u,v,oneway / a,b,no / b,c,yes / c,d,-1",
        "a>b b>c c>d",
        "'oneway'",
        ["a-b b>c d>c", "a>b b>c c>d"],
    ),
    ("u,v,oneway / a,b, / b,c,1", "a>b b>c", "'oneway'", ["a-b b>c", "a>b b>c"]),
    ("from,to,both_ways / a,b,True / b,c,False", "a>b b>c", "'both_ways'", ["a-b b>c", "a>b b>c"]),
    ("from,to,sens / a,b,Both / b,c,one-way", "a>b b>c", "'sens'", ["a-b b>c", "a>b b>c"]),
    ("from,to,direction / a,b,2 / b,c,1", "a>b b>c", "'direction'", ["a>b b>c"]),
]
GENES = "#Interaction ID\tGene A\tGene B\tSymbol A\tSymbol B / 70001\t501\t502\tAAA1\tBBB2"
TEXTS = [
    ("1 2 3 4", "1>2:3", "column 4", ["1>2:3", "1>2:4", "1>2"]),
    ("A binds B 0.5 / B cuts C 2", "A>B:0.5 B>C:2", "column 2", ["A>B:0.5 B>C:2", "A>B B>C"]),
    ("0 knows 1 / 1 knows 2", "0>1 1>2", "column 2", ["0>1 1>2"]),
    ("0,a,b / 1,b,c", "a>b b>c", "column 1", ["a>b:0 b>c:1", "a>b b>c"]),
    ("2020-01-31,a,b,4 / 2020-02-01,b,c,5", "a>b:4 b>c:5", "column 1", ["a>b:4 b>c:5", "a>b b>c"]),
    ("a,b,00:05:00", "a>b:300", "timestamps", ["a>b", "a>b:300"]),
    (GENES, "501>502", "'Gene A';'Interaction ID';'Symbol B'", ["501>502", "AAA1>BBB2"]),
    ("# id buyer seller / 70 1 2", "1>2", "'id'", ["1>2"]),
    ("1 2 {'km': 3, 'oneway': False}", "1>2:3", "'oneway'", ["1-2:3", "1>2:3"]),
    ("1 2 {'label': 3}", "1>2", "'label'", ["1>2:3", "1>2"]),
]


@pytest.mark.slow
@pytest.mark.parametrize(("content", "taken", "named", "others"), HEADED + TEXTS)
def test_text(content, taken, named, others):
    warning = check_advice(lambda **way: lg.read(lines(content), **way), taken, named, others)
    for flags, picture in zip(advised_flags(warning), others, strict=True):
        given = vars(parse(["info", "f", *shlex.split(flags)]))
        options = {name: given[name] for name in ("weight", "columns", "two_way", "one_way")}
        assert arcs_of(lg.read(lines(content), **options)) == drawn(picture)


@pytest.mark.slow
@pytest.mark.parametrize(("content", "taken", "named", "others"), HEADED)
@pytest.mark.parametrize("kind", ["pandas", "polars", "parquet", "excel"])
def test_tables(kind, content, taken, named, others):
    table, sink = pd.read_csv(lines(content)), io.BytesIO()
    if kind in ("parquet", "excel"):
        getattr(table, f"to_{kind}")(sink, index=False)

    def read(**options):
        if sink.tell():
            return lg.read(io.BytesIO(sink.getvalue()), **options)
        return lg.Graph.from_table(table if kind == "pandas" else pl.from_pandas(table), **options)

    check_advice(read, taken, named, others)


@pytest.mark.parametrize(
    "content",
    ["Id,Label / 0,Red / 1,Tan", "id,x,y / 0,1.5,2 / 1,3.5,4", "name,age,city / ann,31,Bern"],
)
def test_a_table_of_vertices_is_never_silent(content):
    for read in (lg.read, lambda stream: lg.Graph.from_table(pd.read_csv(stream))):
        _, fault = complaint(lambda read=read: read(lines(content)))
        assert "vertices" in str(fault) or "passing over" in str(fault)


@pytest.mark.parametrize(
    ("content", "options", "picture"),
    [
        ("from,to,km,note / a,b,4,x1", {}, "a>b:4"),
        ("from,to,surface / a,b,gravel", {}, "a>b"),
        ("1 2 3 4 / 2 5 6 7", {"weight": 3}, "1>2:3 2>5:6"),
        ("u,v,oneway / a,b,False / b,a,False / b,c,True", {}, "a-b b>c"),
        ("u,v,oneway / a,b,False", {"directed": False}, "a-b"),
        ("from,to,x,y / a,b,1,5 / b,c,0,6", {"two_way": "x"}, "a-b:5 b>c:6"),
        ("from,to,one_way_fare / a,b,9", {}, "a>b:9"),
        ("Source,Target,Type / a,b,Directed / b,c,Undirected", {"two_way": "Type"}, "a>b b-c"),
        ("from,to,duration / a,b,00:05:00 / b,c,26:00:01", {}, "a>b:300 b>c:93601"),
        ("from;to;mode;travel_time / a;b;bus;0:00:01,5", {}, "a>b:1.5"),
        ("from,to,wait / a,b,PT1H30M / b,c,P1D", {}, "a>b:5400 b>c:86400"),
        ('from,to,x / a,b,1 days 00:00:02 / b,c,"-1 day, 23:59:00"', {}, "a>b:86402 b>c:-60"),
        (GENES, {"columns": ("Symbol A", "Symbol B")}, "AAA1>BBB2"),
        (GENES, {"columns": ("gene a", "gene b"), "header": True}, "501>502"),
        ("#km,target,source / #------ / 4,2,1", {}, "1>2:4"),
        ("% w u v / 4 1 2", {}, "1>2:4"),
        ("# ego alter ties / 1 2 4", {"columns": ("alter", "ego")}, "2>1:4"),
        ("# ego alter ties / 1 2 4", {"header": 1}, "1>2:4"),
        ("#Drug\tGene / a\tb / c\td", {"header": True}, "a>b c>d"),
        ("# Drug\tGene / a\tb / c\td", {}, "a>b c>d"),
        ("# road length data / 1 2 4", {}, "1>2:4"),
        ("# Roads, length in km, by group / 1,2,4", {}, "1>2:4"),
        ("1 2 4 / # 2 3 5 / #no longer used", {}, "1>2:4"),
    ],
)
def test_what_is_sure(content, options, picture):
    assert arcs_of(lg.read(lines(content), **options)) == drawn(picture)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("from,to,duration / a,b,0:05:00 / b,c,7", {}, "line 3: .*'7' is no length of time"),
        ("from,to,duration / a,b,5:30", {"weight": 3}, "hours:minutes:seconds"),
        ("from,to,x / a,b,maybe", {"two_way": "x"}, "line 2: 'maybe' is no direction"),
        ("from,to,x / a,b,1", {"two_way": "x", "one_way": "x"}, "one column"),
        ("from,to / a,b", {"one_way": "x"}, "'x' is not there"),
        ("from,to / a,b", {"names": "x"}, "no names"),
        ("p sp 2 1 / a 1 2 3", {"two_way": 3}, "no columns"),
    ],
)
def test_refusals(content, options, cause):
    with pytest.raises(lg.GraphError, match=cause):
        lg.read(lines(content), **options)


@pytest.mark.parametrize(
    ("content", "format", "line", "tail"),
    [
        ("source,target,weight / 1,2,7 / #N/A,3,12", None, 3, "#N/A"),
        ("source,target,weight,note / 1,2,7,x / #N/A,bob,2", None, 3, "#N/A"),
        ("#N/A,3,12 / 1,2,7", None, 1, "#N/A"),
        ("# remark / 1\t2 / 2\t3 /  #REF!\t3", None, 4, "#REF!"),
        ("1 2 7 / %5 3 12", None, 2, "%5"),
        ("from;to;km / a;b;1 / % Arabica;b;2,5", None, 3, "% Arabica"),
        ("from,to / a,b / #,b", None, 3, "#"),
        ("a b c / #tag a", "adjacency", 2, "#tag"),
        ("a 1 / b {} / #tag 1 / a {}", "adjacency", 3, "#tag"),
        ("a pp b / #tag pp a", "sif", 2, "#tag"),
    ],
)
def test_no_row_is_dropped_in_silence(content, format, line, tail):
    def read(**options):
        return lg.read(lines(content), format=format, spelling="exact", **options)

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            dropped = arcs_of(read())
        except lg.FormatError:  # the lines after it no longer fit
            dropped = None
    (warning,) = (entry.message for entry in caught)
    assert f"line {line}: read as a comment" in str(warning)
    assert advised_flags(warning) == ["--no-comments", "--comments"]
    kept, confirmed = advised_options(warning)
    assert tail in {arc[0] for arc in arcs_of(read(**kept))}
    assert dropped is None or arcs_of(read(**confirmed)) == dropped


def test_labelled_edges_keep_the_rule():
    def triples(content, **options):
        graph = lg.read_labelled(lines(content), **options)
        return {(u, kind, v) for kind, A in graph.edges.items() for u, v in graph.pairs(A)}

    assert triples("#source,target,relation / a,b,r") == {("a", "r", "b")}
    assert triples("from,to,how / a,b,r") == {("a", "r", "b")}
    first = {("a", "r", "b")}
    for content, options, expected in [
        ("a r b / #c r a", {}, [{*first, ("#c", "r", "a")}, first]),
        ("x,y,z,w / a,r,b,c", {"header": True}, [first]),
        ("from,to,label,mutual / a,b,r,1", {}, [{*first, ("b", "r", "a")}, first]),
    ]:
        with pytest.warns(lg.GraphWarning) as caught:
            assert triples(content, **options) == first
        ways = advised_options(caught[0].message)
        assert [triples(content, **options | way) for way in ways] == expected
    with pytest.warns(lg.GraphWarning, match="taken for a header"):
        assert len(triples("Id,Label,shelf / 0,Red,left")) == 1


@pytest.mark.parametrize("seconds", [[300, 90_000], [0.5, 2]])
def test_lengths_of_time_are_seconds(seconds):
    spans = [timedelta(seconds=value) for value in seconds]
    columns = {"from": ["a", "b"], "to": ["b", "c"], "gap": spans}
    frame = pd.DataFrame(columns)
    arrowed = pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype)
    tables = [frame, frame.astype(object), arrowed, pl.DataFrame(columns), pa.table(columns)]
    graphs = [
        *map(lg.Graph.from_table, tables),
        lg.read(io.BytesIO(frame.to_parquet())),
        lg.read(io.StringIO(frame.to_csv())),
        *(lg.Graph.from_edges(["a", "b"], ["b", "c"], w) for w in (spans, frame["gap"])),
        lg.Graph.from_edges(["a", "b"], ["b", "c"], np.array(spans, "m8[ms]")),
    ]
    for G in graphs:
        assert arcs_of(G) == {("a", "b"): seconds[0], ("b", "c"): seconds[1]}
        assert G.A.dtype == ("INT64" if isinstance(seconds[0], int) else "FP64")
    with pytest.raises(lg.GraphError, match="b -> c has no value"):
        lg.Graph.from_table(frame.assign(gap=[spans[0], pd.NaT]))


@pytest.mark.parametrize(
    ("content", "weighed_by", "passed_over"),
    [
        ("from,to,length,capacity,osmid,name / a,b,1,5,900,x", "length", ("capacity",)),
        ("from,to / a,b", None, ()),
        (
            "graph [ node [ id 1 ] edge [ source 1 target 1 weight 1 capacity 5 ] ]",
            "weight",
            ("capacity",),
        ),
        ("1 2 {'weight': 1, 'capacity': 5}", "weight", ("capacity",)),
        (
            "<NUMBER OF NODES> 2 / <NUMBER OF LINKS> 1 / 1 2 900 5 ;",
            "length",
            ("capacity",),
        ),
    ],
)
def test_the_edges_know_what_was_passed_over(content, weighed_by, passed_over):
    edges = read_file(open_file(lines(content)), None, Options())
    assert (edges.weighed_by, edges.passed_over) == (weighed_by, passed_over)
