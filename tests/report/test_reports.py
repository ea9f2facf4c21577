"""Sentences, pages and plots say what their reader will take them to say."""

import re
from html import unescape

import pytest

import unseat
from unseat.report.answers.charts import step_sizes
from unseat.report.render.text import share

from support.paths import ROOT

LUNCH = ROOT / "examples" / "lunch.csv"
SHORT = {("a", "b"): 9, ("b", "a"): 9, ("c",): 1, ("d",): 1}
SHORT_CSV = "count,1st,2nd\n9,a,b\n9,b,a\n1,c,\n1,d,\n"


def words(text):
    return " ".join(text.split())


def rows(page):
    return [
        tuple(map(unescape, re.findall("<td[^>]*>(.*?)</td>", row))) for row in page.splitlines()
    ]


def test_stopping_early_on_a_real_ward(cli, data):
    question = [data / "preflib/00008-00000001.soi", "--rule", "borda", "-k", 4, "-m", "1,819"]
    said = words(cli("solve", *question).out)
    assert "With complete ballots, the coalition can force out 3 of the 4 winners" in said
    assert "(--truncate), it can force out 4 of the 4" in said
    assert cli("solve", *question, "--truncate", "--json").json["k_star"] == 4


@pytest.mark.parametrize(
    ("file", "rule", "k", "complete", "truncated"),
    [
        (
            "preflib/00008-00000001.soi",
            "borda",
            4,
            [246, 1524, 1796, 2202],
            [246, 1482, 1612, 1819],
        ),
        ("csv/nba-mvp-2017.csv", "10,7,5,3,1", 3, [17, 68, 101], [17, 68, 101]),
        ("preflib/00006-00000036.soc", "borda", 3, [1, 3, 4], [1, 3, 4]),
        ("preflib/00052-00000059.soi", "f1", 3, [1, 4, 5], [1, 4, 5]),
    ],
)
def test_known_margins_with_and_without_truncation(file, rule, k, complete, truncated, data):
    election = unseat.read(data / file)
    for truncate, known in ((False, complete), (True, truncated)):
        margins = unseat.margin(election, rule, k, truncate=truncate)
        assert [margin.m for margin in margins] == known
        assert unseat.check(unseat.certificate(margins), election, strict=True)


@pytest.mark.parametrize(
    "question",
    [
        ("solve", "-m", 18),
        ("compare", "-m", 18, "--solver", "bound"),
        ("envelope", "-m", 18),
        ("margin",),
        ("sweep", "-m", 18, "--steps", 1),
        ("target", "--seat", "c", "--seat", "d"),
    ],
)
def test_every_question_gives_the_other_figure(question, cli, write):
    """Both outsiders need 17.2 ballots that stop early, and 21.5 that do not."""
    command = [question[0], write("v.csv", SHORT_CSV), "--rule", "borda", "-k", 2, *question[1:]]
    assert "If the coalition's may too (--truncate)" in words(cli(*command).out)
    as_json = cli(*command, "--json")
    assert ("if_truncated" in as_json.json, "--truncate" in as_json.err) == (True, True)
    for flags in (["--truncate"], ["--ties", "high"]):
        assert "may too" not in words(cli(*command, *flags).out)


def test_truncation_is_refused_where_it_cannot_be_proven(cli, write):
    command = ["margin", write("v.csv", SHORT_CSV), "--rule", "borda", "-k", 2, "--ties", "average"]
    assert "it might do more" in words(cli(*command).out)
    refused = cli(*command, "--truncate")
    assert (refused.status, "--ties average" in refused.err) == (2, True)
    assert cli(*command, "--truncate", "--unranked", "zero").status == 0


def test_truncated_ballots_are_written_as_such(cli, write):
    question = [write("v.csv", SHORT_CSV), "--rule", "3,2,1,1", "--unranked", "zero"]
    solved = cli(
        "solve", *question, "-k", 2, "-m", 19, "--truncate", "--election-out", "all.soi", "--json"
    )
    assert (solved.json["k_star"], solved.json["ballots"][0]["truncated"]) == (2, True)
    scores = cli("tally", "all.soi", *question[1:], "--json").json["scores"]
    assert (scores[:2], sum(scores[2:])) == ([45, 45], 6 + 19 * 5)


