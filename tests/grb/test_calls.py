import os
import subprocess
import sys
import textwrap

import graphblas as gb
import numpy as np
import pytest

from lagraph_fib.grb import Scratch, bulk, cells, full, kernel
from lagraph_fib.grb.status import address, handle
from tests.support import entries


@kernel
def write_one(x):
    x[0] = 1


def test_bulk_calls_follow_mask_accumulator_and_replace():
    A = gb.Matrix.from_coo([0, 0, 1], [1, 2, 2], [1.0, 5.0, 2.0], nrows=3, ncols=3)
    u, w = gb.Vector.from_coo([0, 1], [0.0, 1.0], size=3), gb.Vector.from_dense([9.0, 0.0, 9.0])
    min_plus = gb.semiring.min_plus[float]
    bulk.vxm(w, u, A, min_plus, accum=gb.binary.min[float])
    assert entries(w) == {0: 9, 1: 0, 2: 3}
    bulk.vxm(w, u, A, min_plus, mask=u, structure=True, complement=True, replace=True)
    assert (entries(w), bulk.get(w, 2), bulk.get(w, 0)) == ({2: 3}, 3, None)


def test_index_lists_come_back_sorted():
    rng, w = np.random.default_rng(1), gb.Vector(bool, 10_000)
    A = gb.Matrix.from_coo(
        range(50), rng.permutation(10_000)[:50], True, nrows=10_000, ncols=10_000
    )
    bulk.pattern(w, np.array([*range(50), 3]))
    bulk.vxm(w, w, A, gb.semiring.any_pair[bool])
    assert bulk.indices(w).tolist() == sorted(A.to_coo()[1].tolist())


def test_failures_become_exceptions():
    with pytest.raises(RuntimeError, match="GrB_DIMENSION_MISMATCH"):
        bulk.assign(gb.Vector(int, 2), gb.Vector(int, 3))
    with pytest.raises(IndexError):
        bulk.pattern(gb.Vector(bool, 2), np.array([2]))


def test_scratch_empties_what_it_holds():
    with Scratch() as scratch:
        held = scratch.full(int, 5, 1)
    assert (held.nvals, full(int, 5, 1).nvals) == (0, 5)


def run(folder, script, **environment):
    command = [sys.executable, "-B", "-c", textwrap.dedent(script)]
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"} | environment
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).split()


@pytest.fixture
def project(tmp_path):
    head = "from lagraph_fib.grb import kernel\n"
    (tmp_path / "inner.py").write_text(head + "@kernel\ndef write(x, i):\n    x[i] = 1\n")
    (tmp_path / "outer.py").write_text(
        head + "from inner import write\n@kernel\ndef first(x):\n    write(x, 0)\n    return x[0]\n"
    )
    return tmp_path


USE = """
    from lagraph_fib.grb import cells, full
    from outer import first
    print(first(cells(full(int, 2, 0))), len(first.stats.cache_hits))
"""


def test_the_cache_is_used_until_an_inlined_file_changes(project):
    (project / "__pycache__").touch()  # as in a read-only install, nothing can be written here
    home = {"XDG_CACHE_HOME": str(project / "cache"), "HOME": str(project)}
    assert run(project, USE, **home) == ["1", "0"]
    assert run(project, USE, **home) == ["1", "1"]
    (project / "inner.py").write_text((project / "inner.py").read_text().replace("= 1", "= 2"))
    assert run(project, USE, **home) == ["2", "0"]


def test_kernels_run_with_nowhere_to_cache(project):
    (project / "__pycache__").touch()
    nowhere = str(project / "inner.py")
    assert run(project, USE, XDG_CACHE_HOME=nowhere, HOME=nowhere) == ["1", "0"]


def test_running_out_of_memory_is_a_memory_error():
    huge = full(int, 2**55, 0)  # one stored value, which a different write has to expand
    view = cells(full(int, 2, 0))
    with pytest.raises(MemoryError):
        write_one(view._replace(target=address(handle(huge))))
    with pytest.raises(MemoryError):
        cells(full(int, 2**55, 0))
