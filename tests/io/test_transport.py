"""TNTP's zones, columns and trips."""

import gzip

import pytest

import lagraph_fib as lg

pytestmark = pytest.mark.filterwarnings("error")
NET = """<NUMBER OF NODES> 3
<FIRST THRU NODE> {}
<NUMBER OF LINKS> 3
~ init_node term_node capacity length ;
1 3 900 5 ;
1 3 400 2.5 ;
3 2 100 1 ;
"""
TRIPS = "<TOTAL OD FLOW> 12.5\n<END OF METADATA>\nOrigin 1\n 2 : 4.5; 3 : 0;\nOrigin 3\n 1 : 8;\n"


@pytest.mark.parametrize(("first", "zones"), [(0, None), (1, None), (3, [0, 1]), (9, [0, 1, 2])])
def test_the_vertices_below_the_first_thru_node_are_zones(saved, first, zones):
    found = lg.read(saved(NET.format(first)))._prepared.zones
    assert (None if found is None else found.tolist()) == zones


def test_a_first_thru_node_that_is_no_number_is_refused(refused):
    refused(NET.format("many"), 2, "<FIRST THRU NODE> must be a whole number")


def test_a_network_always_has_rows_and_on_request_columns(saved):
    path = saved(NET.format(1))
    G = lg.read(path)
    assert (G.edge_rows.to_coo()[2].tolist(), dict(G.edge_data)) == ([1, 2], {})
    G = lg.read(path, keep=True)
    assert list(G.edge_data) == ["init_node", "term_node", "capacity", "length"]
    assert G.edge_data["capacity"].tolist() == [900, 400, 100]


@pytest.mark.parametrize(
    "content",
    [
        TRIPS,
        TRIPS.replace("\n", "\r\n").replace(" ", "\t").replace("TOTAL\tOD\t", "TOTAL OD "),
        TRIPS.replace(";\n", "\n").rstrip(),
        TRIPS.replace(";\n", "; ~ 7 : 1; Origin 9\n~ Origin 8\n\n").upper(),
        TRIPS.replace(" : ", ":").replace("; ", ";").replace("4.5", "45e-1") + "Origin 4\n",
        TRIPS.replace("Origin 1\n", "Origin 1"),
        gzip.compress(TRIPS.encode(), mtime=0),
    ],
)
def test_trips_as_they_are_written(saved, content):
    demand = lg.read_demand(saved(content))
    assert [part.tolist() for part in demand] == [[1, 1, 3], [2, 3, 1], [4.5, 0, 8]]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (TRIPS.replace("4.5", "4,5"), 4, "not '2 : 4,5'"),
        (TRIPS.replace("8;", "-8;"), 6, "the amount -8 is negative"),
        (TRIPS.replace("8;", ""), 6, "expected 'destination : amount'"),
        (TRIPS.replace("Origin 3", "Origin"), 5, "the origin's id"),
        (TRIPS.replace("Origin 1\n", ""), 3, "a line such as 'Origin 1'"),
        (NET.format(1), None, "this is a network"),
        ("", None, "empty"),
    ],
)
def test_bad_trips_are_refused_at_their_line(saved, content, line, cause):
    with pytest.raises(lg.FormatError, match=cause) as caught:
        lg.read_demand(path := saved(content))
    assert (caught.value.file, caught.value.line) == (str(path), line)


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (TRIPS.partition("Origin 3")[0], "line 1: .* 4.5, not to 12.5; is the file cut short"),
        (TRIPS.replace("3 : 0", "2 : 0"), "from 1 to 2 are listed twice"),
    ],
)
def test_doubtful_trips_warn(saved, content, doubt):
    with pytest.warns(lg.GraphWarning, match=doubt):
        lg.read_demand(saved(content))


@pytest.mark.parametrize("top", ["<NUMBER OF ZONES> 3\n", ""])
def test_read_points_to_read_demand(saved, top):
    with pytest.raises(lg.FormatError, match="read_demand"):
        lg.read(saved(top + TRIPS, "city_trips.txt"))


def test_anaheim(data):
    G = lg.read(data / "road" / "Anaheim_net.tntp", keep=True)
    origins, destinations, amounts = lg.read_demand(data / "road" / "Anaheim_trips.tntp")
    assert (len(G.zones), len(G.edge_data), len(amounts)) == (38, 10, 38 * 37)
    assert (origins[0], destinations[0], amounts.sum()) == (1, 2, pytest.approx(104694.4))
