"""Neural networks, as sparse matrix products."""
