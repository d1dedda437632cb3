"""The NetworkX backend. NetworkX imports this package as it starts, so it must stay empty."""
