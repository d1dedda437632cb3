"""Exact, fast graph algorithms for python-graphblas.

The public names are those of ``__init__.pyi``. Each loads on first use, so importing the
package loads neither Numba nor GraphBLAS. Submodules are private.
"""

import lazy_loader as _lazy_loader

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
