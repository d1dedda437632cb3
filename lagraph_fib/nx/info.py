"""What NetworkX is told of the backend. Every ``import networkx`` runs this: import nothing."""

NAME = "lagraph_fib"

# The functions served, under the module that adapts them.
FAMILIES = {
    "paths": """
        shortest_path shortest_path_length has_path bidirectional_shortest_path
        single_source_shortest_path single_source_shortest_path_length
        single_target_shortest_path single_target_shortest_path_length
        dijkstra_path dijkstra_path_length bidirectional_dijkstra dijkstra_predecessor_and_distance
        single_source_dijkstra single_source_dijkstra_path single_source_dijkstra_path_length
        multi_source_dijkstra multi_source_dijkstra_path multi_source_dijkstra_path_length
        bellman_ford_path bellman_ford_path_length bellman_ford_predecessor_and_distance
        single_source_bellman_ford single_source_bellman_ford_path
        single_source_bellman_ford_path_length
        goldberg_radzik negative_edge_cycle find_negative_cycle
    """,
    "routes": "astar_path astar_path_length shortest_simple_paths",
    "layers": "ancestors descendants descendants_at_distance ego_graph",
    "traversals": """
        bfs_edges generic_bfs_edges bfs_tree bfs_predecessors bfs_successors bfs_layers
        bfs_labeled_edges dfs_edges dfs_tree dfs_predecessors dfs_successors
        dfs_preorder_nodes dfs_postorder_nodes
    """,
    "distances": "eccentricity diameter radius center periphery",
    "flows": """
        maximum_flow maximum_flow_value minimum_cut minimum_cut_value max_flow_min_cost
        min_cost_flow min_cost_flow_cost network_simplex capacity_scaling
    """,
    "branchings": """
        maximum_branching minimum_branching
        maximum_spanning_arborescence minimum_spanning_arborescence
    """,
    "choices": "hopcroft_karp_matching maximal_matching maximal_independent_set greedy_color",
    "degrees": "degree_centrality in_degree_centrality out_degree_centrality",
    "all_pairs": """
        all_pairs_shortest_path all_pairs_shortest_path_length average_shortest_path_length
        all_pairs_dijkstra all_pairs_dijkstra_path all_pairs_dijkstra_path_length
        all_pairs_bellman_ford_path all_pairs_bellman_ford_path_length johnson
        floyd_warshall floyd_warshall_numpy floyd_warshall_predecessor_and_distance
    """,
    "spanning": """
        minimum_spanning_tree minimum_spanning_edges maximum_spanning_tree maximum_spanning_edges
    """,
    "centrality": """
        betweenness_centrality betweenness_centrality_subset closeness_centrality
        edge_betweenness_centrality edge_betweenness_centrality_subset harmonic_centrality
    """,
    "ranking": "pagerank",
    "spectral": "katz_centrality eigenvector_centrality hits",
    "components": """
        connected_components number_connected_components is_connected node_connected_component
        weakly_connected_components number_weakly_connected_components is_weakly_connected
        strongly_connected_components number_strongly_connected_components is_strongly_connected
    """,
    "structure": """
        bridges has_bridges articulation_points is_biconnected
        topological_sort is_directed_acyclic_graph weighted_projected_graph
    """,
    "cluster": """
        triangles clustering average_clustering transitivity
        square_clustering rich_club_coefficient jaccard_coefficient
    """,
    "cores": "core_number k_core k_shell k_crust k_corona k_truss",
    "community": """
        louvain_communities louvain_partitions leiden_communities modularity partition_quality
        is_partition
    """,
}
FAMILY_OF = {name: family for family, names in FAMILIES.items() for name in names.split()}

_PATHS = "Of several shortest paths, any one may be returned."
# NetworkX adds these to its docstrings.
_NOTES = {
    "paths": _PATHS,
    "all_pairs": _PATHS,
    "routes": _PATHS + " The heuristic is not called.",
    "traversals": "The whole search runs when its first item is read.",
    "flows": "Of several optimal flows, any one may be returned.",
    "branchings": "Of several optimal branchings, any one may be returned.",
    "choices": "A matching or an independent set is valid, but need not be NetworkX's own.",
    "spanning": "Every ``algorithm`` gives the edges of Kruskal's, in its order.",
    "centrality": "Lengths must be positive for betweenness, and tie within a relative 1e-12.",
    "components": "Strong components come in a reverse topological order, of which there are many.",
    "structure": "Articulation points and a topological sort need not come in NetworkX's order.",
    "cores": "A directed graph must have no pair of opposite edges.",
    "community": "A seed does not give NetworkX's own partition.",
}


def get_info() -> dict[str, object]:
    """The ``networkx.backend_info`` entry point."""
    return {
        "backend_name": NAME,
        "project": "lagraph-fib",
        "package": "lagraph_fib",
        "short_summary": "Exact, fast graph algorithms on SuiteSparse:GraphBLAS.",
        "functions": {
            name: {"additional_docs": _NOTES[family]} if family in _NOTES else {}
            for name, family in FAMILY_OF.items()
        },
    }
