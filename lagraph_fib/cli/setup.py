"""The command that prepares an installation."""

from __future__ import annotations

from argparse import Namespace

import lagraph_fib as lg

from .messages import say, shows_progress


def precompile(arguments: Namespace) -> None:
    lg.precompile(progress=shows_progress(arguments.quiet))
    if not arguments.quiet:
        say("every kernel is compiled")
