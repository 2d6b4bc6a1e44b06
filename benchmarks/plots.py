"""Time and memory against size, one panel for each family of networks."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from benchmarks.results import Results

# The Okabe–Ito colours, which stay apart for colour-blind readers.
_STYLES: dict[str, dict[str, Any]] = {
    "auto": {"color": "#000000", "marker": "o", "zorder": 3, "fillstyle": "none", "markersize": 7},
    "ve": {"color": "#009E73", "marker": "s"},
    "ppc": {"color": "#0072B2", "marker": "^"},
    "pc": {"color": "#56B4E9", "marker": "v"},
    "GQR": {"color": "#D55E00", "marker": "D", "linestyle": "--"},
    "DPCI": {"color": "#CC79A7", "marker": "P", "linestyle": "--"},
}


def draw(results: Results, folder: Path) -> None:
    """Write the group's plot, if it has growing families."""
    rows = [row for row in results.rows if row.family and row.timing.answer]
    families = list(dict.fromkeys(row.family for row in rows))
    if not families:
        return
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3.2 * len(families), 6), layout="constrained")
    times, peaks = figure.subplots(2, len(families), sharex="col", sharey="row", squeeze=False)
    legend = {}
    for family, time_axes, peak_axes in zip(families, times, peaks, strict=True):
        for solver, style in _STYLES.items():
            line = [row for row in rows if (row.family, row.solver) == (family, solver)]
            if line:
                sizes, style = [row.size for row in line], {"markersize": 4, **style}
                seconds = [row.timing.seconds for row in line]
                (legend[solver],) = time_axes.loglog(sizes, seconds, **style)
                peak_axes.loglog(sizes, [(row.timing.memory or 0) / 1e6 for row in line], **style)
        time_axes.set_title(family, fontsize="medium")
        peak_axes.set_xlabel("variables")
        for axes in time_axes, peak_axes:
            axes.grid(alpha=0.3)
            axes.tick_params(which="minor", labelbottom=False, labelleft=False)
    times[0].set_ylabel("reasoning (s)")
    peaks[0].set_ylabel("peak memory of the process (MB)")
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=len(legend))
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{results.group}.svg"
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "helly"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
