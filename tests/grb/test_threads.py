"""Which calls stay on one thread."""

from types import SimpleNamespace

import graphblas as gb
import numpy as np
import pytest

from lagraph_fib import grb
from lagraph_fib.grb import bulk

N = 100_000
TWICE = gb.binary.times[int], 2


@pytest.fixture
def stays_alone(monkeypatch):
    """Whether a call is made on one thread."""
    made = []
    monkeypatch.setattr(bulk, "alone", lambda *a, **k: made.append(grb.threads.alone(*a, **k)))

    def check(call, *arguments, **how):
        made.clear()
        call(*arguments, **how)
        return bool(made)

    return check


def test_only_short_unmasked_passes_stay_on_one_thread(stays_alone, force):
    x = gb.Vector.from_dense(np.arange(N))
    assert stays_alone(bulk.apply, x, x, *TWICE)
    assert stays_alone(bulk.reduce, x, gb.monoid.min[int])
    assert not stays_alone(bulk.apply, x, x, *TWICE, mask=x, structure=True)
    assert not stays_alone(bulk.apply, x, x, *TWICE, threads=True)
    force(longest_serial_pass=N - 1)
    assert not stays_alone(bulk.apply, x, x, *TWICE)
    assert not stays_alone(bulk.reduce, x, gb.monoid.min[int])
    assert np.array_equal(x.to_dense(), 16 * np.arange(N))


def test_the_users_context_is_engaged_again_even_after_an_error(monkeypatch):
    x, short, engaged = gb.Vector.from_dense(np.arange(N)), gb.Vector(int, 5), []
    with gb.ss.Context(nthreads=3) as context:
        with monkeypatch.context() as patch:
            patch.setattr(grb.threads, "lib", SimpleNamespace(GxB_Context_engage=engaged.append))
            with pytest.raises(RuntimeError, match="DIMENSION"):
                bulk.apply(x, short, *TWICE)
        assert engaged[0] != engaged[1] == context._carg
