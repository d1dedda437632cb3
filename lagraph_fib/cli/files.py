"""The commands about the file itself: info and convert."""

from __future__ import annotations

from argparse import Namespace

import numpy as np

import lagraph_fib as lg

from ..errors import warn
from ..graph import PreparedGraph
from ..io.attaching import HOLD_EDGE_DATA, listing_for
from ..io.writing import WRITERS, output_format
from .job import Job
from .messages import counted
from .suffixes import check_graph_suffix


def _edge_count(graph: PreparedGraph) -> int:
    arcs = int(graph.edges.nvals)
    return arcs if graph.directed else (arcs + graph.nself_edges) // 2


def info(arguments: Namespace) -> None:
    job = Job(arguments)
    graph = job.graph
    outward, inward = (degree.to_dense(0) for degree in (graph.out_degree, graph.in_degree))
    facts: dict[str, object] = {
        "vertices": graph.n,
        "edges": _edge_count(graph),
        "directed": str(graph.directed).lower(),
        "self_loops": graph.nself_edges,
        "isolated_vertices": np.count_nonzero(outward + inward == 0),
        "max_out_degree": outward.max(initial=0),
        "max_in_degree": inward.max(initial=0),
        "weights": "none" if graph.A.dtype == bool else graph.A.dtype.name,
    }
    if graph.A.dtype != bool and facts["edges"]:
        facts |= {"min_weight": graph.emin, "max_weight": graph.emax}
    if graph.zones is not None:
        facts["zones"] = len(graph.zones)
    job.rows({"property": list(facts), "value": list(map(str, facts.values()))})


def convert(arguments: Namespace) -> None:
    if arguments.to and arguments.output:
        raise lg.GraphError("give the file to write once: after the input, or with --output")
    name = arguments.output = arguments.to or arguments.output or "-"
    format = output_format(name, arguments.to_format or ("csv" if name == "-" else None))
    if name == "-" and format not in WRITERS:
        raise lg.GraphError(f"{format} cannot go to standard output; give a file to write")
    check_graph_suffix(name, format, chosen=arguments.to_format is not None)
    if arguments.keep is not None and format not in HOLD_EDGE_DATA:
        raise lg.GraphError(
            f"the format {format} has no place for --keep; use .graphml, .parquet, .csv or .tsv"
        )
    arguments.keep = arguments.keep is not None and (arguments.keep or True)
    job = Job(arguments, table=False)
    # The first column of a table of vertices holds only their names.
    if format != "graphml" and len(job.graph.vertex_data or ()) > (arguments.vertices is not None):
        warn(f"the format {format} cannot hold the data of the vertices; .graphml can")
    if name == "-":
        job.pour(WRITERS[format](listing_for(job.graph, format)))
    else:
        lg.write(job.graph, name, format=format)
    vertices = counted(job.graph.n, "vertex", "vertices")
    job.summary(f"wrote {vertices} and {counted(_edge_count(job.graph), 'edge')}")
