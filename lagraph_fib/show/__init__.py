"""Results for people: summaries, tables and plots."""
