"""The text of a grammar or a pattern, parsed into Glushkov's positions.

Each occurrence of a symbol is a *position*. An expression is known by the positions that can
begin and end a word of it, and by which can follow which.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...errors import FormatError

EMPTY_WORDS = ("ε", "ϵ", "eps", "epsilon", "$")
MOST_NESTING = 100

_ARROW = re.compile("->|→|::=")
_WORD = re.compile(r"\S+")
_TOKEN = re.compile(
    r"""(?P<operator>[|()*+?^]) | '(?P<single>[^']*)' | "(?P<double>[^"]*)"
    | (?P<name> <[^<>\s]+> | [^\s|()*+?^'"][^\s|()*+?]* )""",
    re.VERBOSE,
)


class Symbol(NamedTuple):
    name: str
    line: int
    is_quoted: bool = False  # a label, whatever it looks like
    is_reversed: bool = False


class Expression(NamedTuple):
    first: frozenset[int] = frozenset()
    last: frozenset[int] = frozenset()
    has_empty_word: bool = True

    def union(self, other: Expression) -> Expression:
        has_empty_word = self.has_empty_word or other.has_empty_word
        return Expression(self.first | other.first, self.last | other.last, has_empty_word)


class Grammar:
    """``rules`` has an expression for each nonterminal, over the positions in ``symbols``."""

    def __init__(self, labels: Collection[str]) -> None:
        self.labels = labels
        self.rules: dict[str, Expression] = {}
        self.symbols: list[Symbol] = []
        self.follow: list[set[int]] = []
        self._tokens: deque[Symbol | str] = deque()  # an operator is a string
        self._line, self._text = 0, ""

    def read_rules(self, text: str) -> None:
        head = None
        for self._line, self._text in enumerate(text.removeprefix("\ufeff").splitlines(), 1):
            line = self._text.strip()
            if not line or line.startswith("#"):
                continue
            if line.startswith("|") and head is not None:
                self._add(head, line[1:])
                continue
            left, *right = _ARROW.split(line, maxsplit=1)
            if not right:
                raise self._error("there is no '->'; write a rule as 'S -> a S b | a b'")
            head = left.strip()
            if not (token := _TOKEN.fullmatch(head)) or not token["name"] or head in EMPTY_WORDS:
                raise self._error("one nonterminal must stand before the '->'")
            self._add(head, right[0])
        if not self.rules:
            raise FormatError("the grammar has no rule; write one as 'S -> a S b | a b'")

    def read_pattern(self, head: str, pattern: str) -> None:
        if not pattern.strip():
            raise FormatError("the pattern is empty; write one as 'a+ (b | c)'")
        self._line, self._text = 1, pattern
        self._add(head, pattern)

    def _error(self, cause: str) -> FormatError:
        return FormatError(f"in {self._text.strip()[:60]!r}, {cause}", line=self._line)

    def _add(self, head: str, body: str) -> None:
        self._tokens = deque(self._scan(body))
        expression = self._alternatives(0)
        if self._tokens:
            raise self._error("a ')' has no '('")
        self.rules[head] = expression.union(self.rules.get(head, expression))

    def _scan(self, body: str) -> Iterator[Symbol | str]:
        at = 0
        while word := _WORD.search(body, at):
            stands_alone = word.start() == 0 or body[word.start() - 1].isspace()
            if stands_alone and word[0] in self.labels and word[0] != "|":  # such as "("
                at = word.end()
                yield Symbol(word[0], self._line)
                continue
            if word[0].startswith("#"):
                return
            if not (token := _TOKEN.match(body, word.start())):
                raise self._error("a quote is not closed")
            at, name = token.end(), token["name"]
            if token["operator"]:
                yield token["operator"]
            elif name is None:
                yield Symbol(token[0][1:-1], self._line, is_quoted=True)
            elif name not in self.labels and _ARROW.search(name):
                raise self._error("an arrow stands among the symbols; give each rule its own line")
            elif name not in self.labels and name in EMPTY_WORDS:
                yield from "()"
            else:
                yield Symbol(name, self._line)

    def _takes(self, *operators: str) -> Symbol | str | None:
        return self._tokens.popleft() if self._tokens and self._tokens[0] in operators else None

    def _alternatives(self, depth: int) -> Expression:
        if depth > MOST_NESTING:
            raise self._error(f"parentheses nest more than {MOST_NESTING} deep")
        expression = self._sequence(depth)
        while self._takes("|"):
            expression = expression.union(self._sequence(depth))
        return expression

    def _sequence(self, depth: int) -> Expression:
        left = Expression()
        while self._tokens and self._tokens[0] not in ("|", ")"):
            right = self._repeated(depth)
            self._join(left, right)
            left = Expression(
                left.first | right.first if left.has_empty_word else left.first,
                left.last | right.last if right.has_empty_word else right.last,
                left.has_empty_word and right.has_empty_word,
            )
        return left

    def _repeated(self, depth: int) -> Expression:
        expression = self._atom(depth)
        while operator := self._takes("*", "+", "?"):
            if operator != "?":
                self._join(expression, expression)
            if operator != "+":
                expression = expression.union(Expression())
        return expression

    def _atom(self, depth: int) -> Expression:
        if self._takes("("):
            expression = self._alternatives(depth + 1)
            if not self._takes(")"):
                raise self._error("a '(' is not closed")
            return expression
        is_reversed = bool(self._takes("^"))
        token = self._tokens.popleft() if self._tokens else ""
        if isinstance(token, str):
            cause = "a label must follow '^'" if is_reversed else f"{token!r} follows nothing"
            raise self._error(cause)
        position = frozenset([len(self.symbols)])
        self.symbols.append(token._replace(is_reversed=is_reversed))
        self.follow.append(set())
        return Expression(position, position, False)

    def _join(self, left: Expression, right: Expression) -> None:
        for position in left.last:
            self.follow[position] |= right.first
