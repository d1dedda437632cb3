"""The graph: as users hold it, and as the algorithms read it."""

from .graph import Graph, as_graph, derived_graph, graph_property, label_list, row_counts

__all__ = ["Graph", "as_graph", "derived_graph", "graph_property", "label_list", "row_counts"]
