"""Records the installed release in a new folder: ``python -m tests.promises.record FOLDER``.

A recorded folder is never edited. ``v1`` was written by commit 4a9f56b, and ``v2`` by 9eb4f4b.
"""

import json
import pickle
import sys
from pathlib import Path

import lagraph_fib as lg

from . import interface, samples


def dump(path, mapping):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in mapping.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record(folder):
    for part in ("interface", "files", "pickles"):
        (folder / part).mkdir(parents=True)
    for part, description in interface.describe().items():
        dump(
            folder / "interface" / f"{part}.json",
            dict.fromkeys(description) if isinstance(description, list) else description,
        )
    stored = {}
    for name, G in samples.graphs().items():
        for suffix in samples.SUFFIXES:
            path = folder / "files" / (name + suffix)
            if suffix.count(".") > 1 and name != "towns":
                continue
            try:
                lg.write(G, path)
            except lg.GraphError:  # the format cannot hold this graph
                continue
            stored[f"files/{path.name}"] = lg.read(path)
    for make in (samples.graphs, samples.heaps, samples.results, samples.others, samples.errors):
        for name, value in make().items():
            (folder / "pickles" / f"{name}.pickle").write_bytes(pickle.dumps(value))
            stored[f"pickles/{name}.pickle"] = value
    for view in (samples.contents, samples.behaviour):
        dump(folder / f"{view.__name__}.json", {name: view(v) for name, v in stored.items()})


if __name__ == "__main__":
    record(Path(sys.argv[1]))
