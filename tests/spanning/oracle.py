"""Holds a forest to NetworkX's."""

import networkx as nx

from tests.support import entries


def assert_minimum(forest, oracle):
    tree, n = entries(forest.tree), len(oracle)
    assert forest.tree.shape == (n, n)
    assert all(u < v and oracle[u][v]["weight"] == weight for (u, v), weight in tree.items())
    assert not tree or nx.is_forest(nx.Graph(list(tree)))
    # All minimum forests have the same weights.
    wanted = sorted(edge["weight"] for *_, edge in nx.minimum_spanning_edges(oracle))
    assert sorted(tree.values()) == wanted
    assert forest.weight == sum(wanted)
