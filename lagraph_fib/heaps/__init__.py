"""Priority queues whose state lives in GraphBLAS objects."""
