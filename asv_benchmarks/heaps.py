"""Heap operations called from Python, beside heapq."""

import heapq
import math

import graphblas as gb
import numpy as np

import lagraph_fib as lg

from .common import SIZES, _Benchmark

ITEMS = [max(16, n // 10) for n in SIZES]
VARIANTS = ["VacantNodeHeap", "GoodBadTreeHeap", "OneTreeHeap"]


def _keys(n):
    return np.random.default_rng(1).random(n)


class OneItem(_Benchmark):
    """n inserts, n decreases and n extractions. heapq has no decrease, and pushes again."""

    params = [["FibonacciHeap", "BinaryHeap", "BinomialQueue", *VARIANTS, "heapq"], ITEMS]
    param_names = ["heap", "n"]

    def setup(self, name, n):
        keys = _keys(n).tolist()

        def ours():
            heap = getattr(lg, name)(n)
            for item, key in enumerate(keys):
                heap.insert(item, key)
            for item, key in enumerate(keys):
                heap.decrease_key(item, key / 2)
            while heap:
                heap.extract_min()

        def standard():
            heap = []
            for scale in (1, 0.5):
                for item, key in enumerate(keys):
                    heapq.heappush(heap, (key * scale, item))
            while heap:
                heapq.heappop(heap)

        self.run = standard if name == "heapq" else ours
        self.run()


class Look(_Benchmark):
    """A thousand calls that change nothing."""

    params = [["FibonacciHeap", "BinaryHeap"], ["find_min", "in", "len"]]
    param_names = ["heap", "operation"]

    def setup(self, name, operation):
        heap = getattr(lg, name).from_keys(gb.Vector.from_dense(_keys(1001)))
        heap.extract_min()
        self.run = {
            "find_min": lambda: [heap.find_min() for _ in range(1000)],
            "in": lambda: [item in heap for item in range(1000)],
            "len": lambda: [len(heap) for _ in range(1000)],
        }[operation]
        self.run()


class WidestPath(_Benchmark):
    """A user's own loop over lists of edges, with four random arcs out of each vertex."""

    params = [["FibonacciHeap", "BinaryHeap", "heapq"], ITEMS]
    param_names = ["heap", "n"]

    def setup(self, name, n):
        rng = np.random.default_rng(1)
        heads, widths = rng.integers(0, n, (n, 4)).tolist(), rng.random((n, 4)).tolist()
        arcs = [list(zip(*row, strict=True)) for row in zip(heads, widths, strict=True)]

        def ours():
            best, heap = [math.inf] + [0.0] * (n - 1), getattr(lg, name)(n)
            heap.insert(0, -math.inf)
            while heap:
                tail, key = heap.extract_min()
                for head, width in arcs[tail]:
                    if (width := min(width, -key)) > best[head]:
                        best[head] = width
                        (heap.decrease_key if head in heap else heap.insert)(head, -width)

        def standard():
            best, heap = [math.inf] + [0.0] * (n - 1), [(-math.inf, 0)]
            while heap:
                key, tail = heapq.heappop(heap)
                for head, width in arcs[tail] if -key == best[tail] else ():
                    if (width := min(width, -key)) > best[head]:
                        best[head] = width
                        heapq.heappush(heap, (-width, head))

        self.run = standard if name == "heapq" else ours
        self.run()


class Batches(_Benchmark):
    """n keys pushed, all lowered, and taken out in equal batches."""

    params = [SIZES, [10, 1000]]
    param_names = ["n", "batches"]

    def setup(self, n, batches):
        keys, lower = (gb.Vector.from_dense(_keys(n) * scale) for scale in (2, 1))

        def run():
            heap = lg.FibonacciHeap.from_keys(keys)
            heap.push(lower)
            for bound in np.linspace(0, 1, batches + 1)[1:]:
                heap.extract_upto(bound)

        self.run = run
        self.run()


class Meld(_Benchmark):
    """A thousand one-item heaps melded into a heap of n: the time does not depend on n."""

    params = [SIZES]
    param_names = ["n"]

    def setup(self, n):
        heap = lg.FibonacciHeap(n + 1001)
        heap.push(gb.Vector.from_coo(np.arange(n), _keys(n), size=n + 1001))
        others = [heap.spawn() for _ in range(1001)]
        for item, other in enumerate(others, n):
            other.insert(item, item)
        heap.meld(others.pop())
        self.run = lambda: [heap.meld(other) for other in others]


class IncreaseAllKeys(_Benchmark):
    """A hundred increases of n keys in trees: O(1) each for integers, and O(n) for floats."""

    params = [SIZES, ["INT64", "FP64"]]
    param_names = ["n", "dtype"]

    def setup(self, n, dtype):
        heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(_keys(n) * n, dtype=dtype))
        heap.extract_min()
        self.run = lambda: [heap.increase_all_keys(1) for _ in range(100)]
        self.run()
