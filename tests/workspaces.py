"""The rule for a workspace that a Graph keeps: it equals a new one, but for its leftovers."""

from functools import lru_cache

import numpy as np

from lagraph_fib.graph import PreparedGraph
from lagraph_fib.grb import Cells, Scratch
from lagraph_fib.search import workspace

# The fields and registers that every use writes before it reads them, or that only keep count.
LEFTOVERS = {
    "Stencil": "slots",
    "Walk": "parent order tails prefetches",
    "_Descent": "postorder parent order",
    "Bucket": "items",
    "FibonacciTrees": "right head.links head.cuts head.cascades",
    "Frontier": "parent reached waiting batch offers state.limit state.step state.lightest "
    "state.horizon state.target state.has_parents state.operator "
    "state.floods state.crowd state.least "
    "state.seed state.prefetches state.edges_per_vertex",
    "AStar": "estimate reached tied offers state.greatest_f state.is_lazy",
    "Growth": "label",
    "_Workspace": "block entries",
    # An empty heap of these kinds may have its spare nodes in any arrangement.
    "Slots": "item_in slot_of",
    "Nodes": "node_of item_at trees head.first",
    "VacantNodes": "node_of trees store",
}


def differences(used, new):
    kind = type(used).__name__
    leftovers = LEFTOVERS.get(kind, "").split()
    for name, ours, theirs in zip(used._fields, used, new, strict=True):
        if name in leftovers:
            continue
        if isinstance(ours, Cells):
            ours, theirs = ours.vector.to_dense(), theirs.vector.to_dense()
        if isinstance(ours, np.void):
            changed = [f"{name}.{part}" for part in ours.dtype.names if ours[part] != theirs[part]]
            yield from (f"{kind}.{part}" for part in changed if part not in leftovers)
        elif isinstance(ours, tuple):
            yield from differences(ours, theirs)
        elif not np.array_equal(ours, theirs):
            yield f"{kind}.{name}"


def kept_workspaces(graph):
    """(workspace, make, arguments) for those of a prepared graph and of the graphs it derived."""
    for (make, arguments, _), idle in list(workspace._idle(graph).items()):
        yield from ((kept.workspace, make, arguments) for kept in idle)
    for value in list(graph._cache.values.values()):
        for part in value if isinstance(value, tuple) else [value]:
            if isinstance(part, PreparedGraph) and part._cache is not graph._cache:
                yield from kept_workspaces(part)


@lru_cache(64)
def new_workspace(make, arguments):
    """One that nothing ever uses, and the scratch that holds its vectors."""
    return make(scratch := Scratch(), *arguments), scratch


def assert_clean(G):
    for used, make, arguments in kept_workspaces(G._prepared):
        assert list(differences(used, new_workspace(make, arguments)[0])) == []
