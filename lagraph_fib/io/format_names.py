"""The names and suffixes of the formats. The command line's help needs them, and no more."""

_ENDINGS = {
    "mtx": ".mtx .mm",
    "dimacs": ".gr .dimacs .max .min",
    "metis": ".graph .metis",
    "graphalytics": ".e .v",
    "graphml": ".graphml",
    "gml": ".gml",
    "pajek": ".net .paj .pajek",
    "tntp": ".tntp",
    "sif": ".sif",
    "adjacency": ".adj .adjlist",
    "matrix": "",
    "parquet": ".parquet .pq",
    "excel": ".xlsx .xlsm .xls",
    "npz": ".npz",
    "gexf": "",  # these two are known by their content
    "json": "",
    "edgelist": ".edges .edgelist .el .wel",
    "csv": ".csv",
    "tsv": ".tsv",
}
FORMATS = tuple(_ENDINGS)
SUFFIXES = {suffix: format for format, endings in _ENDINGS.items() for suffix in endings.split()}
ALIASES = {"matrixmarket": "mtx", "snap": "edgelist", "konect": "edgelist", "txt": "edgelist"}


def canonical(name: str) -> str | None:
    """A format by its name, another usual name, or its suffix."""
    key = "".join(filter(str.isalpha, str(name).lower()))
    return key if key in FORMATS else ALIASES.get(key) or SUFFIXES.get(f".{key}")
