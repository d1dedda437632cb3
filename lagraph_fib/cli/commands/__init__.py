"""The table of commands, which imports nothing heavy. Their handlers are in the folder above."""

from . import files, flows, paths, scores, structure

COMMANDS = [
    *files.COMMANDS,
    *paths.COMMANDS,
    *flows.COMMANDS,
    *structure.COMMANDS,
    *scores.COMMANDS,
]
