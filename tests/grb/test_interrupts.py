"""Ctrl-C at any moment ends a call with KeyboardInterrupt, and leaves all that is kept whole."""

import gc
import inspect
import os
import signal
import sys
from itertools import count
from traceback import walk_stack

import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib.grb import bulk, cells, entry_point, full, kernel, registers, thread_count
from tests.catalogue import is_same, plain
from tests.support import entries, random_sample
from tests.workspaces import assert_clean

pytestmark = [pytest.mark.usefixtures("interruptible"), pytest.mark.filterwarnings("error")]


@pytest.fixture(autouse=True)
def without_gc_callbacks():
    """Hypothesis times collections in one, where an exception would be reported as unraisable."""
    callbacks, gc.callbacks[:] = gc.callbacks[:], []
    yield
    gc.callbacks[:] = callbacks


def is_unwatched_finalizer(frame):
    """The collector may run just before a call has set its handler, as in the user's own code."""
    is_unwatched = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    return is_unwatched and any(
        caller.f_code.co_name == "__del__" for caller, _ in walk_stack(frame)
    )


def interrupted_at(moment, call, where=lambda frame: True):
    """Handle SIGINT as the call enters or leaves a function for the so-manyth time, C's too.

    Tell whether it got that far.
    """
    moments, sent, entered = count(), [], []

    def on_event(frame, event, argument):
        if frame.f_code.co_name == "guarded" and event == "call":
            entered.append(frame)
        is_inside = bool(entered) and frame is not entered[0]
        if frame.f_code.co_name == "guarded" and event == "return":
            entered.pop()
        if (
            is_inside
            and not is_unwatched_finalizer(frame)
            and where(frame)
            and next(moments) == moment
        ):
            sent.append(True)
            signal.getsignal(signal.SIGINT)(signal.SIGINT, frame)

    try:
        sys.setprofile(on_event)
        call()
    except KeyboardInterrupt:
        return True
    finally:
        sys.setprofile(None)
    assert not sent, "the interruption was lost"
    return False


SEARCHES = {
    "dijkstra": lambda G: lg.dijkstra(G, 0, cutoff=30),
    "bfs": lambda G: lg.bfs(G, 0, max_level=2),
    "route": lambda G: lg.shortest_path(G, 0, 7).length,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_may_be_stopped_at_any_moment(name):
    G = lg.Graph(random_sample(3000, 9000, seed=0, weights=range(1, 50)).G.A)
    expected, threads = plain(SEARCHES[name](G)), thread_count()
    for moment in count():
        if not interrupted_at(moment, lambda: SEARCHES[name](G)):
            break
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
        assert is_same(plain(SEARCHES[name](G)), expected)
    assert moment > 100
    assert thread_count() == threads
    assert_clean(G)


@pytest.mark.slow
@pytest.mark.parametrize("cls", [lg.FibonacciHeap, lg.BinaryHeap])
def test_a_heap_stays_whole(cls):
    keys = gb.Vector.from_coo(range(4), [5, 3, 8, 1], size=8)

    def use():
        heap.insert(6, 2)
        heap.push(keys)
        heap.extract_min()
        heap.delete_many([0])

    heap = cls(8, int)
    use()  # loads the kernels
    for moment in count(step=3):
        heap = cls(8, int)
        was_stopped = interrupted_at(moment, use)
        heap.validate()
        assert entries(heap.keys).items() <= (entries(keys) | {6: 2}).items()
        if not was_stopped:
            break
    assert moment > 100


def test_a_compilation_may_be_stopped_and_tried_again():
    x, numbers = cells(full(int, 5000, 7)), count()
    kernel(lambda x: x[0])(x)  # loads the compiler

    def new_kernel():
        exec(f"def read(x): return x[1] + {(number := next(numbers))}", namespace := {})
        return entry_point(kernel(namespace["read"])), 7 + number

    for place in ("_object_compiled_hook", "_raw_object_cache_notify", "propagate", "lower_inst"):
        read, expected = new_kernel()
        assert interrupted_at(0, lambda: read(x), lambda frame: frame.f_code.co_name == place)  # noqa: B023
        assert read(x) == expected


def test_an_interruption_in_a_finalizer_waits_for_the_next_bulk_call():
    class Dropped:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)
            steps.append("finalized")

    @entry_point
    def call():
        Dropped()
        bulk.fill(gb.Vector(int, 1), 0)
        steps.append("went on")

    steps = []
    with pytest.raises(KeyboardInterrupt):
        call()
    assert steps == ["finalized"]


def test_a_handler_of_the_users_own_is_called_and_kept():
    def heuristic(vertex):
        os.kill(os.getpid(), signal.SIGINT)
        return 0

    seen = []
    signal.signal(signal.SIGINT, handler := lambda *_: seen.append(True))
    assert lg.shortest_path(lg.Graph.from_edges([0], [1]), 0, 1, heuristic=heuristic).length == 1
    assert seen
    assert signal.getsignal(signal.SIGINT) is handler


def test_no_python_runs_while_a_kernel_takes_its_arguments():
    @kernel
    def read(x, state):
        return x[0] + state.count

    arguments = cells(full(int, 5000, 1)), registers(np.dtype([("count", np.int64)]), count=2)
    assert read(*arguments) == read(*arguments) == 3
    events = []
    sys.setprofile(lambda frame, event, _: events.append((event, frame.f_code.co_name)))
    read(*arguments)
    sys.setprofile(None)
    assert {name for event, name in events if event == "call"} <= {"read"}


def test_every_public_function_is_an_entry_point():
    functions = [
        getattr(home, name) for home in (lg, lg.algebraic, lg.lagraph) for name in home.__all__
    ]
    bare = [f for f in filter(inspect.isfunction, functions) if f.__code__.co_name != "guarded"]
    assert bare == [lg.counting, lg.precompile]  # neither makes a call of its own
