"""The tests at both ends of the allowed versions: ``nox``, or ``nox -s newest -- tests/nx``.

It needs ``pip install "nox[uv]"``. What follows ``--`` goes to pytest.
"""

import nox

nox.options.default_venv_backend = "uv"

PYTHONS = nox.project.python_versions(nox.project.load_toml("pyproject.toml"))


@nox.session(python=PYTHONS[0])
def lowest(session: nox.Session) -> None:
    """The oldest Python, and the lowest allowed version of each dependency."""
    _test(session, "lowest-direct")


@nox.session(python=PYTHONS[-1])
def newest(session: nox.Session) -> None:
    """The newest Python, and the newest version of each dependency that installs on it."""
    _test(session, "highest")


def _test(session: nox.Session, resolution: str) -> None:
    session.install(f"--resolution={resolution}", "-e", ".[test]")
    session.run("pytest", *session.posargs)
