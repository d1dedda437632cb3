"""A graph in blocks of rows on a Dask cluster, and the algorithms that run on it."""
