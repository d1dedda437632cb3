"""The command for a table of distances, or the distances between pairs."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

import lagraph_fib as lg

from .job import Job
from .lists import PAIRS, SOURCES, TARGETS, Kind, open_list, read_list
from .lookup import Directory
from .messages import counted

_CELLS_A_BLOCK = 1 << 20  # copied out for printing at a time


class _TableJob(Job):
    def _load(self) -> Any:
        """The lists are opened first, so that a wrong name does not wait for a large graph."""
        arguments = self._arguments
        files = {kind: getattr(arguments, kind.plural) for kind in (SOURCES, TARGETS, PAIRS)}
        self._lists = {
            kind: open_list(file, arguments.encoding)
            for kind, file in files.items()
            if file is not None
        }
        return super()._load()

    @cached_property
    def _directory(self) -> Directory:
        return Directory(self.labels)

    def listed(self, kind: Kind, columns: list[str]) -> NDArray[np.int64]:
        return read_list(self._lists.pop(kind), kind, self._directory, columns)

    def ends(self, kind: Kind, words: list[str] | None, columns: list[str]) -> Any:
        """The vertices of a file or of the arguments; ``None`` if neither gives any."""
        if kind in self._lists:
            return self.listed(kind, columns).ravel()
        return words and np.array(list(map(self.vertex, words)), np.int64)


def table(arguments: Namespace) -> None:
    _check_flags(arguments)
    job = _TableJob(arguments)
    found, asked = (_all_to_all if arguments.pairs is None else _pairs)(job, arguments)
    within = "" if arguments.cutoff is None else f" within {arguments.cutoff}"
    job.summary(f"{found:,} of {counted(asked, 'pair has', 'pairs have')} a path{within}")


def _check_flags(arguments: Namespace) -> None:
    flags = ("pairs", "sources", "source", "targets", "target")
    given = [flag for flag in flags if getattr(arguments, flag) is not None]
    if not {"pairs", "sources", "source"} & set(given):
        raise lg.GraphError("give --sources FILE, --source VERTEX or --pairs FILE")
    if "pairs" in given and given[1:]:
        raise lg.GraphError(f"--pairs lists both ends of each path; leave out --{given[1]}")
    for flag in ("source", "target"):
        if flag in given and f"{flag}s" in given:
            raise lg.GraphError(f"give either --{flag}s FILE or --{flag} VERTEX")
    if (columns := arguments.list_columns) is None:
        return
    if not {"pairs", "sources", "targets"} & set(given):
        raise lg.GraphError("--list-columns is for the file of --sources, --targets or --pairs")
    if len(columns) > 2 or ("pairs" in given and len(columns) < 2):
        count = "two columns with --pairs" if "pairs" in given else "one column or two"
        raise lg.GraphError(f"--list-columns takes {count}: that of the sources, then the targets'")


def _all_to_all(job: _TableJob, arguments: Namespace) -> tuple[int, int]:
    columns = arguments.list_columns or []
    sources = job.ends(SOURCES, arguments.source, columns[:1])
    targets = job.ends(TARGETS, arguments.target, columns[-1:])
    options = {"cutoff": arguments.cutoff, "method": arguments.method, "progress": job.progress}
    distance = lg.distance_table(job.graph, sources, targets, **options, **job.zoning).distance
    starts, ends = job.names[sources], job.names if targets is None else job.names[targets]

    def blocks() -> Iterator[list[Any]]:
        step = max(1, _CELLS_A_BLOCK // len(ends))
        for first in range(0, len(starts), step):
            rows, columns, values = distance[first : first + step, :].new().to_coo()
            yield [starts[first:][rows], ends[columns], values]

    job.blocks(["from", "to", "distance"], blocks())
    return distance.nvals, len(starts) * len(ends)


def _pairs(job: _TableJob, arguments: Namespace) -> tuple[int, int]:
    """A line for every pair, so that the result lines up with the file."""
    origins, destinations = job.listed(PAIRS, arguments.list_columns or []).T
    options = {"method": arguments.method, "progress": job.progress, **job.zoning}
    found, values = lg.pair_distances(job.graph, origins, destinations, **options).to_coo()
    if arguments.cutoff is not None:
        is_near = values <= arguments.cutoff
        found, values = found[is_near], values[is_near]
    distances = np.full(len(origins), "", object)
    distances[found] = values
    job.rows({"from": job.names[origins], "to": job.names[destinations], "distance": distances})
    return len(found), len(origins)
