"""Every public algorithm gives the same answers under each of the user's settings.

Some settings hold for a whole process, so each runs the table in one of its own:
``python tests/test_settings.py SETTING FILE [NAME ...]``.
"""

import inspect
import os
import pickle
import subprocess
import sys
import traceback
import warnings
from contextlib import nullcontext
from pathlib import Path

import graphblas as gb
import pytest

import lagraph_fib as lg
from tests.catalogue import CALLS, NO_ALGORITHMS, SMALL_CALLS, Inputs, is_same, lagraph, plain

pytestmark = pytest.mark.slow

SETTINGS = {
    "default": nullcontext,
    "by_column": lambda: nullcontext(gb.ss.config.__setitem__("format", "by_col")),
    "blocking": lambda: nullcontext(gb.init("suitesparse", blocking=True)),
    "no_autocompute": lambda: gb.config.set(autocompute=False),
    "context": lambda: gb.ss.Context(nthreads=3, chunk=1024),
    "one_thread": lambda: nullcontext(gb.ss.config.__setitem__("nthreads", 1)),
    "no_jit": nullcontext,  # set in the environment
}
SIZES = {"tiny": (12, 40), "dense": (200, 8_000), "wide": (4_000, 100_000)}


def run_table(setting, names):
    answers = {}
    with SETTINGS[setting]():
        from lagraph_fib.grb import costs

        for size in ["tiny"] if setting == "no_jit" else SIZES:
            if size == "wide":  # as if the graph were wider still: more steps go in bulk
                costs.CALL, costs.NOTATION_CALL = costs.CALL // 100, costs.NOTATION_CALL // 100
            inputs = Inputs(*SIZES[size])
            for name, call in (CALLS if size == "wide" else CALLS | SMALL_CALLS).items():
                if name in names or not names:
                    try:
                        answers[name, size] = plain(call(inputs))
                    except Exception:
                        answers[name, size] = RuntimeError(traceback.format_exc(-6))
    return answers


def faults(answers, expected):
    """For each call that raised or differs, what went wrong."""
    return {
        key: str(answer) if isinstance(answer, RuntimeError) else "another answer"
        for key, answer in answers.items()
        if isinstance(answer, RuntimeError) or not is_same(answer, expected[key])
    }


def answers_under(setting, folder):
    path = filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(path)}
    environment["NUMBA_DISABLE_JIT"] = str(int(setting == "no_jit"))
    command = [sys.executable, "-P", __file__, setting, "answers"]
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return pickle.loads((folder / "answers").read_bytes())


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    answers = answers_under("default", tmp_path_factory.mktemp("default"))
    assert faults(answers, answers) == {}
    return answers


@pytest.mark.parametrize("setting", list(SETTINGS)[1:])
def test_the_answers_are_those_of_the_default_run(setting, expected, tmp_path):
    assert faults(answers_under(setting, tmp_path), expected) == {}


def test_the_table_has_every_public_function():
    homes = {"": lg, "algebraic.": lg.algebraic, "lagraph.": lagraph()}
    public = {
        prefix + name
        for prefix, home in homes.items()
        for name in home.__all__
        if inspect.isfunction(getattr(home, name))
    }
    assert public - {*CALLS, *SMALL_CALLS, *NO_ALGORITHMS.split()} == set()


if __name__ == "__main__":
    warnings.simplefilter("ignore", lg.GraphWarning)
    Path(sys.argv[2]).write_bytes(pickle.dumps(run_table(sys.argv[1], sys.argv[3:])))
