"""The sizes past which a file is refused. docs/files.md states them."""

MAX_LINE_BYTES = 64 << 20  # room for a METIS line of seven million neighbours
MAX_COLUMNS = 1 << 14  # of an edge list; as many as a spreadsheet has
MAX_UNPACKED_BYTES = 32 << 30

# Real edge lists pack about 4 to 1. Only text that repeats itself gets near gzip's best, 1000.
MAX_PACKING_RATIO = 250
ANY_RATIO_BYTES = 32 << 20  # up to here the ratio is not looked at

MAX_VERTICES = 1 << 32

# A vertex costs memory even without edges, so a header's count needs entries to back it.
UNBACKED_VERTICES = 1 << 25
VERTICES_PER_ENTRY = 64

UNBACKED_CELLS = 1 << 24  # of a sheet, from its first row and column to its last
