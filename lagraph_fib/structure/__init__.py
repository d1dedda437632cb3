"""Components, triangles, cores and independent sets."""
