"""The table of commands, which imports nothing heavy. Their handlers are in the folder above."""

from . import files, paths, scores, structure

COMMANDS = [*files.COMMANDS, *paths.COMMANDS, *structure.COMMANDS, *scores.COMMANDS]
