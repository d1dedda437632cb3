"""The package stays clear of what SuiteSparse and python-graphblas are known to get wrong."""

import ast
from pathlib import Path
from types import SimpleNamespace

import pytest

import lagraph_fib as lg
from lagraph_fib.grb import printing


@pytest.mark.slow
def test_no_call_has_both_a_mask_and_an_accumulator():
    """Before 10.0.5, C⟨M⟩ += A can crash if A is full, and any operation can come to that."""
    found = []
    for file in Path(lg.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            match node:
                case ast.BinOp(ast.Call() as out, ast.LShift()) | ast.BinOp(
                    ast.Subscript(ast.Call() as out), ast.LShift()
                ):
                    options = len(out.args) + sum(k.arg in ("mask", "accum") for k in out.keywords)
                case ast.Call():
                    options = sum(k.arg in ("mask", "accum") for k in node.keywords)
                case _:
                    options = 0
            if options > 1:
                found.append(f"{file.name}:{node.lineno}")
    assert not found


@pytest.mark.parametrize("kept", [[], ["_update_vector_dataframe"]])
def test_printing_is_not_patched_where_its_functions_have_other_names(kept):
    pandas = SimpleNamespace(__version__="3.1.0rc1")
    module = SimpleNamespace(has_pandas=True, pd=pandas, **dict.fromkeys(kept, print))
    before = dict(vars(module))
    printing._mend(module)
    assert vars(module) == before
