"""Graph files.

Every format is read in the same steps: ``source`` unpacks bytes, ``text`` decodes them,
``formats`` picks a parser, the parser reads its header and hands its body to a ``table``, and
``edges`` makes the Graph. A table of plain numbers goes through NumPy (``scanning``); any other
goes through the csv module, which also finds the line to blame.
"""
