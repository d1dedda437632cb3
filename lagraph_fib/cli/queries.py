"""The command for path queries on a graph with labelled edges."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import Any

import lagraph_fib as lg

from .job import Job
from .messages import counted


class _QueryJob(Job):
    def _load(self) -> Any:
        keys = ["columns", "delimiter", "header", "encoding", "spelling"]
        keys += ["comments", "two_way", "one_way"]
        options = {key: getattr(self._arguments, key) for key in keys}
        self.edges = lg.read_labelled(self._arguments.file, **options)
        return self.edges.labels


def query(arguments: Namespace) -> None:
    grammar = arguments.grammar
    if [arguments.pattern, grammar, arguments.grammar_file].count(None) != 2:
        raise lg.GraphError("give one of --pattern, --grammar and --grammar-file")
    if arguments.pattern is not None and arguments.start is not None:
        raise lg.GraphError("a --pattern has no --start symbol")
    if arguments.grammar_file is not None:
        grammar = Path(arguments.grammar_file).read_text(encoding="utf-8-sig")
    job = _QueryJob(arguments)
    sources = job.sources() or None
    if grammar is None:
        pairs = lg.regular_paths(job.edges, arguments.pattern, sources=sources)
    else:
        start = arguments.start or "S"
        pairs = lg.context_free_paths(job.edges, grammar, start=start, sources=sources)
    job.summary(counted(len(job.edge_rows(None, pairs, once=False)), "pair"))
