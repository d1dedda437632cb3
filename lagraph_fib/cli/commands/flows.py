"""The commands for flows."""

from ..options import THROUGH_ZONES, Command, flag, option, source

COMMANDS = [
    Command(
        "max-flow",
        "flows.max_flow",
        "a maximum flow, with weights as capacities",
        "from,to,flow",
        "pipes.csv --source well --target town",
        [
            source("where the flow starts; a DIMACS .max file names its own"),
            option("-t", "--target", "--sink", metavar="VERTEX", help="where it ends"),
            flag("--cut", "list the arcs of a minimum cut, as from,to,capacity"),
            THROUGH_ZONES,
        ],
        {"maxflow": {}, "min-cut": {"cut": True}},
    ),
    Command(
        "min-cost-flow",
        "flows.min_cost_flow",
        "the cheapest flow that meets each supply and demand",
        "from,to,flow",
        "freight.min",
        [
            option("--capacity", metavar="COLUMN", help="in a table (default: no limit)"),
            option("--cost", metavar="COLUMN", help="of a unit of flow (default: the weights)"),
            option(
                "--supply",
                nargs=2,
                action="append",
                metavar=("VERTEX", "AMOUNT"),
                help="flow out less flow in, so negative for a demand; give it for each vertex",
            ),
            THROUGH_ZONES,
        ],
        {"mincost": {}},
    ),
]
