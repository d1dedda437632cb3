"""Formats that are not read. Each is named, so that none is taken for an edge list."""

from __future__ import annotations

import re

from ..tokens.source import suffixes
from ..tokens.text import Text

_TOP = 100_000  # characters; a licence may stand above the graph
_GAP = r"(?:\s++|/\*(?s:.*?)\*/|(?://|```|[#%]).*+)*+"  # white space and comments
_OPENINGS = {
    "XGMML": r"<(?s:.{0,2000}?)xgmml",
    "XML or HTML": r"<(?:\?xml|!doctype|!--|html|gexf|graphml)",
    "JSON other than a bare node-link graph": r'[{\[]\s*["{\[]',
    "Graphviz's DOT": rf'(?:strict\s+)?(?:di)?graph\b{_GAP}(?:"[^"]*+"|[^\n,{{]*+){_GAP}\{{',
    "UCINET's DL": r"dl[\s,]+n[rc]?\s*=",
    "LEDA's format": r"LEDA\.GRAPH\b",
    "LEMON's LGF": r"@nodes[ \t]*\n",
    "GUESS's GDF": r"nodedef>",
    "Tulip's TLP": r"\(tlp\s",
    "Netdraw's VNA": r"\*(?:node|tie) data\b",
    "graph6 or sparse6": r">>(?:di)?(?:graph|sparse)6<<",
    "Turtle": r"@(?:prefix|base)\s.*<",
    "Mermaid": r"(?:graph|flowchart) (?-i:T[BD]|BT|LR|RL);?\n.*--",
}
_SUFFIXES = {".tgf": "the Trivial Graph Format"} | dict.fromkeys(
    (".g6", ".s6"), "graph6 or sparse6"
)


def refuse_foreign(text: Text, remedy: str = "export an edge list") -> None:
    top = text.content[:_TOP]
    start = gap.end() if (gap := re.match(_GAP, top)) else 0
    found = (kind for kind, sign in _OPENINGS.items() if re.compile(sign, re.I).match(top, start))
    if kind := next(found, _SUFFIXES.get(suffixes(text.name)[0])):
        raise text.error(f"this looks like {kind}, which is not supported here; {remedy}")
