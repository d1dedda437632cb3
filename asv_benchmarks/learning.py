"""Sparse DNN inference on the Graph Challenge's network, beside the same loop in SciPy."""

import io
import tarfile

import graphblas as gb
import scipy.io
import scipy.sparse as sp

import lagraph_fib as lg

from .common import DATA, QUICK, THREADS, _Benchmark

BIAS, CAP = -0.3, 32


def challenge():
    """The inputs and the layers, as SciPy arrays."""
    file = DATA / "dnn" / "dnn-1024x30.tar.xz"
    if not file.exists():
        raise NotImplementedError(f"{file} is absent")
    with tarfile.open(file) as archive:
        content = {member.name: archive.extractfile(member).read() for member in archive}
    layers = (f"n1024-l{layer}.mtx" for layer in range(1, 3 if QUICK else 31))
    texts = (io.BytesIO(content[name]) for name in ("sparse-images-1024_subset.mtx", *layers))
    return [sp.csr_array(scipy.io.mmread(text), dtype=float) for text in texts]


class SparseDnn(_Benchmark):
    params, param_names = [THREADS], ["threads"]

    def setup(self, threads):
        gb.ss.config["nthreads"] = threads
        Y, *weights = map(gb.io.from_scipy_sparse, challenge())
        self.run = lambda: lg.sparse_dnn(Y, weights, BIAS, cap=CAP)
        self.run()


def by_scipy(Y, *weights):
    for W in weights:
        Y = Y @ W
        Y.data += BIAS
        Y.data.clip(0, CAP, out=Y.data)
        Y.eliminate_zeros()
    return Y


class SparseDnnScipy(_Benchmark):
    def setup(self):
        matrices = challenge()
        self.run = lambda: by_scipy(*matrices)
