"""Graphs from files and tables, and graphs to files.

``tokens`` turns bytes into fields: it unpacks, decodes, and splits by NumPy or, where rows are
irregular, by the csv module. ``guessing`` says what a table means; ``certainty`` there warns where
that is not sure. ``formats`` has a module for each format, whose reader returns ``Edges`` and
whose writer takes a ``Listing``. ``detection`` picks the reader, and ``Edges.graph`` makes the
Graph.

Imports point down: reading, writing, tables, costs > detection > formats > guessing > listing,
saving > edges > notes > tokens > advice, format_names.
"""
