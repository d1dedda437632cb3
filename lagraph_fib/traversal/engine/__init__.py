"""What the breadth-first searches share."""
