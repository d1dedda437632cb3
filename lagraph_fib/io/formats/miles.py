"""Knuth's ``miles``: graphs of highway distances, from the Stanford GraphBase's ``miles.dat``.

Ties between cities and between distances are broken at random. To give his graphs exactly, the
random numbers and the way in which his sort uses them are his.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from ...errors import FormatError, GraphError
from ...graph import Graph, checks
from ...grb import entry_point
from ..tokens.source import Source
from ..tokens.text import open_text

CITIES = 128
_MODULUS = 2**31
_RECORD = re.compile(r"(.+)\[(\d{1,9}),(\d{1,9})\](\d{1,9})", re.ASCII)
_DISTANCE = re.compile(r"\d{1,9}", re.ASCII)


class _City(NamedTuple):
    name: str
    north: int  # in hundredths of a degree
    west: int
    population: int
    distances: list[int]  # to the cities above it in the file, the nearest line first


@entry_point
def miles(
    file: Source,
    n: int = 128,
    north_weight: int = 0,
    west_weight: int = 0,
    pop_weight: int = 0,
    max_distance: int = 0,
    max_degree: int = 0,
    seed: int = 0,
) -> Graph:
    """Build Knuth's graph of road miles between North American cities.

    These are the graphs on which [1]_ compares spanning tree algorithms. Building one takes
    O(n² log n) time.

    Parameters
    ----------
    file : str, path or open file
        A copy of ``miles.dat`` from the Stanford GraphBase.
    n : int, default 128
        The number of cities, up to 128. 0 means all of them.
    north_weight, west_weight, pop_weight : int, default 0
        The weights of a city's latitude and longitude, both in hundredths of a degree, and of its
        population. The vertices are the n cities with the greatest weighted sum, greatest first.
    max_distance : int, default 0
        The greatest length of an edge. 0 means no limit.
    max_degree : int, default 0
        An edge stays only if it is among this many shortest at both ends. 0 means no limit.
    seed : int, default 0
        The seed of Knuth's random numbers, which break ties.

    Returns
    -------
    Graph
        An undirected graph, with the cities as labels and their longitudes and latitudes as
        coordinates.

    Raises
    ------
    FormatError
        If the file is not ``miles.dat``.

    See Also
    --------
    minimum_spanning_tree : The methods that Knuth compares.

    References
    ----------
    .. [1] D. E. Knuth, "MILES_SPAN", a program of the Stanford GraphBase.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.miles("miles.dat", 100, max_degree=10)  # doctest: +SKIP
    >>> lg.minimum_spanning_tree(G).weight  # doctest: +SKIP
    14467
    """
    if (n := checks.whole_number(n, "n") or CITIES) > CITIES:
        raise GraphError(f"miles.dat has {CITIES} cities, so n cannot be {n}")
    max_distance = checks.whole_number(max_distance, "max_distance")
    max_degree = checks.whole_number(max_degree, "max_degree") or n
    north, west = _integer(north_weight, "north_weight"), _integer(west_weight, "west_weight")
    people, draws = _integer(pop_weight, "pop_weight"), random_numbers(_integer(seed, "seed"))
    cities = _read_cities(file)  # Knuth numbers them from the last line up

    def distance(one: int, other: int) -> int:
        return cities[max(one, other)].distances[abs(one - other) - 1]

    scores = [north * city.north + west * city.west + people * city.population for city in cities]
    chosen = _greatest_first(dict(enumerate(scores)), draws)[:n]
    in_file_order, keeps = sorted(chosen), {}
    for city in reversed(in_file_order):
        others = {other: -distance(city, other) for other in in_file_order if other != city}
        near = {other: key for other, key in others.items() if not 0 < max_distance < -key}
        keeps[city] = set(_greatest_first(near, draws)[:max_degree])
    edges = [
        (u, v, distance(one, other))
        for u, one in enumerate(chosen)
        for v, other in enumerate(chosen[:u])
        if other in keeps[one] and one in keeps[other]
    ]
    tails, heads, lengths = np.array(edges, np.int64).reshape(-1, 3).T
    places = [(-cities[city].west / 100, cities[city].north / 100) for city in chosen]
    labels = [cities[city].name for city in chosen]
    return Graph.from_edges(
        tails, heads, lengths, directed=False, labels=labels, coordinates=np.array(places)
    )


def random_numbers(seed: int) -> Iterator[int]:
    """The GraphBase's subtractive generator: a(k) = a(k - 55) - a(k - 24) mod 2³¹."""
    state = [0] * 56  # from 1
    state[55] = previous = seed = seed % _MODULUS
    place, following = 21, 1
    while place:
        state[place] = following
        seed = seed >> 1 | (seed & 1) << 30
        previous, following = following, (previous - following - seed) % _MODULUS
        place = (place + 21) % 55

    def cycle() -> None:
        for i in range(1, 56):
            state[i] = (state[i] - state[i + 31 if i <= 24 else i - 24]) % _MODULUS

    for _ in range(5):
        cycle()
    yield from state[54:0:-1]
    while True:
        cycle()
        yield from state[55:0:-1]


def _greatest_first(keys: dict[int, int], draws: Iterator[int]) -> list[int]:
    """A radix sort whose two lowest digits are random."""
    items = list(keys)
    for _ in range(2):
        digits = [(next(draws) >> 23, position) for position in range(len(items))]
        items = [items[position] for _, position in sorted(digits, reverse=True)]
    return sorted(items, key=keys.__getitem__, reverse=True)


def _integer(value: Any, name: str) -> int:
    value = checks.unwrapped(value, name)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise GraphError(f"{name} must be an integer, not {value!r}")
    return int(value)


def _read_cities(file: Source) -> list[_City]:
    text = open_text(file)
    name, lines = text.name, text.content.split("\n")
    cities: list[_City] = []
    starts = []
    for number, line in enumerate(map(str.strip, lines), 1):
        if not line or line.startswith("*"):
            continue
        if record := _RECORD.fullmatch(line):
            cities.append(_City(record[1], int(record[2]), int(record[3]), int(record[4]), []))
            starts.append(number)
        elif cities and all(map(_DISTANCE.fullmatch, line.split())):
            cities[-1].distances.extend(map(int, line.split()))
        else:
            cause = "expected a city of miles.dat, as in Yakima, WA[4660,12051]49826, or distances"
            raise FormatError(cause, name, number)
    for above, (city, start) in enumerate(zip(cities, starts, strict=True)):
        if len(city.distances) != above:
            cause = f"{city.name} has {len(city.distances)} distances, and {above} cities above it"
            raise FormatError(cause, name, start)
    if len(cities) != CITIES:
        raise FormatError(f"miles.dat has {CITIES} cities, and this file {len(cities)}", name)
    return cities
