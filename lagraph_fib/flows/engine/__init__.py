"""The networks, searches and arithmetic behind the flow functions."""
