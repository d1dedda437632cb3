"""What a table means: the rule for columns, first lines, spellings, and matrices."""

import io

import numpy as np
import pandas as pd
import pytest
import scipy.io

import lagraph_fib as lg
from lagraph_fib.errors import for_shell
from lagraph_fib.graph import prepare, warn_of_parallel_edges
from tests.io.outcomes import advised_options, arcs_of, complaint, drawn

pytestmark = pytest.mark.filterwarnings("error")


def lines(content):
    return io.StringIO(content.replace(" / ", "\n") + "\n")


HEADED = {
    "u,v,key,osmid,length / 11,12,0,900,40": "11>12:40",
    "key,osmid,u,v,oneway,length / 0,900,11,12,1,40": "11>12:40",
    "Source,Destination,Timestamp / 1,2,1600000000": "1>2",
    "Source,Target,Id,Label / 1,2,7,knows": "1>2",
    "from,to,km / a,b,4": "a>b:4",
    "from,to,km,minutes / a,b,4,9": "a>b:4",
    "from,to,lanes / a,b,4": "a>b:4",
    "from,to,time / a,b,1600000000000": "a>b",
    "from,to,time / a,b,2020-01-31": "a>b",
    "from,to,start_time,is_toll,flight_number / a,b,7,1,88": "a>b",
    "from,to,year,trips_per_day / a,b,1990,4": "a>b:4",
    "from,to,kind,year / a,b,road,1990": "a>b",
    "from,to,jaccard_index / a,b,0.5": "a>b:0.5",
    "source,target,rating,time / 1,2,4,1289241911": "1>2:4",
    "edge_id,a,b,time / 0,11,12,6 / 1,12,13,4": "11>12:6 12>13:4",
    "trip_id,a,b,time / 0,11,12,6 / 1,12,13,4": "11>12:6 12>13:4",
    "id,key,start,end / 5,6,1,2": "1>2",
    "protein,interaction,partner,score / A,pp,B,2": "A>B:2",
    "subject,predicate,object / ann,knows,bob": "ann>bob",
    "user_id,item_id,rating / 1,7,5 / 2,8,1": "1>7:5 2>8:1",
    "id,friend_id,weight / 1,2,5": "1>2:5",
    "id1,id2,score / 1,2,5": "1>2:5",
    "row,col,val / 1,2,5": "1>2:5",
    "key,value,foo / 1,2,0.5": "1>2:0.5",
    "weight,u,v / 5,1,2": "1>2:5",
}
SILENT = HEADED | {
    "Source Destination Timestamp / 1 2 1600000000": "1>2",
    "A pp B / B pp C": "A>B B>C",
    "1 -> 2": "1>2",
    "1 -> 2 5 / 3 <- 2 6 / 3 -- 4 7": "1>2:5 2>3:6 3-4:7",
    "3 2 / 1 2 5 / 2 3 7": "1>2:5 2>3:7",
    "3 / 2 / 1 2 / 2 3": "1>2 2>3",
    "0,1,2 / a,b,3": "a>b:3",
    ",0,1,2 / 0,5,6,2 / 1,6,7,3": "5>6:2 6>7:3",
    "0 1 / 1 2 / 2 3": "0>1 1>2 2>3",
    "0,1,2 / 1,2,3 / 2,3,4": "0>1:2 1>2:3 2>3:4",
    "0 1 1500000000 / 1 2 1400000000": "0>1:1500000000 1>2:1400000000",
    "a,b,1 / A,b,2": "a>b:1 A>b:2",
    "(1, 2) / (2, 3)": "1>2 2>3",
    "0,2,0 / 2,0,3 / 0,3,0": "0-1:2 1-2:3",
    "Distances / ;2; / 2;;3,5 / ;3,5;": "0-1:2 1-2:3.5",
    ",a,b / a,0,4 / b,0,0": "a>b:4",
    "town,b,a / a,4,inf / b,-,1": "a>b:4 b>a:1",
    "A,B, / 0,4,a / 0,0,b": "a>b:4",
    "% asym unweighted / 1 2  1600000000": "1>2",
    "a b / a 0 4 / b 0 0": "a>b:4",
    "a,b,c / 0,2,0 / 2,0,3 / 0,3,0": "a-b:2 b-c:3",
    "a,0,2,0 / b,2,0,3 / c,0,3,0": "a-b:2 b-c:3",
    "0,1,2 / 0,2,0 / 2,0,3 / 0,3,0": "0-1:2 1-2:3",
    ",7,5,6 / 7,0,2,0 / 5,0,0,3 / 6,0,0,0": "7>5:2 5>6:3",
}