def test_each_seat_has_its_own_margin(data):
    election = unseat.read(data / "csv/kubernetes-2021.csv")
    margins = unseat.margin(election, "borda", 4)
    third = margins.instance.standings()[2]
    assert (margins[1].m, unseat.target(election, "borda", 4, remove=third).m) == (7, 3)
    assert any(row[:2] == (election.candidates[third], "3") for row in rows(margins.to_html()))


def test_a_sweep_steps_at_the_margins():
    line = unseat.sweep(unseat.read(LUNCH), "borda", 3, 30, steps=2).plot().axes[0].lines[0]
    assert line.get_xydata().tolist() == [[0, 0], [3, 1], [12, 2], [20, 3], [30, 3]]


def test_an_open_margin_is_drawn_as_two_bounds():
    margins = [unseat.Margin(3, 5), unseat.Margin(8), unseat.Margin(None)]
    sampled = {0: unseat.Result(0, 0), 10: unseat.Result(1, 1), 20: unseat.Result(2, 2)}
    assert step_sizes(margins, sampled) == ([5, 20], [3, 11])


def test_a_refutation_gives_the_whole_gap(cli, write):
    file = write("i.json", {"scores": [900, 800, 10, 10], "points": "borda", "k": 2, "m": 100})
    said = words(cli("solve", file).out)
    assert "That fails by at least 490 points" in said


@pytest.mark.parametrize(
    "question",
    [
        ("tally",),
        ("solve", "-m", 1),
        ("margin",),
        ("sweep", "-m", 1),
        ("envelope", "-m", 1),
        ("target", "--seat", "c"),
        ("compare", "-m", 1, "--solver", "bound"),
    ],
)
def test_a_tie_for_the_last_seat_is_said(question, cli, write):
    file = write("i.json", {"scores": [9, 5, 5, 0], "candidates": [*"abcd"], "points": "borda"})
    command = [question[0], file, "-k", 2, *question[1:]]
    tie = "The last seat is tied: b, c have the same honest score"
    assert tie in words(cli(*command).out)
    assert tie in cli(*command, "--json").err
    assert "is tied" not in cli(*command[:3], 1, *command[4:]).out


@pytest.mark.parametrize(
    "question", [("margin",), ("compare", "-m", 2, "--solver", "bound"), ("audit",)]
)
def test_a_page_names_its_rule_its_ties_and_its_voters(question, cli, tmp_path):
    run = cli(question[0], LUNCH, "--rule", "borda", "-k", 3, *question[1:], "--html", "p.html")
    page = (tmp_path / "p.html").read_text()
    assert "wrote p.html" in run.err
    for fact in (
        "borda (6, 5, 4, 3, 2, 1, 0)",
        "get the lowest points",
        "<dt>Voters</dt><dd>40</dd>",
    ):
        assert fact in page


def test_a_share_is_the_nearest_that_does_not_read_as_none_or_all():
    assert [share(*pair) for pair in ((3, 40), (0, 5), (1, 64_081), (2, 256), (9_999, 10**4))] == [
        "7.5%",
        "0.0%",
        "0.002%",
        "0.8%",
        "99.99%",
    ]


def test_results_show_themselves_in_a_notebook(tmp_path):
    election = {("<b>", "$x$", "c"): 5, ("$x$", "c"): 2, ("c",): 1}
    question = (election, "borda", 1)
    results = {
        "change": unseat.solve(*question, 9),
        "m": unseat.margin(*question),
        "k_star": unseat.sweep(*question, 4),
        "b_max": unseat.envelope(*question, 4),
        "seat": unseat.target(*question, seat="c"),
        "delete": unseat.audit(*question),
        "score": unseat.tally(election, "borda"),
    }
    for column, result in results.items():
        shown, frame = result._repr_html_(), result.to_frame()
        assert ("<table" in shown, "<b>" in shown, column in frame) == (True, False, True)
        assert result.plot()._repr_png_()[0].startswith(b"\x89PNG")
        assert result.to_html(tmp_path / "p.html") == (tmp_path / "p.html").read_text()
    assert "&lt;b&gt;" in results["change"]._repr_html_()
    assert results["score"].to_frame()["candidate"].tolist() == ["<b>", "$x$", "c"]


def test_a_frame_keeps_large_numbers_exact():
    frame = unseat.margin([2**60 + 1, 0], "plurality", 1).to_frame()
    assert int(frame["m"][0]) == 2**60 + 2
