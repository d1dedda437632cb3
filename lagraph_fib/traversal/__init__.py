"""Breadth-first and depth-first search."""
