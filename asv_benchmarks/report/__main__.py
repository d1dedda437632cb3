"""Print a table of docs/performance.md."""

import argparse

from . import catalogue, peers, scaling

TABLES = {"peers": peers, "catalogue": catalogue, "scaling": scaling}


def main():
    parser = argparse.ArgumentParser("python -m asv_benchmarks.report", description=__doc__)
    parser.add_argument("table", choices=TABLES)
    parser.add_argument("functions", nargs="*", help="default: all")
    parser.add_argument("--chart", metavar="FILE", help="draw the table of peers")
    options = parser.parse_args()
    table = TABLES[options.table]
    if unknown := set(options.functions) - set(table.TASKS):
        parser.error(f"no row for {', '.join(unknown)}; choose from {list(table.TASKS)}")
    if options.chart and table is not peers:
        parser.error("only the table of peers has a chart")
    ratios = table.report(options.functions or list(table.TASKS))
    if options.chart:
        from .chart import draw

        draw(ratios, options.chart)


if __name__ == "__main__":
    main()
