"""A dot for each function and graph: our time over the fastest peer's."""

from matplotlib.figure import Figure

STYLES = {
    "uniform": ("o", "#0b62a4"),
    "skewed": ("D", "#5fb0e8"),
    "grid": ("s", "#c8500a"),
    "path": ("^", "#f0a848"),
    "web": ("P", "#2e8b57"),
}
TICKS = [0.03, 0.1, 0.3, 1, 3, 10]


def draw(ratios, file):
    figure = Figure(figsize=(8, 1.2 + 0.32 * len(ratios)), layout="constrained")
    axes = figure.subplots()
    for place, (family, (marker, color)) in enumerate(STYLES.items()):
        heights = [row + 0.12 * (place - 2) for row in range(len(ratios))]
        values = [by_graph.get(family, float("nan")) for by_graph in ratios.values()]
        axes.scatter(values, heights, 30, color, marker, label=family, zorder=3)
    axes.axvline(1, color="black", linewidth=1)
    axes.set_xscale("log")
    axes.set_xticks(TICKS, map(str, TICKS))
    axes.set_yticks(range(len(ratios)), ratios)
    axes.set_ylim(len(ratios) - 0.5, -0.5)
    axes.set_xlabel("our time over the fastest peer's: left of the line, we are faster")
    axes.grid(color="#e4e4e4")
    figure.legend(loc="outside upper right", ncols=len(STYLES), frameon=False)
    figure.savefig(file, dpi=110)
