"""Work over many sources: on threads, processes or a cluster."""
