"""Exact, fast graph algorithms for python-graphblas.

The public names are those of ``__init__.pyi``. Each loads on first use, so importing the
package loads neither Numba nor GraphBLAS. Submodules are private.
"""

__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    # Even the stub is read late, because NetworkX imports this package to list its backends.
    import lazy_loader

    hooks = lazy_loader.attach_stub(__name__, __file__)
    globals().update(zip(("__getattr__", "__dir__", "__all__"), hooks, strict=True))
    return hooks[2] if name == "__all__" else hooks[0](name)


def __dir__() -> object:
    return __getattr__("__all__")
