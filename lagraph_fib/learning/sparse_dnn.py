"""Inference in a sparse deep neural network (Kepner and others; Davis, Aznaveh and Kolodziej).

Each row of Y is one input, and each layer takes it to min(ReLU(Y·W + b), cap). The rows are
independent, so they go through all the layers in batches that stay in the cache.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring

from .. import tuning
from ..errors import GraphError
from ..graph import Naming, arrays, checks, convert
from ..graph.aliases import DenseArray, SparseArray
from ..graph.compaction import axis, narrowed, sides, widened
from ..grb import Indices, Scratch, as_csr, check_stop, entry_point, full, release, where
from ..parallel.batches import over_batches


class _Network(NamedTuple):
    inputs: Matrix
    layers: list[tuple[Matrix, Any]]  # the weights, and a number or a diagonal matrix of biases
    cap: Any


@entry_point
def sparse_dnn(
    Y: Matrix | SparseArray | DenseArray,
    weights: Iterable[Matrix | SparseArray | DenseArray],
    biases: Any,
    *,
    cap: float | None = 32,
    executor: Any = None,
    progress: Any = False,
) -> Matrix:
    """Run inputs through the layers of a sparse neural network.

    Each layer forms Y·W, adds its bias to the stored entries, drops those that are not positive,
    and clips the rest at ``cap`` [1]_. The time is proportional to the products of stored entries.

    Parameters
    ----------
    Y : Matrix, SciPy sparse array or dense array
        A row for each input. In a dense array, 0 is no entry. NaN and infinite values are refused.
    weights : list of matrices
        One a layer, each with a row for every column of the one before.
    biases : number, Vector, or list of those
        One for all layers, or a list with one a layer. A Vector, or an array in that list, has a
        bias for each neuron, which is 0 where it has no entry.
    cap : float or None
        The greatest activation, which must be positive; ``None`` for no cap.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where the batches of rows run. By default, on every core of this machine.
    progress : bool or tqdm
        Show a bar that counts the rows.

    Returns
    -------
    Matrix
        The last layer's activations, a row for each input. FP32 if the weights are, and Y is FP32
        or BOOL; otherwise FP64.

    Raises
    ------
    OverflowError
        If there is no cap, and an activation does not fit in its type.

    References
    ----------
    .. [1] T. A. Davis, M. Aznaveh and S. P. Kolodziej, "Write quick, run fast: Sparse deep neural
       network in 20 minutes of development time via SuiteSparse:GraphBLAS", HPEC, 2019.

    Examples
    --------
    >>> import lagraph_fib as lg, numpy as np
    >>> Y, W = np.array([[1, 0], [0, 40]]), np.array([[2, 0.25], [0, 1]])
    >>> lg.sparse_dnn(Y, [W], [-0.5]).to_dicts()
    {0: {0: 1.5}, 1: {1: 32.0}}
    """
    with Scratch() as scratch:
        network, rows, neurons = _checked_network(Y, weights, biases, cap, scratch)
        return widened(_run(network, executor, progress), rows, neurons)


def _run(network: _Network, executor: Any, progress: Any) -> Matrix:
    inputs, layers, _ = network
    width = layers[-1][0].ncols if layers else inputs.ncols
    result = Matrix(inputs.dtype, inputs.nrows, width)
    size = tuning.dnn_batch_rows(inputs.nrows, max([1, *(W.ncols for W, _ in layers)]))
    batches = over_batches(
        _infer,
        network,
        np.arange(inputs.nrows),
        batch_size=size,
        bulk=inputs.nrows <= size,
        executor=executor,
        progress=progress,
        unit="row",
    )
    if parts := [[part] for _, part in batches]:
        result.ss.concat(parts)
    for (part,) in parts:
        release(part)
    return result


def _infer(network: _Network, batch: Indices) -> Matrix:
    Y = network.inputs[int(batch[0]) : int(batch[-1]) + 1, :].new()
    Y.ss.config["format"] = "by_row"
    for W, bias in network.layers:
        check_stop()
        before, Y = Y, (Y if W.ncols == Y.ncols else as_csr(Matrix(Y.dtype, Y.nrows, W.ncols)))
        Y << before.mxm(W, semiring.plus_times)
        if before is not Y:
            release(before)
        if isinstance(bias, Matrix):
            Y << Y.mxm(bias, semiring.plus_plus)
            Y << where(Y, ">", 0)
        else:
            Y << where(Y, ">", -bias)  # first, so that less is left to add to
            Y << Y.apply(binary.plus, right=bias)
        Y << Y.apply(binary.min, right=network.cap)
        if network.cap == math.inf and Y.reduce_scalar(monoid.max).new() == math.inf:
            raise OverflowError(f"an activation does not fit in {Y.dtype}; give a cap")
    return Y.wait()


def _checked_network(
    Y: Any, weights: Any, biases: Any, cap: Any, scratch: Scratch
) -> tuple[_Network, Naming, Naming]:
    """The network without its too wide sides, and the namings of the result's rows and columns."""
    if getattr(weights, "ndim", 0) == 2 or not isinstance(weights, Iterable):
        raise TypeError("weights must be a list with a matrix for each layer; for one, pass [W]")
    inputs = _matrix(Y, "Y", scratch)
    matrices = [_matrix(W, f"weights[{layer}]", scratch) for layer, W in enumerate(weights)]
    is_single = {W.dtype for W in matrices} <= {dtypes.FP32} and inputs.dtype in ("FP32", "BOOL")
    dtype = dtypes.FP32 if is_single else dtypes.FP64
    is_shared = isinstance(biases, Vector) or not isinstance(biases, Iterable)
    biases = [biases] * len(matrices) if is_shared else list(biases)
    if len(biases) != len(matrices):
        raise GraphError(f"{len(biases)} biases were given for {len(matrices)} layers")

    def typed(matrix: Matrix, *axes: Naming) -> Matrix:
        compressed = as_csr(narrowed(matrix, *axes), dtype)
        return matrix if compressed is matrix else scratch.hold(compressed)

    rows, first = sides(inputs)
    layers, neurons = [], first
    for layer, (W, bias) in enumerate(zip(matrices, biases, strict=True)):
        if (width := neurons.size) != W.nrows:
            raise GraphError(f"weights[{layer}] has {W.nrows} rows, but gets {width} columns")
        before, neurons = neurons, axis(W.ncols, (W, 1))
        layers.append(
            (typed(W, before, neurons), _bias(bias, neurons, dtype, f"biases[{layer}]", scratch))
        )
    limit = checks.number(math.inf if cap is None else cap, "cap", 0)
    if limit == 0:
        raise GraphError("cap must be positive, or None for no cap")
    return _Network(typed(inputs, rows, first), layers, dtype.np_type.type(limit)), rows, neurons


