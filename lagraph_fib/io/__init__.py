"""Graphs from files and tables, and graphs to files.

``tokens`` turns bytes into fields: it unpacks, decodes, and splits by NumPy or, where rows are
irregular, by the csv module. ``guessing`` says what a table means; ``certainty`` there warns where
that is not sure. ``formats`` has a module for each format, whose reader returns ``Edges`` and
whose writer takes a ``Listing``. ``detection`` picks the reader, and ``Edges.graph`` makes the
Graph. A reader offers its columns as ``Data``, of which ``keeping`` takes those asked for;
``attaching`` puts columns and results into a ``Listing``.

Imports point down: reading, writing, tables, costs > keeping, attaching, vertex_files, sides >
vertices, detection > formats > guessing > listing, saving > edges > notes > tokens > advice,
format_names.
"""
