import gc
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Every core has a process of tests, so an idle thread must sleep. OpenMP reads this as it loads.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

pytest.register_assert_rewrite("tests.heaps.machine", "tests.paths.oracle", "tests.workspaces")

# Seeded, and without deadlines: a first example may have to compile a kernel.
settings.register_profile(
    "quick",
    max_examples=40,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=1000)
settings.register_profile(
    "random", settings.get_profile("quick"), derandomize=False, print_blob=True
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption(
        "--uncompiled", action="store_true", help="let small inputs run as Python, as for users"
    )


def pytest_configure(config):
    from lagraph_fib.grb import first_call

    if not config.getoption("--uncompiled"):
        first_call.PATIENCE = 0


def pytest_collection_modifyitems(items):
    """Files with slow tests go first, so that the processes end together."""
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow)
    gc.freeze()  # or each full collection would go over all that is imported


@pytest.fixture(scope="session")
def data():
    """The folder of public graphs with known answers, which lies beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public graphs in ../shared/data are absent")
    return folder


@pytest.fixture
def interruptible():
    """SIGINT raises KeyboardInterrupt, even in a background job, which inherits it ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)
