"""The names and suffixes of the formats. The command line's help needs them, and no more."""

FORMATS = ("mtx", "dimacs", "metis", "graphalytics", "adjacency", "edgelist", "csv", "tsv")
ALIASES = {"matrixmarket": "mtx", "snap": "edgelist", "konect": "edgelist", "txt": "edgelist"}
SUFFIXES = {
    ".mtx": "mtx",
    ".mm": "mtx",
    ".gr": "dimacs",
    ".dimacs": "dimacs",
    ".graph": "metis",
    ".metis": "metis",
    ".e": "graphalytics",
    ".v": "graphalytics",
    ".adj": "adjacency",
    ".adjlist": "adjacency",
    ".edges": "edgelist",
    ".edgelist": "edgelist",
    ".el": "edgelist",
    ".wel": "edgelist",
    ".csv": "csv",
    ".tsv": "tsv",
}


def canonical(name: str) -> str | None:
    """A format by its name, another usual name, or its suffix."""
    key = "".join(filter(str.isalpha, str(name).lower()))
    return key if key in FORMATS else ALIASES.get(key) or SUFFIXES.get(f".{key}")
