import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.slow
def test_a_damaged_binary_file_gives_its_graph_or_a_format_error():
    command = [sys.executable, "-m", "tests.io.damage", "100"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    last = done.stdout.splitlines()[-1:]
    assert (done.returncode, last) == (0, ["tar.gz 99"]), done.stderr
