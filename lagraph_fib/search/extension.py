"""A semiring's ⊗ in the element calls: the key of a path that one more edge extends.

A heap gives up its least key. So a key is a path's value if ⊕ is min, and the *mirror image* of
that value if ⊕ is max: -x for a float, and -1 - x for an integer, which cannot overflow.

The operator is a number that a kernel tests as it runs, so all semirings share one compilation.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..grb import Cells, kernel, kernel_methods

PLUS, TIMES, MAX, MIN_OF_FLOATS, MIN_OF_INTEGERS = range(5)  # from MAX on, a weight is the value


@kernel
def extend(operator: int, key: Any, weight: Any) -> Any:
    if operator == PLUS:
        return key + weight
    if operator == TIMES:
        return key * weight
    if operator == MAX:
        return max(key, weight)
    return max(key, MIN_OF_FLOATS - operator - weight)  # the weight's mirror image


@kernel_methods
class Slack(NamedTuple):
    """Says which keys are final, by the best edge into each vertex."""

    best_edge_in: Cells
    operator: int = PLUS

    @kernel
    def reach(self, least: Any, vertex: int) -> Any:
        """No path through a key of at least ``least`` gives the vertex a lower key than this."""
        return extend(self.operator, least, self.best_edge_in[vertex])
