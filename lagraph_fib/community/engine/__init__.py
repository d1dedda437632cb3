"""What the methods for communities share."""
