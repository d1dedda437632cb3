"""Stops a search when each of several targets is settled."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..grb import Cells, Indices, kernel, kernel_methods


@kernel_methods
class Goal(NamedTuple):
    targets: Indices
    is_open: NDArray[np.bool_]  # for each vertex, whether it is a target that is not settled
    open: Indices  # how many are, in a cell that kernels can write

    @property
    def is_reached(self) -> bool:
        return len(self.targets) > 0 and not self.open[0]

    @kernel
    def note(self, settled: Indices, key: Cells, state: Any) -> None:
        """After the last target, lower the search's limit to the greatest of their keys."""
        if self.open[0] == 0:
            return
        for vertex in settled:
            self.open[0] -= self.is_open[vertex]
            self.is_open[vertex] = False
        if self.open[0] == 0:
            greatest = key[self.targets[0]]
            for target in self.targets:
                greatest = max(greatest, key[target])
            state.limit = min(state.limit, greatest)


NO_GOAL = Goal(np.empty(0, np.int64), np.empty(0, bool), np.zeros(1, np.int64))


def new_goal(n: int, targets: Indices) -> Goal:
    """For distinct targets."""
    is_open = np.zeros(n, bool)
    is_open[targets] = True
    return Goal(targets, is_open, np.array([len(targets)]))
