"""The five drivers as the papers write them: python-graphblas notation and a heap's operations.

They are the definitions against which the tuned functions of the same names are tested.
"""

from .betweenness import betweenness
from .bfs import bfs
from .dijkstra import dijkstra
from .independent_set import maximal_independent_set
from .prim import prim

__all__ = ["betweenness", "bfs", "dijkstra", "maximal_independent_set", "prim"]
