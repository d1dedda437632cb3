"""A program written against a release keeps working."""

import json
from functools import cache
from pathlib import Path

import pytest

from . import interface

RELEASES = sorted(Path(__file__).parent.glob("v[0-9]*"))
today = cache(interface.describe)
# Defaults that are spelled anew. Leaving the argument out, or giving the old default, still works.
RESPELLED = {("dijkstra", "heap"): "None"}


def released(part):
    return [
        pytest.param(name, value, id=f"{release.name}-{name}")
        for release in RELEASES
        for file in release.glob(f"interface/{part}.json")
        for name, value in json.loads(file.read_text()).items()
    ]


@pytest.mark.parametrize(("name", "old"), released("callables"))
def test_released_calls_bind_as_they_did(name, old):
    new = today()["callables"][name]
    positional = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
    assert [p[:2] for p in new[: len(positional)]] == [p[:2] for p in positional]
    defaults = {parameter: default for parameter, _, default in new}
    for parameter, _, default in old:
        now = defaults.pop(parameter)
        assert default is None or now in (default, RESPELLED.get((name, parameter), default))
    assert None not in defaults.values(), "a new parameter needs a default"


@pytest.mark.parametrize(("name", "old"), released("classes"))
def test_released_classes_keep_their_members_and_bases(name, old):
    assert set(old) <= set(today()["classes"][name])


@pytest.mark.parametrize(("name", "old"), released("commands"))
def test_released_commands_keep_their_flags(name, old):
    new = dict(today()["commands"][name])
    for flag, (count, default, required, choices) in old.items():
        now = new.pop(flag)
        assert now[:2] == [count, default]
        assert required or not now[2]
        assert not now[3] or (choices and set(choices) <= set(now[3]))
    assert not any(required for _, _, required, _ in new.values())


@pytest.mark.parametrize("part", ["names", "backend"])
def test_the_package_and_the_backend_keep_their_names(part):
    assert set() < {entry.values[0] for entry in released(part)} <= set(today()[part])


@pytest.mark.parametrize(("name", "old"), released("commands"))
def test_released_abbreviations_keep_their_meaning(name, old):
    parser = interface.parsers()[name]
    flags = [flag for flag in old if flag.startswith("--")]
    for flag in flags:
        for short in (flag[:length] for length in range(3, len(flag))):
            if sum(other.startswith(short) for other in flags) == 1:
                assert [match[1] for match in parser._get_option_tuples(short)] == [flag]
