"""The plots of a run over many instances. A run counts as solved if its answer is optimal."""

from collections.abc import Callable, Mapping, Sequence
from statistics import geometric_mean
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, PercentFormatter

from unseat.election.sequences import IntArray
from unseat.report.render.figure import legend, new_figure, style, whole_ticks
from unseat.report.render.text import plain
from unseat.verify.bench.inference import Estimate
from unseat.verify.bench.runs import Question, Run
from unseat.verify.bench.summary import by_solver, gap_of, grouped

SHORTEST = 1e-6
"""The seconds to which times are rounded, and so the least that a log scale shows."""
MOST_SIZES = 12
MOST_TICKS = 4
MOST_POINTS = 400
LONGEST_LABEL = 24


def cactus(runs: Sequence[Run]) -> Figure:
    figure, axes = new_figure("instances solved optimally", "seconds for each")
    groups = by_solver(runs)
    for series, part in enumerate(groups.values()):
        times = sorted(_seconds(run) for run in part if run.solved)
        counts = _thinned(len(times))
        look = style(series, markevery=[-1] if times else None, markersize=6)
        axes.plot(counts + 1, np.array(times)[counts], **look)
    axes.set_xlim(left=0)
    if any(run.solved for run in runs):
        axes.set_yscale("log")
        _plain_log(axes.yaxis)
    whole_ticks(axes.xaxis)
    return _labelled(figure, groups)


def profile(runs: Sequence[Run]) -> Figure:
    """Draw Dolan and Moré's performance profile, over the instances with a proven optimum."""
    figure, axes = new_figure("time, as a multiple of the fastest", "share solved optimally")
    ratios = time_ratios(runs)
    end = 1.5 * max((ratio for part in ratios.values() for ratio in part), default=2)
    proven = len({run.question for run in runs if run.k_star is not None}) or 1
    for series, part in enumerate(ratios.values()):
        kept = _thinned(len(part))
        steps, shares = (
            [1, *np.array(part)[kept], end],
            np.array([0, *kept + 1, len(part)]) / proven,
        )
        look = style(series, markevery=[-1], markersize=6, clip_on=False)
        axes.plot(steps, shares, drawstyle="steps-post", **look)
    axes.set(xscale="log", xlim=(1, end), ylim=(0, 1.02))
    _plain_log(axes.xaxis)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return _labelled(figure, ratios)


def time_ratios(runs: Sequence[Run]) -> dict[str, list[float]]:
    """Divide the time of each optimal answer by that of the fastest one to its instance."""
    fastest: dict[Question, float] = {}
    for run in (run for run in runs if run.solved):
        fastest[run.question] = min(_seconds(run), fastest.get(run.question, np.inf))
    return {
        solver: sorted(_seconds(run) / fastest[run.question] for run in part if run.solved)
        for solver, part in by_solver(runs).items()
    }


def gap_by_size(runs: Sequence[Run]) -> Figure:
    """Where there are many sizes, those within a factor of two are drawn as one."""
    sizes = sorted({run.candidates for run in runs})
    groups: dict[int, list[int]] = {}
    for size in sizes:
        groups.setdefault(size.bit_length() if len(sizes) > MOST_SIZES else size, []).append(size)
    middle = {size: geometric_mean(group) for group in groups.values() for size in group}
    figure = curves(
        runs,
        lambda run: middle[run.candidates],
        gap_of,
        "candidates",
        "mean gap, seats",
    )
    if sizes[-1] > 4 * sizes[0]:
        figure.axes[0].set_xscale("log")
        _plain_log(figure.axes[0].xaxis)
    else:
        whole_ticks(figure.axes[0].xaxis)
    if len(sizes) <= MOST_TICKS:
        figure.axes[0].set_xticks(sizes)
    return figure


def curves(
    runs: Sequence[Run],
    size: Callable[[Run], float],
    estimate: Callable[[list[Run]], Estimate | None],
    x_label: str,
    y_label: str,
) -> Figure:
    """Draw each solver's estimate at each size, with its ends as a band."""
    figure, axes = new_figure(x_label, y_label)
    groups = by_solver(runs)
    for series, part in enumerate(groups.values()):
        at_each = grouped(sorted(part, key=size), size)
        values = {at: value for at, some in at_each.items() if (value := estimate(some))}
        middle, low, high = np.array(list(values.values())).reshape(-1, 3).T
        look = style(series, markersize=max(9 - series, 3), markerfacecolor="none")
        axes.plot(list(values), middle, **look)
        axes.fill_between(list(values), low, high, color=look["color"], alpha=0.15, linewidth=0)
    return _labelled(figure, groups)


def _seconds(run: Run) -> float:
    return max(run.seconds, SHORTEST)


def _thinned(count: int) -> IntArray:
    """Pick enough of a sorted curve's points to draw it, the last among them."""
    return np.linspace(0, count - 1, min(count, MOST_POINTS)).round().astype(np.int64)


def _plain_log(axis: Any) -> None:
    """Write decimals and not powers, which read better and need no second font."""
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    axis.set_major_formatter(lambda value, _: f"{value:,.7f}".rstrip("0").rstrip("."))
    axis.set_minor_locator(NullLocator())


def _labelled(figure: Figure, solvers: Mapping[str, object]) -> Figure:
    """A name is never a formula. A long one keeps its end, where a file and a function stand."""
    labels = [plain(name) for name in solvers]
    labels = [n if len(n) <= LONGEST_LABEL else f"…{n[1 - LONGEST_LABEL :]}" for n in labels]
    for line in figure.axes[0].lines:
        line.set_label("solver")
    legend(figure, columns=3 if max(map(len, labels)) <= 14 else 2)
    for place, (text, label) in enumerate(zip(figure.legends[0].texts, labels, strict=True), 1):
        text.set(text=f"{label} ({place})" if labels.count(label) > 1 else label, parse_math=False)
    return figure
