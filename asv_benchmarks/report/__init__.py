"""The tables and the chart of docs/performance.md: ``python -m asv_benchmarks.report``."""
