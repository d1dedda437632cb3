"""What a table means: its delimiter, its header and the roles of its columns."""
