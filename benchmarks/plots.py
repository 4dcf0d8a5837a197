"""Plots of time against size."""

from collections.abc import Sequence
from pathlib import Path

from .systems import OURS, PEERS, Row

#: Okabe and Ito's colours, which the colour-blind can tell apart, each with a marker of its own.
STYLES = dict(
    zip(
        (OURS, *PEERS),
        [("#0072b2", "o"), ("#d55e00", "s"), ("#009e73", "D"), ("#cc79a7", "v")],
        strict=True,
    )
)


def plot(folder: Path | None, quantity: str, sizes: Sequence[int], rows: Sequence[Row]) -> str:
    """Draw a series beside the page, and return the Markdown that shows it."""
    if folder is None:
        return ""
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.subplots()
    for system, (colour, marker) in STYLES.items():
        runs = [(size, row.times[system]) for size, row in zip(sizes, rows, strict=True)]
        done = [(size, run.seconds) for size, run in runs if run.seconds]
        late = [(size, run.gave_up_after) for size, run in runs if run.gave_up_after]
        if done or late:
            axes.plot(*_columns(done), color=colour, marker=marker, markersize=5, label=system)
            axes.plot(*_columns(done[-1:] + late), color=colour, linestyle=":")
            axes.plot(*_columns(late), marker, color=colour, markersize=8, fillstyle="none")
    floor = zip(sizes, (row.multiply_back.seconds for row in rows), strict=True)
    axes.plot(*_columns([p for p in floor if p[1]]), "--", color="grey", label="multiplying back")
    axes.set(xscale="log", yscale="log", xlabel=quantity, ylabel="seconds")
    axes.minorticks_off()
    axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right upper", frameon=False)

    name = f"plots/{quantity}.svg"
    (folder / name).parent.mkdir(exist_ok=True)
    # Text stays text, and nothing in the file changes unless a figure does.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": quantity}):
        figure.savefig(
            folder / name,
            metadata={"Date": None, "Creator": None},
            bbox_inches="tight",
            pad_inches=0.2,
        )
    return f"\n\n![Time against {quantity}]({name})"


def _columns(points: Sequence[tuple[int, float]]) -> tuple[list[int], list[float]]:
    return [x for x, _ in points], [y for _, y in points]