@pytest.mark.parametrize("content", SILENT)
def test_what_needs_no_guess(content):
    assert arcs_of(lg.read(lines(content))) == drawn(SILENT[content])


@pytest.mark.parametrize("content", HEADED)
def test_frames_follow_the_same_rule(content):
    assert arcs_of(lg.Graph.from_table(pd.read_csv(lines(content)))) == drawn(HEADED[content])


@pytest.mark.parametrize("content", ["A pp B / B pp C", "A -> B / B -> C"])
def test_a_relation_is_no_vertex_without_weights_either(content):
    assert arcs_of(lg.read(lines(content), weight=False)) == drawn("A>B B>C")


def test_users_items_and_ratings_hold_no_relation():
    found = arcs_of(lg.read(lines("1 apple 5 / 2 pear 3 / 3 fig 4")))
    assert found == {("1", "apple"): 5, ("2", "pear"): 3, ("3", "fig"): 4}


STAMPED = " / ".join(f"1 2 {1_600_000_000 + second}" for second in range(10))
# The content; what is read, or None if it is refused; and where each piece of advice leads.
ADVISED = [
    ("u,v,key,length,time / 1,2,0,40,9", "1>2:40", ["1>2:40", "1>2:9", "1>2"]),
    ("from,to,capacity,length / 1,2,900,4", "1>2:900", ["1>2:900", "1>2:4", "1>2"]),
    ("from,to,lanes,km / 1,2,2,4", "1>2:4", ["1>2:4", "1>2:2", "1>2"]),
    ("from,to,kind,foo / 1,2,road,4", "1>2:4", ["1>2:4", "1>2"]),
    ("route_id,stop,next / 70,1,2 / 71,2,3", "1>2 2>3", ["1>2 2>3", "70>1:2 71>2:3"]),
    ("0,11,12,6 / 1,12,13,4", "0>11:12 1>12:13", ["0>11:12 1>12:13", "11>12:6 12>13:4"]),
    ("0 knows 1", "0>1", ["0>1", ...]),
    ("ann knows bob", None, ["ann>bob", "ann>knows", "ann>knows ann>bob"]),
    ("A pp B C / B pp C", None, ["A>B A>C B>C", "A>B B>C"]),
    ("7,a,b / 3,b,c", "a>b b>c", ["a>b:7 b>c:3", "a>b b>c"]),
    ("3 2 / 1 2 / 2 3", "3-2 1>2", ["1>2 2>3", "3-2 1>2"]),
    ("0,1,2 / 5,6,2 / 6,7,3", "0>1:2 5>6:2 6>7:3", ["5>6:2 6>7:3", "0>1:2 5>6:2 6>7:3"]),
    ("3 / 1 2 / 2 3", "1>2 2>3", ["1>2 2>3"]),
    ("3 5 / 1 2 5 / 2 3 7", None, [..., "1>2:5 2>3:7"]),
    ("My roads / a,b,1 / b,c,2", "a>b:1 b>c:2", ["a>b:1 b>c:2"]),
    ("who,whom / ann,bob", "who>whom ann>bob", ["ann>bob", "who>whom ann>bob"]),
    ("source,target / target,a", None, ["target>a", "source>target target>a"]),
    ("1 2 3 / 2 3 / 3", None, ["1>2 1>3 2>3", ...]),
    ("a,b,c / b,c", None, ["a>b a>c b>c", "a>b b>c"]),
    ("from,to,km / a,b,1,5", None, ["a>b:1"]),
    ("a;b;1.234", None, ["a>b:1.234", "a>b:1234"]),
    (STAMPED, "1>2:1600000000", ["1>2", "1>2:1600000000"]),
    ("Bern,Thun,1 / bern,Spiez,2", "Bern>Thun:1 bern>Spiez:2", ["Bern>Thun:1 Bern>Spiez:2", ...]),
    ("from,to / Ｂern,a / Bern,b", "Ｂern>a Bern>b", ["Ｂern>a Ｂern>b", "Ｂern>a Bern>b"]),
    ("1,2 / ２,3", ..., ["1>2 2>3", ...]),
    ("1,2 / 2,３", ..., ["1>2 2>3", ...]),
    ("1,2,5 / 2,n/a,6", ..., [...]),
    ("1,2,5 / NaN,1,6", ..., [...]),
    ("0,2,0 / 1,0,3 / 0,3,0", "0>1:2 1>0:1 1-2:3", ["0>1:2 1>0:1 1-2:3", "0>2:0 1>0:3 0>3:0"]),
    ("1,1,0 / 0,1,1 / 1,0,0", "1>1:0 0>1:1 1>0:0", ["0>0:1 0>1:1 1>1:1 1>2:1 2>0:1", ...]),
    ("1 2 {'foo': 3}", "1>2", ["1>2:3", "1>2"]),
]


