"""Traffic assignment to user equilibrium, by the Frank-Wolfe method.

    python examples/traffic.py Anaheim_net.tntp Anaheim_trips.tntp [Anaheim_flow.tntp]

The files are those of Transportation Networks for Research. With the third, the flows are compared
with the published ones.
"""

import sys

import numpy as np

import lagraph_fib as lg

if len(sys.argv) < 3:
    sys.exit(__doc__)
G = lg.read(sys.argv[1], keep=True, directed=True, named=True)
demand = lg.read_demand(sys.argv[2])
capacity, _, free, b, power = list(G.edge_data.values())[2:7]  # their names vary among the files


def minutes(flow: np.ndarray) -> np.ndarray:
    return free * (1 + b * (flow / capacity) ** power)


def all_or_nothing(flow: np.ndarray) -> np.ndarray:
    """Every trip takes the route that is fastest under these flows, and crosses no zone."""
    return lg.load_demand(G.with_weights(minutes(flow)), *demand).to_dense()


flow = all_or_nothing(np.zeros(len(free)))
for _ in range(1000):
    toward = all_or_nothing(flow) - flow
    gap = -(toward @ minutes(flow)) / (flow @ minutes(flow))  # what changing routes would save
    if gap < 1e-5:
        break
    low, high = 0.0, 1.0
    for _ in range(30):  # go on until the links that gain are as slow as those that lose
        middle = (low + high) / 2
        low, high = (
            (middle, high) if toward @ minutes(flow + middle * toward) < 0 else (low, middle)
        )
    flow = flow + low * toward

print(f"relative gap {gap:.1e}, total time {flow @ minutes(flow):,.0f}")
if len(sys.argv) > 3:
    published = np.loadtxt(sys.argv[3], skiprows=1, usecols=2)
    print(f"{abs(flow - published).sum() / published.sum():.2%} off the published flows")
