"""The public interface as plain data: parameters, class members and command-line flags."""

import argparse
import dataclasses
import inspect

import lagraph_fib as lg
from lagraph_fib.cli.parser import build_parser
from lagraph_fib.nx.info import get_info

PROTOCOLS = ("__len__", "__contains__", "_repr_html_", "_repr_svg_")


def parameters(function):
    """[name, kind, default] for each parameter; the default is None where one is required."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else shown(p.default)]
        for p in inspect.signature(function).parameters.values()
        if not p.name.startswith("_")
    ]


def shown(value):
    return value.__name__ if inspect.isclass(value) else repr(value)


def is_ours(cls):
    return cls.__module__.startswith("lagraph_fib")


def public():
    """Every public name, those of the public modules, and the types that only calls hand out."""
    found = {name: getattr(lg, name) for name in lg.__all__}
    for name, module in list(found.items()):
        if inspect.ismodule(module):
            found |= {f"{name}.{inner}": getattr(module, inner) for inner in module.__all__}
    with lg.counting() as counts:
        tree = lg.optimum_derivations([("S", [], 1)]).tree("S")
    return found | {"counting()": type(counts), "Derivations.tree()": type(tree)}


def callables():
    """Every public function, constructor and method."""
    found = {}
    for name, value in public().items():
        if inspect.isfunction(value):
            found[name] = parameters(value)
        elif inspect.isclass(value):
            if inspect.isfunction(value.__init__):
                found[name] = parameters(value)
            for member in members(value):
                if inspect.isroutine(method := getattr(value, member, None)):
                    found[f"{name}.{member}"] = parameters(method)
    return found


def members(cls):
    names = {name for base in cls.__mro__ if is_ours(base) for name in vars(base)}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    return sorted(name for name in names if not name.startswith("_") or name in PROTOCOLS)


def classes():
    """Each public class's members, and the public or built-in classes that it derives from."""
    return {
        name: members(cls)
        + [
            f"is a {base.__name__}"
            for base in cls.__mro__[1:]
            if base.__module__ == "builtins" or base.__name__ in lg.__all__
        ]
        for name, cls in public().items()
        if inspect.isclass(cls)
    }


def parsers():
    """The parser of each command, and under "" the program's own."""
    program = build_parser()
    chooser = next(a for a in program._actions if isinstance(a, argparse._SubParsersAction))
    return {"": program, **chooser.choices}


def commands():
    """For each command, each flag's number of values, default and choices."""
    return {
        name: {
            flag: [action.nargs, repr(action.default), action.required, list(action.choices or ())]
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
        for name, parser in parsers().items()
    }


def describe():
    return {
        "names": sorted(public()),
        "callables": callables(),
        "classes": classes(),
        "commands": commands(),
        "backend": sorted(get_info()["functions"]),
    }
