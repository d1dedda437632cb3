"""What the structural algorithms share."""
