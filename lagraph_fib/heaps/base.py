"""What the heaps and their users take from ``engine/heap.py``. Old pickles name this module."""

from .engine.heap import MAX_ITEMS, Counts, Heap, Mappings, checked_capacity, require

__all__ = ["MAX_ITEMS", "Counts", "Heap", "Mappings", "checked_capacity", "require"]
