"""Shortest paths and assignment."""
