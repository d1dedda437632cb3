# lagraph-fib: vertices "Bern" "St. Gallen" "Z\u00fcrich\u002c HB" "\"7\"" "alone"
Bern "St. Gallen" 5
Bern "Zürich, HB" 3
"St. Gallen" "Zürich, HB" 8
"Zürich, HB" """7""" 1
"""7""" "St. Gallen" 2
