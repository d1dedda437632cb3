"""Partitions into communities."""
