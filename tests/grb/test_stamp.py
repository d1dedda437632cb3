"""The cache's stamp changes with anything that Numba reads when it compiles a kernel."""

import importlib
import pkgutil
import re
from collections import namedtuple
from pathlib import Path
from types import ModuleType

import pytest
from numba import types
from numba.core import ir
from numba.core.compiler import run_frontend
from numba.extending import is_jitted

import lagraph_fib as lg
from lagraph_fib.grb.records import RecordType
from lagraph_fib.grb.stamp import stamp

PACKAGE = Path(lg.__file__).parent
Holder = namedtuple("Holder", "record")


@pytest.fixture(scope="module")
def kernels():
    """Each kernel's function, with its record if it is a method."""
    found = {}
    for info in pkgutil.walk_packages(lg.__path__, "lagraph_fib."):
        for value in vars(importlib.import_module(info.name)).values():
            record = value if isinstance(value, type) else None
            for member in vars(record).values() if record else [value]:
                if is_jitted(member):
                    found[member.py_func] = record or found.get(member.py_func)
    decorated = sum(len(re.findall(r"@kernel\n", f.read_text())) for f in PACKAGE.rglob("*.py"))
    assert len(found) == decorated
    return found


def read_by(function):
    """(namespace, name) for each global and each constant of our modules, in Numba's own IR."""
    modules = {}
    for block in run_frontend(function).blocks.values():
        for step in block.find_insts(ir.Assign):
            source = step.value
            if isinstance(source, ir.Global) and source.name in function.__globals__:
                namespace, name = function.__globals__, source.name
            elif getattr(source, "op", "") == "getattr" and source.value.name in modules:
                namespace, name = vars(modules[source.value.name]), source.attr
            else:
                continue
            yield namespace, name
            if isinstance(value := namespace[name], ModuleType) and "lagraph" in value.__name__:
                modules[step.target.name] = value


@pytest.mark.slow
def test_the_stamp_follows_all_that_a_kernel_reads_and_that_its_callees_read(kernels, monkeypatch):
    reads = {function: list(read_by(function)) for function in kernels}
    for function in kernels:
        before, reached, checked = stamp(function), [function], set()
        for callee in reached:
            for namespace, name in reads[callee]:
                if (id(namespace), name) in checked:
                    continue
                checked.add((id(namespace), name))
                if is_jitted(value := namespace[name]) and value.py_func not in reached:
                    reached.append(value.py_func)
                with monkeypatch.context() as patch:
                    patch.setitem(namespace, name, -987654321)
                    assert stamp(function) != before, f"{function.__qualname__} misses {name}"
        assert stamp(function) == before


def test_the_stamp_follows_the_methods_of_records_among_the_arguments(kernels, monkeypatch):
    def caller(x):
        return x

    for method, record in kernels.items():
        if record is not None:
            kind = RecordType(record, [types.int64] * len(record._fields))
            arguments = [types.Tuple([types.int64, RecordType(Holder, [kind])])]
            before, code = stamp(caller, arguments), method.__code__
            with monkeypatch.context() as patch:
                patch.setattr(method, "__code__", code.replace(co_consts=(*code.co_consts, 7)))
                assert stamp(caller, arguments) != before, method.__qualname__


def test_no_stamp_holds_an_address(kernels, monkeypatch):
    monkeypatch.setattr("lagraph_fib.grb.stamp.digest", lambda *parts: parts[-1])
    assert not [f.__qualname__ for f in kernels if b" at 0x" in stamp(f)]


def test_only_the_stamped_folder_teaches_numba():
    teachers = {
        file.parent.name
        for file in PACKAGE.rglob("*.py")
        if re.search(r"^\s*(from|import) (numba|llvmlite)", file.read_text(), re.MULTILINE)
    }
    assert teachers == {"grb"}