def _matrix(source: Any, what: str, scratch: Scratch) -> Matrix:
    if not arrays.is_sparse(source):
        matrix = convert.build(*arrays.dense_entries(source, what, zeros=False))
    elif hasattr(source, "tocoo"):
        matrix = convert.build(*arrays.stored_entries(source), source.shape, "sum")
    else:
        matrix = arrays.sparse_matrix(source)
    if matrix is not source:
        scratch.hold(matrix)
    if matrix.dtype.np_type.kind not in "biuf":
        raise GraphError(f"{what} must hold real numbers, not {matrix.dtype}")
    if matrix.dtype.np_type.kind == "f" and not np.isfinite(
        matrix.reduce_scalar(monoid.plus).new().get(0)
    ):
        strays = matrix.dup(mask=~matrix.apply("isfinite").new().V)
        if strays.nvals:
            row, column, value = convert.first_entry(strays)
            raise GraphError(f"{what} is {value} at ({row}, {column}); give it a finite value")
    return matrix


def _bias(bias: Any, neurons: Naming, dtype: Any, what: str, scratch: Scratch) -> Any:
    if isinstance(bias, Real) or not hasattr(bias, "__iter__"):
        if math.isinf(bias := checks.number(bias, what)):
            raise GraphError(f"{what} must be finite, not {bias}")
        return dtype.np_type.type(bias)
    each = full(dtype, neurons.n, 0)
    each(binary.second) << arrays.vertex_values(bias, neurons, what, dtype, spare=True)
    return scratch.hold(as_csr(_matrix(each.diag(), what, scratch)))
