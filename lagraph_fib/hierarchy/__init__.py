"""A contraction hierarchy as Gaussian elimination over (min, +)."""
