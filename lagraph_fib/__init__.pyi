from . import algebraic as algebraic
from .centrality.betweenness import betweenness as betweenness
from .centrality.betweenness import edge_betweenness as edge_betweenness
from .centrality.closeness import closeness as closeness
from .centrality.pagerank import pagerank as pagerank
from .community.label_propagation import label_propagation as label_propagation
from .community.louvain import louvain as louvain
from .community.modularity import modularity as modularity
from .errors import ConvergenceError as ConvergenceError
from .errors import FormatError as FormatError
from .errors import GraphError as GraphError
from .errors import GraphWarning as GraphWarning
from .errors import InfeasibleError as InfeasibleError
from .errors import NegativeCycleError as NegativeCycleError
from .errors import NegativeWeightError as NegativeWeightError
from .errors import UnboundedError as UnboundedError
from .graph import Graph as Graph
from .grb.tally import counting as counting
from .heaps.binary import BinaryHeap as BinaryHeap
from .heaps.binomial import BinomialQueue as BinomialQueue
from .heaps.fibonacci import FibonacciHeap as FibonacciHeap
from .heaps.mapping import MappingHeap as MappingHeap
from .io.reading import read as read
from .io.reading import read_matrix as read_matrix
from .io.writing import write as write
from .paths.all_pairs import AllPairs as AllPairs
from .paths.all_pairs import all_pairs_shortest_paths as all_pairs_shortest_paths
from .paths.assignment import Assignment as Assignment
from .paths.assignment import assignment as assignment
from .paths.bellman_ford import bellman_ford as bellman_ford
from .paths.delta_stepping import delta_stepping as delta_stepping
from .paths.dijkstra import dijkstra as dijkstra
from .paths.result import ShortestPaths as ShortestPaths
from .paths.sssp import sssp as sssp
from .show.plotting import plot as plot
from .show.tables import to_pandas as to_pandas
from .spanning.forest import SpanningForest as SpanningForest
from .spanning.minimum import minimum_spanning_tree as minimum_spanning_tree
from .spanning.prim import prim as prim
from .structure.clustering import local_clustering as local_clustering
from .structure.components import connected_components as connected_components
from .structure.cores import core_number as core_number
from .structure.independent_set import maximal_independent_set as maximal_independent_set
from .structure.strong_components import (
    strongly_connected_components as strongly_connected_components,
)
from .structure.triangles import triangle_count as triangle_count
from .structure.triangles import triangles as triangles
from .structure.truss import k_truss as k_truss
from .traversal.bfs import BreadthFirstTree as BreadthFirstTree
from .traversal.bfs import bfs as bfs
from .traversal.bidirectional import bidirectional_bfs as bidirectional_bfs
from .traversal.dfs import DepthFirstTree as DepthFirstTree
from .traversal.dfs import dfs as dfs
from .traversal.multi_source import multi_source_bfs as multi_source_bfs

__version__: str
