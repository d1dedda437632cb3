import pytest

import lagraph_fib as lg
from lagraph_fib.errors import for_shell
from tests.io.outcomes import arcs_of


@pytest.fixture
def saved(tmp_path):
    """Saves text or bytes under a name, and gives the path."""

    def save(content, name="graph.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def arcs(saved):
    """Reads content, and gives {(tail, head): weight} in the file's own names."""

    def read(content, name="graph.txt", **options):
        return arcs_of(lg.read(saved(content, name), **options))

    return read


@pytest.fixture
def refused(saved):
    """Checks that content is refused at this line, for this cause."""

    def check(content, line, cause, name="graph.txt", **options):
        path = saved(content, name)
        with pytest.raises(lg.FormatError) as caught:
            lg.read(path, **options)
        assert cause in for_shell(caught.value).removeprefix(str(path))
        assert (caught.value.file, caught.value.line) == (str(path), line)

    return check
