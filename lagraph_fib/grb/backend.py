"""Starts GraphBLAS, unless the user has, and loads all of it that the package will use."""

from __future__ import annotations

import graphblas
import suitesparse_graphblas

from ..errors import GraphError
from .printing import repair_printing

WAS_STARTED: bool = suitesparse_graphblas.is_initialized()  # before this package was loaded
graphblas.Matrix  # noqa: B018  (starts the backend)

if graphblas.backend != "suitesparse":
    raise GraphError(
        f"GraphBLAS was started as {graphblas.backend!r}, which lacks the iterators and formats "
        'that lagraph_fib needs; drop the call of gb.init, or make it gb.init("suitesparse")'
    )

# python-graphblas loads this on first use, and shows a second thread the half-loaded module.
import graphblas.ss  # noqa: E402

repair_printing()
