import graphblas as gb
import pytest

from lagraph_fib import grb
from lagraph_fib.grb.stacks import new_stack, stacked


@grb.kernel
def count_up(x, stack, rows):
    for row in range(rows):
        x[row % 3] = row + 1
        stack.put(row, x)


@pytest.mark.parametrize("run", [count_up, count_up.py_func])
@pytest.mark.parametrize("dtype", [int, float])
def test_each_row_is_the_vector_as_it_was(run, dtype):
    x = grb.cells(grb.full(dtype, 3, 0))
    with new_stack(4) as stack, grb.counting() as counts:
        run(x, stack, 4)
        assert counts.bulk_calls == 4
        table = stack.matrix(x.vector.dtype, 3)
    assert table.to_dense().tolist() == [[1, 0, 0], [1, 2, 0], [1, 2, 3], [4, 2, 3]]


def test_a_stack_that_is_left_halfway_frees_its_rows():
    with pytest.raises(KeyboardInterrupt), new_stack(4) as stack:  # noqa: PT012
        count_up(grb.cells(grb.full(int, 3, 0)), stack, 2)
        assert stack.handles[:2].all()
        raise KeyboardInterrupt
    assert not stack.handles.any()


@pytest.mark.parametrize("width", [1, 2, 50])
@pytest.mark.parametrize("count", [1, 3])
def test_rows_of_any_format_and_shape(width, count):
    rows = [gb.Vector.from_scalar(7, width), gb.Vector(int, width)]
    rows = [*rows, gb.Vector.from_coo([width - 1], [5], size=width)][:count]
    table = stacked(rows)
    assert table.to_dense(0).tolist() == [row.to_dense(0).tolist() for row in rows]
    assert table.nvals == sum(row.nvals for row in rows)
