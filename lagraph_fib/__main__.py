"""``python -m lagraph_fib`` is the command ``lagraph-fib``."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
