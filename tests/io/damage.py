"""Reads damaged copies of binary files. Run as a program, so that an abort ends only this."""

import bz2
import gzip
import io
import lzma
import random
import sys
import tarfile
import tempfile
import warnings
import zipfile
from pathlib import Path

import pandas as pd

import lagraph_fib as lg

TEXT = "from,to,km\n" + "".join(f"v{k},v{k * k % 23},{k}\n" for k in range(23))
# Of these formats, every byte that bears on the graph is under a checksum.
CHECKED = ("npz", "xlsx", "gz", "bz2", "xz", "zip", "tar.gz")


def samples():
    plain = lg.read(io.StringIO(TEXT))
    G = lg.Graph(plain, coordinates=[[vertex, 0.5] for vertex in range(plain.n)])
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("parquet", "npz"):
            lg.write(G, path := Path(folder, f"g.{kind}"))
            found[kind] = path.read_bytes()
    frame, data = pd.read_csv(io.StringIO(TEXT)), TEXT.encode()
    found["pandas.parquet"] = frame.assign(tags=[[1]] * 23).set_index("from").to_parquet()
    cut = data.index(b"v12,")
    book, zipped, tarred = io.BytesIO(), io.BytesIO(), io.BytesIO()
    frame.to_excel(book, index=False)
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("g.csv"), data, zipfile.ZIP_DEFLATED)
    with tarfile.open(fileobj=tarred, mode="w") as archive:
        entry = tarfile.TarInfo("g.csv")
        entry.size = len(data)
        archive.addfile(entry, io.BytesIO(data))
    return (
        found
        | {
            "xlsx": book.getvalue(),
            "gz": gzip.compress(data, mtime=0),
            "bz2": bz2.compress(data[:cut]) + bz2.compress(data[cut:]),  # as parallel packers write
            "xz": lzma.compress(data[:cut]) + lzma.compress(data[cut:]),
            "zip": zipped.getvalue(),
            "tar": tarred.getvalue()[:2048],
            "tar.gz": gzip.compress(tarred.getvalue(), mtime=0),
        }
    )


def damaged(data, seed):
    """Cut short, or with one byte changed."""
    draw = random.Random(seed)
    at = draw.randrange(len(data))
    if seed % 8 == 0:
        return data[:at]
    flip = draw.choice([255, 1 << draw.randrange(8), draw.randrange(1, 256)])
    return data[:at] + bytes([data[at] ^ flip]) + data[at + 1 :]


def outcome(data):
    """All that the graph holds, or None for a FormatError; and whether there was a warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            G = lg.read(io.BytesIO(data))
        except lg.FormatError:
            return None, False
    xy = None if G.coordinates is None else G.coordinates.tolist()
    return (G.labels, G.directed, [part.tolist() for part in G.A.to_coo()], xy), bool(caught)


if __name__ == "__main__":
    for kind, data in samples().items():
        whole, _ = outcome(data)
        assert whole is not None
        for seed in range(int(sys.argv[1]) * (4 if "parquet" in kind else 1)):
            print(kind, seed, flush=True)
            found, warned = outcome(damaged(data, seed))
            assert found in (None, whole) or warned or kind not in CHECKED
