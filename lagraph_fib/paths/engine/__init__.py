"""What the shortest-path algorithms share."""
