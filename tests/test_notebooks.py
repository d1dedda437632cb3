"""Runs the example notebooks in a kernel of this interpreter, away from the checkout."""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
import pytest
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SHOWN = {  # what each notebook must have shown
    "algebra": ["image/png", "GrB_vxm(offers, dist, ", "Fibonacci heap"],
    "heap": ["image/svg+xml", "image/png", "GrB_mxv(pe, ", "cuts=3, cascading_cuts=1"],
    "routes": ["image/png", "<b>Graph</b>", "<b>ShortestPaths</b>", "<b>SpanningForest</b>"],
    "hierarchy": ["image/png", "GrB_mxm(Shortcuts, ", "GrB_mxm(T, ", "a tabled core"],
    "queues": ["image/png", "BinomialQueue", "PairingHeap", "comparisons"],
}


def execute(name):
    notebook = stored(name)
    with tempfile.TemporaryDirectory() as folder:  # short, as a socket's path must be
        shutil.copy(EXAMPLES / "miles_span.py", folder)
        spec = Path(folder, "this", "kernel.json")
        spec.parent.mkdir()
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        spec.write_text(json.dumps({"argv": command, "display_name": "this", "language": "python"}))
        manager = AsyncKernelManager(
            kernel_name="this",
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[folder]),
            connection_file=str(Path(folder, "connection.json")),
            transport="tcp" if os.name == "nt" else "ipc",  # on Windows, loopback
        )
        environment = os.environ | {
            "IPYTHONDIR": folder,
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        }
        client = NotebookClient(notebook, manager, timeout=600)
        return client.execute(cwd=folder, env=environment, cleanup_kc=True)


def stored(name):
    return nbformat.read(EXAMPLES / f"{name}.ipynb", as_version=4)


@pytest.mark.parametrize("way", [stored, execute])
@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.ipynb")))
def test_the_notebook_shows_its_results(name, way):
    outputs = [output for cell in way(name).cells for output in cell.get("outputs", [])]
    # IPython reports a failing _repr_html_ as an output, and carries on.
    assert [output for output in outputs if output.output_type == "error"] == []
    shown = json.dumps(outputs)
    assert [text for text in SHOWN[name] if text not in shown] == []
