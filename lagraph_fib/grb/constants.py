"""Numbers that mean the same throughout the package."""

NONE = -1  # no vertex, item or edge, in a vector or worklist of indices
INT64_MAX = 2**63 - 1
