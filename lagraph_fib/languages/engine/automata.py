"""A grammar's normal form: one automaton for each nonterminal, whose moves may call the others.

A move q -x-> r is the rule r → q x, so this is a form with two symbols on the right, in which
bodies share their beginnings and their ends. A pattern is one automaton that calls none.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import Advice, FormatError, warn
from .syntax import Grammar, Symbol

LABELS_NAMED = 8


class Label(NamedTuple):
    name: str
    is_reversed: bool


Step = Label | str | None  # an edge, a call of a nonterminal, or no step at all
Move = tuple[int, Step, int]


@dataclass(frozen=True)
class Automata:
    """A walk spells a word of X if it can take X's automaton from ``start[X]`` to ``end[X]``."""

    moves: list[Move]
    start: dict[str, int]
    end: dict[str, int]


def automata(grammar: Grammar, root: str) -> Automata:
    """Those of the nonterminals that ``root`` uses."""
    steps = _steps(grammar)
    found, heads = Automata([], {}, {}), [root]
    for number, head in enumerate(heads):
        start = len(steps) + 2 * number  # the positions are states too
        moves, accepting = _reduced(*_glushkov(grammar, steps, head, start), start)
        end = min(accepting) if len(accepting) == 1 else start + 1
        found.moves.extend([*moves, *((state, None, end) for state in accepting - {end})])
        found.start[head], found.end[head] = start, end
        heads += sorted({step for _, step, _ in moves if isinstance(step, str)} - set(heads))
    return found


def _steps(grammar: Grammar) -> list[Step]:
    """What each position stands for."""
    doubts: dict[str, Symbol] = {}
    steps: list[Step] = []
    for symbol in grammar.symbols:
        is_call = symbol.name in grammar.rules and not symbol.is_quoted
        if is_call and symbol.is_reversed:
            cause = f"'^' reverses a label, and {symbol.name} is a nonterminal"
            raise FormatError(cause, line=symbol.line)
        if is_call == (symbol.name in grammar.labels) and not symbol.is_quoted:
            doubts.setdefault(symbol.name, symbol)
        steps.append(symbol.name if is_call else Label(symbol.name, symbol.is_reversed))
    known = sorted(grammar.labels)
    some = ", ".join(known[:LABELS_NAMED] + ["..."] * (len(known) > LABELS_NAMED)) or "none"
    for name, symbol in doubts.items():
        cause = f"has no rule and labels no edge (the labels: {some}), so it matches nothing"
        remedy = "correct it, or put it in quotes if that is meant"
        if name in grammar.rules:
            cause = "is both a nonterminal and a label, and is read as the nonterminal"
            remedy = "rename that, or put the label in quotes"
        warn(f"line {symbol.line}: {name!r} {cause}", Advice(remedy, remedy))
    return steps


def _glushkov(
    grammar: Grammar, steps: list[Step], head: str, start: int
) -> tuple[list[Move], set[int]]:
    """The moves and the accepting states. A state is the position that was read last."""
    rule = grammar.rules[head]
    # Arden's rule: X → αX | β is α*β. So a last call of X is a jump, and starts no search.
    jumps = {at for at in rule.last if steps[at] == head and not grammar.follow[at]}
    moves: list[Move] = []
    accepting, states, seen = set(), [start], {start}
    for state in states:
        follow = set(rule.first if state == start else grammar.follow[state])
        ends = rule.has_empty_word if state == start else state in rule.last
        if follow & jumps:
            follow, ends = (follow | rule.first) - jumps, ends or rule.has_empty_word
        if ends:
            accepting.add(state)
        moves += [(state, steps[position], position) for position in sorted(follow)]
        states += sorted(follow - seen)
        seen |= follow
    return moves, accepting


def _reduced(moves: list[Move], accepting: set[int], start: int) -> tuple[list[Move], set[int]]:
    """Merge the states that have the same moves out, or the same moves in, until none do."""
    while True:
        count = len(moves)
        for outwards in (True, False):
            traits: dict[int, set[Hashable]] = defaultdict(set, {start: set()})
            for state, step, after in moves:
                here, there = (state, after) if outwards else (after, state)
                traits[here].add((step, there))
                traits.setdefault(there, set())
            for state in accepting if outwards else [start]:
                traits[state].add(None)
            chosen: dict[Hashable, int] = {}  # the start comes first, and so keeps its number
            to = {state: chosen.setdefault(frozenset(own), state) for state, own in traits.items()}
            moves = list(dict.fromkeys((to[q], step, to[r]) for q, step, r in moves))
            accepting = {to[state] for state in accepting}
        if len(moves) == count:
            return moves, accepting
