"""The parts that all pages and figures are made of."""

from base64 import b64decode
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from matplotlib import rc_context

from unseat.election.errors import InputError
from unseat.report.render import figure, page, text
from unseat.report.render.report import Report
from unseat.report.render.table import ReportTable

from support.figures import has_whole_ticks


@pytest.mark.parametrize(
    ("part", "voters", "written"),
    [
        (0, 7, "0.0%"),
        (7, 7, "100.0%"),
        (1, 3, "33.3%"),
        (2, 3, "66.7%"),
        (1, 16, "6.3%"),
        (1, 2001, "0.05%"),
        (99_999, 100_000, "99.999%"),
    ],
)
def test_a_share_reads_as_none_or_all_only_if_it_is(part, voters, written):
    assert text.share(part, voters) == written


def test_long_fractions_lists_and_texts_are_cut():
    fractions = [Fraction(1000, 3001), Fraction(10_000, 3001)]
    assert list(map(text.number, fractions)) == ["1000/3001", "≈3.332222592"]
    assert text.listing("abcdefghijkl").endswith("k, l")
    assert text.listing("abcdefghijklm").endswith("k, l and 1 more")
    assert [text.joined("abc"[:n]) for n in (1, 2, 3)] == ["a", "a and b", "a, b and c"]
    fits = "<" + "a" * 298 + ">"
    assert (text.shortened(fits), text.shortened(f"<{fits}")) == (fits, f"<<{'a' * 296}…>")


@pytest.mark.parametrize(
    ("options", "layout", "labels"),
    [
        ({}, "", [None] * 2),
        ({"named": True}, "named", [None] * 2),
        ({"stack": True}, "stack", "an"),
    ],
)
def test_a_tables_cells_and_classes(options, layout, labels):
    content = ReportTable("an", [("<b>", "1"), ("c", "2")], numeric=(1,))
    (table,) = ElementTree.fromstring(page.table(content, ["good", "bad"], **options))
    assert table.get("class") == layout
    assert [row.get("class") for row in table.iter("tr")] == [None, "good", "bad"]
    cells = [(cell.text, cell.get("class"), cell.get("data-label")) for cell in table.iter("td")]
    assert cells[:2] == [("<b>", None, labels[0]), ("1", "n", labels[1])]


def test_a_picture_is_inside_its_page():
    html = page.figures((b"<svg/>", "caption"))
    assert b64decode(html.split("base64,")[1].split('"')[0]) == b"<svg/>"
    assert ("wide" in html, "wide" in page.figures(wide=True)) == (False, True)


class Listed(Report):
    def __init__(self, values):
        self.values = values

    def table(self):
        return ReportTable(["value"], [[str(value)] for value in self.values])

    def records(self):
        return [{"value": value} for value in self.values]


@pytest.mark.parametrize("rows", [60, 61])
def test_a_notebook_says_when_it_leaves_rows_out(rows):
    html = Listed(range(rows))._repr_html_()
    assert (html.count("<td"), f"all {rows} rows" in html) == (60, rows > 60)


@pytest.mark.parametrize(("value", "kind"), [(2**63 - 1, "Int64"), (2**63, "object")])
def test_a_data_frame_rounds_no_integer_beside_a_blank(value, kind):
    column = Listed([value, None]).to_frame()["value"]
    assert (column[0], str(column.dtype)) == (value, kind)


def test_named_rows_run_downwards_and_cut_long_names():
    _, axes = figure.named_rows(["a" * 32, "b" * 33, "$c$"], "score")
    labels = axes.get_yticklabels()
    assert [label.get_text() for label in labels] == ["a" * 32, "b" * 31 + "…", "$c$"]
    assert not any(label.get_parse_math() for label in labels)
    bottom, top = axes.get_ylim()
    assert -1 < top < -0.33 < 2.33 < bottom < 3  # every bar, and no empty row


def test_ticks_are_whole_and_are_written_out_below_a_billion():
    _, axes = figure.new_figure("", "")
    for top, written in ((10**9, False), (10**9 - 1, True)):
        axes.set(xlim=(0.8, 1.2), ylim=(0, top))
        figure.whole_ticks(axes.xaxis, axes.yaxis)
        labels = [label.get_text() for label in axes.get_yticklabels()]
        assert ("200,000,000" in labels) == written
    assert has_whole_ticks(axes.xaxis)


def test_nine_series_differ_in_colour_and_in_marker():
    for key in ("color", "marker"):
        assert len({figure.style(series)[key] for series in range(9)}) == 9
    assert figure.style(9)["color"] == figure.style(0)["color"]


def test_numbers_too_large_to_plot_are_refused():
    assert figure.plottable([10**300 - 1, 1 - 10**300]) == [1e300, -1e300]
    for value in (10**300, -(10**300)):
        with pytest.raises(InputError, match="too large to plot"):
            figure.plottable([0, value])


def test_warnings_get_room_under_a_figure_and_stay_text():
    with rc_context({"text.usetex": True}):
        plot = figure.Plot(figsize=(4, 3))
        assert figure.add_warnings(plot, []).get_figheight() == 3
        figure.add_warnings(plot, ["word " * 13, "$a_b$"])
        assert [len(line) for line in plot.get_supxlabel().splitlines()] == [59, 4, 5]
        assert 3 + 3 * 8 / 72 < plot.get_figheight() < 3.5  # three lines of 8 points
        assert b">$a_b$</text>" in figure.render(plot, "svg")
