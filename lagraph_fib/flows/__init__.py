"""Flows in networks: the greatest, and the cheapest."""
