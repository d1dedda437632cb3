"""What the path-based scores share."""
