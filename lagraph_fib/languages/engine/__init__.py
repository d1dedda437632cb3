"""From the text of a grammar to automata, and from those to matrix products."""
