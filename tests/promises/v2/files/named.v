Bern
"St. Gallen"
"Zürich, HB"
"""7"""
alone
