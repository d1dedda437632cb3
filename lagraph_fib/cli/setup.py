"""The command that prepares an installation."""

from __future__ import annotations

from argparse import Namespace

import lagraph_fib as lg

from .messages import say, shows_progress


def precompile(arguments: Namespace) -> None:
    names = [name.replace("-", "_") for name in arguments.functions]
    lg.precompile(functions=names or None, progress=shows_progress(arguments.quiet))
    if not arguments.quiet:
        say(f"compiled {', '.join(names)}" if names else "every kernel is compiled")
