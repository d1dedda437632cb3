"""Scores that rank vertices and edges."""
