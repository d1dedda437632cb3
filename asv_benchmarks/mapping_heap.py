"""What the paper's O(1) pointer change costs on a mapping matrix, and on an index vector."""

import timeit

import graphblas as gb
import numpy as np

import lagraph_fib as lg
from lagraph_fib.grb import cells
from lagraph_fib.heaps.mapping_core import add, basis, mapping

from .common import QUICK


class PointerChange:
    """Turn the pointer of one item to another, and read it back."""

    params = [
        [100] if QUICK else [10**3, 10**4, 10**5, 10**6],
        ["the_papers_formula", "two_element_edits", "index_vector"],
    ]
    param_names = ["n", "way"]
    unit = "µs"

    def setup(self, n, way):
        items = np.arange(n)
        self.matrix = mapping(items, items, (n, n), "F")
        self.vector = cells(gb.Vector.from_dense(items))
        self.item = self.target = n // 2
        self.e = basis(self.item, n, "e")

    def track_cost(self, n, way):
        # asv's own timer would repeat the set-up, and so time a call on cold caches.
        change = getattr(self, way)
        return 1e6 * min(timeit.repeat(lambda: change(n), number=1, repeat=20))

    def next_target(self, n):
        self.target = (self.target + 1) % n
        return self.target

    def the_papers_formula(self, n):
        F, e, u = self.matrix, self.e, basis(self.next_target(n), n, "u")
        add(F, (u - F @ e).outer(e))
        (F @ e).new()

    def two_element_edits(self, n):
        """The least that a matrix needs: remove one entry, and set another."""
        del self.matrix[self.target, self.item]
        self.matrix[self.next_target(n), self.item] = 1
        (self.matrix @ self.e).new()

    def index_vector(self, n):
        self.vector[self.item] = self.next_target(n)
        self.vector[self.item]


class HeapSort:
    params = [[10] if QUICK else [10, 100], ["MappingHeap", "FibonacciHeap"]]
    param_names = ["n", "heap"]
    number, repeat, warmup_time = 1, 3, 0

    def setup(self, n, heap):
        self.keys = gb.Vector.from_dense(np.random.default_rng(1).random(n))
        getattr(lg, heap).from_keys(self.keys).extract_min()  # loads compiled code

    def time_sort(self, n, heap):
        queue = getattr(lg, heap).from_keys(self.keys)
        while queue:
            queue.extract_min()
