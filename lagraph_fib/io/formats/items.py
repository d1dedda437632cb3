"""The attributes of a file's nodes, or of its edges."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, zip_longest
from typing import Any

from ...graph.columns import Columns
from ..guessing.header import SAMPLE_ROWS
from ..guessing.sample import Sample
from ..tokens.table import Cells, distinct_values
from ..tokens.text import Text
from ..tokens.values import column_values


@dataclass
class Items:
    """The nodes or the edges: the line of each, and the values of each attribute."""

    lines: list[int | None] = field(default_factory=list)
    values: dict[str, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    defaults: dict[str, str] = field(default_factory=dict)
    # For ``keep=``: the kind that the file declares, and the values that ``values`` cannot hold.
    kinds: dict[str, str] = field(default_factory=dict)
    exact: dict[str, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))
    exact_defaults: dict[str, Any] = field(default_factory=dict)

    def add(self, line: int | None) -> int:
        self.lines.append(line)
        return len(self.lines) - 1

    def attributes(self) -> list[str]:
        return list({**self.values, **self.defaults})

    def key(self, name: str) -> str | None:
        """The attribute of this name or, if there is none, of this name in another letter case."""
        keys = sorted(self.attributes(), key=lambda key: key != name)
        return next((key for key in keys if key.lower() == name.lower()), None)

    def called(self, name: str) -> dict[int, str]:
        """The items that have an attribute and their values, counting its default."""
        if (key := self.key(name)) not in self.defaults:
            return {} if key is None else self.values[key]
        return dict.fromkeys(range(len(self.lines)), self.defaults[key]) | self.values[key]

    def columns(self, text: Text) -> Columns:
        names = dict.fromkeys([*self.kinds, *self.attributes(), *self.exact])
        return Columns(len(self.lines), {name: partial(self._column, name, text) for name in names})

    def _column(self, name: str, text: Text) -> Any:
        given, kind = self.values.get(name, {}) | self.exact.get(name, {}), self.kinds.get(name)
        default = self.exact_defaults.get(name, self.defaults.get(name))
        cells = [given.get(item, default) for item in range(len(self.lines))]
        if kind == "text":  # or Python's values, which have their own types
            return cells
        words = distinct_values([cell or "" for cell in cells])
        found = Cells(*words, lambda item, cause: text.error(cause, self.lines[item]))
        return column_values(found, kind or None, ".")

    def sample(self, text: Text) -> Sample:
        """A column for each attribute, of its first values."""
        names = self.attributes()
        tops = (
            list(islice(self.values[name].values(), SAMPLE_ROWS)) or [self.defaults.get(name, "")]
            for name in names
        )
        rows = list(map(list, zip_longest(*tops, fillvalue=""))) if self.lines else []
        return Sample(names, rows, len(names), lambda why, advice: text.error(why, None, advice))
