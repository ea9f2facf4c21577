"""The picture of the ranges: a row and a bar for each candidate."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from unseat.election.instance import Instance
from unseat.election.places import PlaceRange
from unseat.report.ranks.sentences import condition
from unseat.report.render.figure import COLOURS, legend, named_rows, whole_ticks

_BAR, _OPEN = "#8fc1e3", "#e0e0e0"
_ROW_INCHES = 0.19


def range_chart(instance: Instance, ranges: Sequence[PlaceRange]) -> Figure:
    """Each bar covers its places in full, so that a range of one place still shows.

    The figures stand beside the bars, since a long list's axis is soon off the screen.
    """
    entries = [ranges[c] for c in instance.standings()]
    rows = range(len(entries))
    figure, axes = named_rows(
        [_label(instance.name(entry.candidate)) for entry in entries], "place"
    )
    figure.set_size_inches(5.0, 1.6 + _ROW_INCHES * len(entries))

    def bars(spans: Sequence[tuple[int, int]], colour: str, label: str) -> None:
        starts, ends = [first - 0.5 for first, _ in spans], [last + 0.5 for _, last in spans]
        axes.hlines(rows, starts, ends, colors=colour, linewidth=8, label=label)

    reached = [(entry.best.upper, entry.worst.lower) for entry in entries]
    possible = [(entry.best.lower, entry.worst.upper) for entry in entries]
    if possible != reached:
        bars(possible, _OPEN, "not yet ruled out (?)")
    bars(reached, _BAR, "best to worst place")
    places = [entry.place for entry in entries]
    axes.plot(places, rows, "o", color=COLOURS[4], markersize=3, label="place now")
    for row, (first, last) in enumerate(reached):
        text = f"{first}–{last}" if first < last else f"{first}"
        text += "" if possible[row] == reached[row] else " ?"
        axes.text(1.02, row, text, transform=axes.get_yaxis_transform(), va="center", fontsize=9)
    axes.set_xlim(0.5, instance.x + 0.5)
    axes.tick_params(axis="x", top=True, labeltop=True, labelsize=9)
    axes.tick_params(axis="y", length=0)
    whole_ticks(axes.xaxis)
    axes.set_xlabel(
        f"Place if {condition(instance)}\n(a worst case, not a confidence interval)", fontsize=9
    )
    legend(figure, 3)
    return figure


def _label(name: str) -> str:
    """Cut a long name in the middle, since related models often differ only at the end."""
    return name if len(name) <= 30 else f"{name[:15]}…{name[-14:]}"
