"""Weighted rules, checked and numbered, as vectors by rule and a matrix of their bodies."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes

from ...errors import Advice, GraphError, NegativeWeightError, warn
from ...graph import arrays, checks, row_counts
from ...grb import INT64_MAX, as_csr

Body = tuple[Hashable, ...]


@dataclass(frozen=True)
class Rules:
    symbols: list[Hashable]
    given: list[tuple[int | None, Body]]  # each rule's position in the input, and its body
    head: Vector
    weight: Vector
    length: Vector  # the distinct symbols of each body
    uses: Matrix  # symbols by rules: how often a body holds a symbol


def checked_rules(rules: Iterable[Any], terminals: Iterable[Hashable] | None) -> Rules:
    """A terminal becomes a rule of weight 0 with an empty body."""
    listed = [_checked_rule(position, rule) for position, rule in enumerate(rules)]
    free = terminals.split() if isinstance(terminals, str) else terminals
    listed += [(None, symbol, (), 0) for symbol in (() if free is None else free)]
    number = {head: None for _, head, _, _ in listed}
    listed = [rule for rule in listed if rule[3] != math.inf]
    given = [(position, _symbols(body, number)) for position, _, body, _ in listed]
    parts = list(chain.from_iterable(body for _, body in given))
    strays = [symbol for symbol in dict.fromkeys(parts) if symbol not in number]
    if strays and terminals is None:
        remedy = "list the symbols that cost nothing in terminals=, or pass terminals=()"
        warn(f"{strays[0]!r} has no rule, so it derives nothing", Advice(remedy, remedy))
    index = {symbol: at for at, symbol in enumerate([*number, *strays])}

    uses = Matrix(dtypes.INT64, len(index), len(given))
    if parts:
        users = np.repeat(np.arange(len(given)), [len(body) for _, body in given])
        used = np.fromiter(map(index.__getitem__, parts), np.int64, len(parts))
        uses.build(used, users, np.ones(len(parts), np.int64), dup_op=binary.plus)
    weights = arrays.weight_array([rule[3] for rule in listed])
    return Rules(
        list(index),
        given,
        Vector.from_dense(np.array([index[rule[1]] for rule in listed], np.int64)),
        Vector.from_dense(weights.astype(float if weights.dtype.kind == "f" else np.int64)),
        row_counts(uses.T),
        as_csr(uses),
    )


def _checked_rule(position: int, rule: Any) -> tuple[int | None, Hashable, Any, Any]:
    try:
        head, body, weight = rule
        body = body if isinstance(body, str) else tuple(body)
        hash((head, body))
    except (TypeError, ValueError):
        raise GraphError(
            f"rule {position} must be (head, body, weight), with a hashable head and a sequence "
            f"of such symbols as its body, not {rule!r}"
        ) from None
    if not isinstance(weight, (int, float)):
        weight = checks.unwrapped(weight, f"the weight of rule {position}")
    if not isinstance(weight, (int, float, Real)) or weight != weight:
        raise GraphError(f"rule {position}, for {head!r}, must weigh a number, not {weight!r}")
    if weight < 0:
        raise NegativeWeightError(
            f"rule {position}, for {head!r}, weighs {weight}, and optimum_derivations takes no "
            "negative weight"
        )
    if isinstance(weight, (int, np.integer)):
        weight = int(weight)
        if weight > INT64_MAX:
            raise OverflowError(f"rule {position} weighs {weight}, beyond INT64; use floats")
    return position, head, body, weight


def _symbols(body: str | Body, heads: dict[Hashable, None]) -> Body:
    """A string is its words; but "AB" is A and B, if they are symbols and it is none."""
    if not isinstance(body, str):
        return body
    if body in heads and body:
        return (body,)
    return tuple(body if all(letter in heads for letter in body) else body.split())
