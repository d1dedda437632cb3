"""What the nodes of a file go by: their ids, or an attribute that names them."""

from __future__ import annotations

import re
from collections import Counter

from ..advice import advise
from ..guessing.vocabulary import is_name
from ..tokens.names import tidy
from ..tokens.numbers import is_number
from ..tokens.text import Text, quoted
from .items import Items

_NUMBERED = re.compile(r"n?\d+(?:::n\d+)*", re.IGNORECASE)  # igraph and yEd write n0
_SHOWN = 10


def distinct_names(names: dict[int, str], ids: list[str]) -> list[str]:
    """Each vertex's name, or else its id. Those who share a name get their ids after it."""
    given = [tidy(names.get(vertex, "")) or id for vertex, id in enumerate(ids)]
    counts = Counter(given)
    return [
        f"{name} ({id})" if counts[name] > 1 else name for name, id in zip(given, ids, strict=True)
    ]


def node_names(
    nodes: Items, ids: list[str], usual: list[str], wanted: str | bool | None, text: Text
) -> list[str]:
    """By the attribute that is ``wanted``, or else the first of the format's ``usual`` ones."""
    if wanted is False or not ids:
        return ids
    if isinstance(wanted, str):
        if nodes.key(wanted) is None:
            known = ", ".join(map(quoted, nodes.attributes()[:_SHOWN])) or "none"
            raise text.error(f"no node has the attribute {quoted(wanted)}; they have {known}")
        return distinct_names(nodes.called(wanted), ids)
    taken = next((nodes.key(name) for name in usual if nodes.called(name)), None)
    names = ids if taken is None else distinct_names(nodes.called(taken), ids)
    others = [key for key in nodes.attributes() if key != taken and _could_name(nodes, key, names)]
    # A name is in doubt only beside a number.
    if others and (taken is None or all(map(_NUMBERED.fullmatch, names))):
        others.sort(key=lambda key: (key.lower() not in ("name", "label"), not is_name(key)))
        text.warn(
            f"the vertices go by their {quoted(taken) if taken else 'ids'}, passing over "
            + ", ".join(map(quoted, others[:_SHOWN])),
            None,
            advise(
                "name them with {}, or confirm with {}",
                {"names": others[0]},
                {"names": taken or False},
            ),
        )
    return names


def _could_name(nodes: Items, key: str, names: list[str]) -> bool:
    """Whether an attribute tells the vertices apart, by other words than their present names."""
    given = nodes.values[key]
    if all(names[node] == tidy(word) for node, word in given.items()):
        return False
    if is_name(key):
        return 2 * len(set(given.values())) > len(given)
    worded = all(word[:1].isalpha() and not is_number(word) for word in given.values())
    distinct = worded and len(set(given.values())) == len(names) > 1
    return distinct and all(map(_NUMBERED.fullmatch, names))