@pytest.mark.parametrize(("content", "taken", "others"), ADVISED)
def test_advice_leads_to_its_graph_without_a_warning(content, taken, others):
    found, fault = complaint(lambda: lg.read(lines(content)))
    assert taken is ... or found == (taken and drawn(taken))
    assert "--" in for_shell(fault)
    assert "--" not in str(fault)
    choices = advised_options(fault)
    assert len(choices) == len(others)
    for options, picture in zip(choices, others, strict=True):
        if picture is not ...:
            assert arcs_of(lg.read(lines(content), **options)) == drawn(picture)


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        ("Bern,Thun,1 / bern,Spiez,2", "line 2: 'Bern' and 'bern'"),
        ("from,to / St. Gallen,a / a,St.  Gallen", "line 3: 'St. Gallen' and 'St.  Gallen'"),
        ("1,2,5 / 2,n/a,6", "line 2: 'n/a'"),
        ("1,2,5 / inf,2,6", "line 2: 'inf'"),
        ("Bern,Thun,1 / Bern.,Spiez,2", "line 2: 'Bern' and 'Bern.'"),
    ],
)
def test_spellings_are_shown_and_can_be_confirmed(content, shown):
    found, warning = complaint(lambda: lg.read(lines(content)))
    assert shown in str(warning)
    assert arcs_of(lg.read(lines(content), spelling="exact")) == found


def test_a_warning_points_at_the_caller():
    with pytest.warns(lg.GraphWarning) as caught:
        lg.read(lines("3 2 / 1 2 / 2 3"))
    assert caught[0].filename == __file__


def test_counts_on_top_keep_isolated_vertices():
    assert lg.read(lines("5 2 / 1 2 5 / 2 3 7")).labels == [1, 2, 3, 4, 5]


def test_the_zeros_of_a_dense_matrix_market_file(tmp_path):
    path = tmp_path / "dense.mtx"
    scipy.io.mmwrite(path, np.array([[0, 4, 0], [0, 0, 3], [0, 0, 0]]))
    found, warning = complaint(lambda: lg.read(path))
    without, confirmed = (arcs_of(lg.read(path, **way)) for way in advised_options(warning))
    assert (len(found), confirmed, without) == (9, found, drawn("1>2:4 2>3:3"))
    scipy.io.mmwrite(path, np.array([[0, 4], [3, 0]]))
    assert lg.read(path).n == 2


@pytest.mark.parametrize("size", [5, 9, 130])
@pytest.mark.parametrize("sides", [(True, True), (False, False), (True, False)])
def test_matrices_of_pandas(size, sides):
    rng = np.random.default_rng(size)
    dense = rng.integers(1, 9, (size, size)) * (rng.random((size, size)) < 0.3)
    np.fill_diagonal(dense, 0)
    names = [f"v{vertex}x" for vertex in range(size)]
    content = pd.DataFrame(dense, names, names).to_csv(header=sides[0], index=sides[1])
    G = lg.read(io.StringIO(content))
    assert G.labels == (names if sides[0] else list(range(size)))
    assert (G.A.nvals, G.A.to_dense(0).tolist()) == (np.count_nonzero(dense), dense.tolist())


def test_matrices_that_are_refused(refused):
    refused("0,1,2\n1,0,2\n", 1, "as many rows as columns", format="matrix")
    refused(",a,b\na,0,1\nc,1,0\n", 1, "the same names", format="matrix")
    refused(",a,b,c\na,0,1,0\nb,1,0,0\nd,0,0,0\n", 1, "'d' has not one row and one column")
    refused(",a,b,c\na,0,1,0\nb,1,0,?\nc,0,0,0\n", 3, "'?' is not a number")
    refused(",a,b,note\na,0,1,x\nb,1,0,y\n", 1, "'note' has not one row and one column")
    refused("to,id,km\na,1,5\n", 1, "no two columns")
    refused(",a,b\na,0,nan\nb,1,0\n", 2, "a -> b has the weight NaN")
    refused("0,1\n1,0\n", None, "no columns", format="matrix", weight=1)


def test_repeats_count_where_parallel_edges_add_up():
    repeated = "0 1 2 / 0 1 3 / 1 0 4 / 1 2 1"
    with pytest.warns(lg.GraphWarning, match="0 -> 1 was given more than once"):
        warn_of_parallel_edges(prepare(lg.read(lines(repeated))), "pagerank")
    assert prepare(lg.read(lines(repeated), duplicates="sum")).merged is None
    assert prepare(lg.read(lines("0 1 / 1 0"), directed=False)).merged is None
