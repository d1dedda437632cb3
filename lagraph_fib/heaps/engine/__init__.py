"""The kernels and checks behind the heap classes."""
