"""What the charts of one election draw, from answers that are made by hand."""

from types import SimpleNamespace

import pytest

from unseat.election.instance import Instance
from unseat.election.result import Level, Margin, Result
from unseat.report.answers import charts
from unseat.report.audit.chart import seats_figure

from support.figures import has_whole_ticks, legend_labels, lines


@pytest.mark.parametrize(
    ("second", "legend"),
    [
        (Margin(2, 2, level=2), []),
        (Margin(2, 3, level=2), ["exact", "at least"]),
        (Margin(None, level=2), ["exact", "impossible"]),
    ],
)
def test_margins_need_a_legend_only_if_some_are_not_exact(second, legend):
    figure = charts.margins([Margin(1, 1, level=1), second], "delete")
    axes = figure.axes[0]
    assert (legend_labels(figure), axes.get_ylabel()) == (legend, "fewest deleted ballots")
    assert axes.get_ylim()[0] == 0
    assert has_whole_ticks(axes.xaxis)
    assert has_whole_ticks(axes.yaxis)


def test_steps_show_what_is_reached_and_what_is_not_ruled_out():
    found = [Margin(2, 2), Margin(4, 9), Margin(5), Margin(None)]
    results = {0: Result(0, 0), 6: Result(1, 2), 7: Result(2, 4)}
    figure = charts.steps(found, results, "add")
    assert lines(figure) == {
        "reached": [(0, 0), (2, 1), (7, 2), (7, 2)],
        "at most": [(0, 0), (2, 1), (4, 2), (7, 3), (7, 3)],
    }
    assert [line.get_markevery() for line in figure.axes[0].lines] == [[1, 2], [1, 2, 3]]
    assert legend_labels(figure) == ["reached", "at most"]
    settled = charts.steps(found[:1], results, "add")
    assert (list(lines(settled)), legend_labels(settled)) == (["reached"], [])
    assert has_whole_ticks(settled.axes[0].yaxis)


@pytest.mark.parametrize(("x", "label"), [(30, "score"), (31, "score (the best 30 candidates)")])
def test_the_bars_of_a_tally_say_when_some_are_left_out(x, label):
    axes = charts.scores([(str(place), 99 - place) for place in range(x)]).axes[0]
    assert [bar.get_width() for bar in axes.patches] == list(range(99, 69, -1))
    assert all(0 < bar.get_height() < 1 for bar in axes.patches)
    assert axes.get_xlabel() == label


@pytest.mark.parametrize(("k", "first", "last"), [(2, 0, 16), (20, 5, 34)])
def test_before_and_after_shows_fifteen_on_each_side_of_the_last_seat(k, first, last):
    rows = [{"candidate": str(c), "score_before": c, "score": -c} for c in range(40)]
    figure = charts.before_and_after(rows, k)
    drawn = lines(figure)
    assert drawn["before"] == [(c, c - first) for c in range(first, last + 1)]
    assert drawn["after"][-1] == (-last, last - first)
    assert drawn["last seat, after"][0][1] == k - first - 0.5
    assert legend_labels(figure) == ["before", "after", "last seat, after"]


@pytest.mark.parametrize(
    ("exact", "feasible", "extra"),
    [(True, True, "proven feasible"), (False, None, "hollow: only a bound")],
)
def test_an_envelope_explains_only_the_marks_that_it_has(exact, feasible, extra):
    levels = [Level(1, 4, True, 7, exact, feasible), Level(2, 8, True, 5, True, False)]
    figure = charts.envelope(levels)
    assert legend_labels(figure)[2:] == [extra]
    assert figure.axes[0].lines[0].get_markevery() == ([0, 1] if exact else [1])
    assert has_whole_ticks(figure.axes[0].xaxis)


def test_an_audits_bar_is_solid_as_far_as_it_is_proven():
    margins = [Margin(1, 2), Margin(None), Margin(1), Margin(0)]
    seats = {c: {"change": margin} for c, margin in enumerate(margins)}
    instance = Instance((3, 2, 1, 0), (3, 2, 1, 0), 2, 0)
    figure = seats_figure(
        SimpleNamespace(instance=instance, winners=[0, 1], headline_action="change", seats=seats)
    )
    axes = figure.axes[0]
    widths = [[bar.get_width() for bar in bars] for bars in axes.containers]
    assert widths == [[1, 0], [2, 0], [1, 0], [1, 0]]  # solid and pale, for each side
    assert [bars[0].get_facecolor()[3] < 1 for bars in axes.containers] == [False, True] * 2
    assert all(0 < bar.get_height() < 1 for bar in axes.patches)
    assert [text.get_text() for text in axes.texts] == [
        "1 to 2",
        "impossible",
        "1 or more",
        "unknown",
    ]
    left, right = axes.get_xlim()
    assert left == 0
    assert 2 < right < 3
    assert has_whole_ticks(axes.xaxis)
    assert legend_labels(figure) == ["winners: to lose the seat", "others: to win a seat"]
