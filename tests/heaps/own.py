"""Heaps as users write them."""

from collections import Counter

import lagraph_fib as lg


class Plain:
    """Not derived from ``Heap``. ``calls`` is a spy on every heap of these classes."""

    calls = Counter()

    def __init__(self, n, dtype):
        self.held = {}

    def __len__(self):
        return len(self.held)

    def insert(self, item, key):
        self.calls["inserts"] += 1
        self.held[item] = key

    def decrease_key(self, item, key):
        self.calls["decreases"] += 1
        self.held[item] = key

    def extract_min(self):
        self.calls["extractions"] += 1
        item = min(self.held, key=self.held.get)
        return item, self.held.pop(item)


class Own(Plain, lg.Heap):
    """Its attributes have names that a base class might have wanted."""

    def __init__(self, n, dtype=float):
        lg.Heap.__init__(self, n, dtype)
        self.held = {}
        self.n = self.dtype = self._n = self._dtype = self._push = self._key_of = self.count = None

    def __contains__(self, item):
        return item in self.held

    def find_min(self):
        return min(self.held.items(), key=lambda entry: entry[1])


class Wrapper(lg.Heap):
    """Its methods call each other, and a heap that counts its own work."""

    def __init__(self, n, dtype=float):
        super().__init__(n, dtype)
        self.keys = lg.FibonacciHeap(n, dtype)

    def __len__(self):
        return len(self.keys)

    def __contains__(self, item):
        return item in self.keys

    def insert(self, item, key):
        Plain.calls["inserts"] += 1
        self.keys.insert(item, key)

    def decrease_key(self, item, key):
        Plain.calls["decreases"] += 1
        self.keys.delete(item)
        self.keys.insert(item, key)

    def find_min(self):
        return self.keys.find_min()

    def extract_min(self):
        Plain.calls["extractions"] += 1
        item, key = self.find_min()
        self.keys.delete(item)
        return item, key


def spied(base):
    """A subclass that overrides the operations."""

    class Spied(base):
        def __init__(self, n, dtype=float):
            super().__init__(n, dtype)
            self._n = self._queue = self._pool = self._forest = self._member = self._insert = None
            self.counts = Plain.calls

        def insert(self, item, key):
            super().insert(item, key)
            Plain.calls["inserts"] += 1

        def decrease_key(self, item, key):
            super().decrease_key(item, key)
            Plain.calls["decreases"] += 1

        def extract_min(self):
            least = super().extract_min()
            Plain.calls["extractions"] += 1
            return least

    Spied.__name__ += base.__name__
    return Spied
