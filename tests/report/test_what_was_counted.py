"""Every output says what was counted: the rule, the warnings, the voters and the coalition."""

import json
import re
from dataclasses import replace

import pytest

import unseat
from unseat.report import assumptions
from unseat.report.answers.standings import changes_table
from unseat.report.audit import tables
from unseat.report.render.table import csv_text

from support.small_elections import Small

CASE = Small(("WXYZ", "WXZY", "XWYZ", "YXWZ", "WYXZ"), (3, 2, 1, 0), 1)
EQUAL_RANKS = "20:Ann>Bo>Cy>Di\n20:Bo>Ann>Cy>Di\n1:Cy=Di>Ann>Bo\n"
WARNING = "warning: the column 'No' was read as totals (--shape overrides)"
QUESTIONS = [
    ("audit",),
    ("solve", "-m", 3, "--action", "delete"),
    ("margin", "--action", "delete"),
    ("target", "--seat", "X", "--action", "change"),
    ("sweep", "-m", 3, "--steps", 1, "--action", "delete"),
    ("compare", "-m", 3, "--action", "delete", "--solver", "certified"),
]


@pytest.fixture
def ask(cli, monkeypatch):
    """Run a command on an election whose voters have names, and whose reader gave a warning."""
    election = replace(CASE.election, notes=("a plain note", WARNING))
    monkeypatch.setattr("unseat.cli.reading_flags.ReadingFlags.read", lambda *_, **__: election)
    return lambda command, *flags: cli(command, "v.csv", "--rule", "borda", "-k", 1, *flags)


def removed_in(data):
    """Yield each item of `removed`, at any depth."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        if key == "removed":
            yield from value or ()
        elif isinstance(value, dict | list):
            yield from removed_in(value)


@pytest.mark.parametrize("question", [("tally",), ("envelope", "-m", 1), *QUESTIONS])
def test_a_warning_stands_under_the_title(question, ask):
    assert ask(*question).out.splitlines()[1] == f"W{WARNING[1:]}."
    assert ask(*question, "--json").json["warnings"] == [WARNING.removeprefix("warning: ")]


def test_a_warning_opens_a_page_a_plot_and_a_notebook(ask, tmp_path):
    ask("sweep", "-m", 1, "--plot", "p.svg")
    assert "was read as totals" in (tmp_path / "p.svg").read_text()
    election = replace(CASE.election, notes=(WARNING, "this was probably counted by STV"))
    for result in (
        unseat.tally(election, "borda"),
        unseat.audit(election, "borda", 1),
        unseat.margin(election, "borda", 1),
    ):
        for text in (result.to_html().partition("<body>")[2], result._repr_html_()):
            top = text[:500]
            assert ("was read as totals" in top, "probably counted by STV" in top) == (True, True)
        assert "--shape" not in result.to_html()


@pytest.mark.parametrize(
    ("note", "fact"),
    [
        ("read 'a--b' (2 cells) (--shape overrides)", "read 'a--b' (2 cells)"),
        ("3 with equal ranks: scored as --ties says", "3 with equal ranks"),
        ("near: 'Bo', 'Bob'. If they are one, add --alias: it joins them", "near: 'Bo', 'Bob'"),
    ],
)
def test_a_note_keeps_its_fact_without_its_flags(note, fact):
    assert assumptions.without_flags(note) == fact


@pytest.mark.parametrize("question", QUESTIONS)
def test_voters_are_named_but_never_in_a_certificate(question, ask, tmp_path):
    certifies = question[0] not in ("sweep", "compare")
    said = ask(*question, "--json", *(["--certificate", "c.json"] if certifies else [])).json
    if question[0] == "sweep":
        items, voters = [], said["sweep"][-1]["voters"]
    else:
        items = list(removed_in(said))
        voters = [voter for item in items for voter in item["voters"]]
    assert voters
    for item in items:
        ranking = "".join("WXYZ"[c] for c in item["ranking"])
        assert [CASE.ballots[int(v[1])] for v in item["voters"]] == [ranking] * item["count"]
    if question[0] != "compare":
        text = ask(*question).out
        assert all(voter in text for voter in voters)
    if certifies:
        proof = (tmp_path / "c.json").read_text()
        assert list(removed_in(json.loads(proof)))
        assert not any(word in proof for word in ["voters", *CASE.election.voter_names])


def test_a_notebook_names_the_voters():
    asked = (CASE.election, "borda", 1)
    for result in (
        unseat.audit(*asked),
        unseat.solve(*asked, 3, action="delete"),
        unseat.margin(*asked, action="delete"),
        unseat.target(*asked, seat="X", action="delete"),
        unseat.sweep(*asked, 3, action="delete"),
    ):
        assert any(f"v{n}" in result._repr_html_() for n in (0, 1, 4))
    assert unseat.margin(*asked, action="delete").to_frame()["voters"][0]


@pytest.mark.parametrize(
    ("rule", "x", "words"),
    [
        ("plurality", 3, "1 point to its first choice, and 0 to the rest (the rule plurality)"),
        ("10,7,5", 6, "10, 7 and 5 points to its first 3 choices, and 0 to the rest"),
        ("3,3,1,1", 4, "3 and 3 points to its first 2 choices, and 1 to the rest"),
        ("3,2,0", 3, "3, 2, 0 points, from its first choice to its last"),
        (
            "9,8,7,6,5,4,3,2,1",
            9,
            "9, 8, 7, 6, 5, 4, …, 1 points, from its first choice to its last",
        ),
    ],
)
def test_the_rule_in_words(rule, x, words):
    instance = unseat.make_instance(range(x), rule, 1, 0)
    assert assumptions.rule_in_words(instance) == f"Each ballot gives {words}."


def test_a_page_says_whether_its_winners_are_the_official_ones():
    page = unseat.audit(CASE.election, "borda", official="W", title="<Chair>").to_html()
    assert "<title>&lt;Chair&gt;</title>" in page
    assert "the winner is W. That agrees with the official result." in page
    unchecked = assumptions.count_in_words(unseat.make_instance(CASE.election, "borda", 1, 0))
    assert "If the official result differs" in " ".join(unchecked)
    with pytest.raises(unseat.InputError, match="seats 'W' in place of the official 'X'"):
        unseat.tally(CASE.election, "borda", official="X")


def test_honest_equal_ranks_bring_the_figure_for_ballots_that_stop_early(cli, write):
    """A ballot that ties the two winners for last gives them no points. A strict one gives 1."""
    question = [write("e.abif", EQUAL_RANKS), "--rule", "borda", "-k", 2]
    text = " ".join(cli("margin", *question, "--level", 2).out.split())
    assert "with no equal ranks" in text
    assert "Some honest ballots have equal ranks" in text
    said = cli("margin", *question, "--level", 2, "--json").json
    shorter = unseat.margin(question[0], "borda", 2, levels=2, truncate=True)[0].m
    assert said["if_truncated"][0]["m"] == shorter < said["margins"][0]["m"]
    assert f"the smallest coalition is {shorter} for 2 winners" in text
    assert unseat.audit(question[0], "borda", 2).levels["add"][1].m == shorter
    assert "can do more" not in text


@pytest.mark.parametrize("ties", ["high", "average"])
def test_equal_ranks_can_do_more_where_ties_do_not_score_low(ties, cli, write):
    question = [write("e.abif", EQUAL_RANKS), "--rule", "borda", "-k", 2, "--ties", ties]
    words = "equal ranks can do more"
    for command in (["margin"], ["solve", "-m", 1], ["audit", "--nearest", 2]):
        assert words in " ".join(cli(*command, *question).out.split())
        assert words in cli(*command, *question, "--json").err
    assert "can do" not in cli("margin", *question, "--action", "delete").out


def test_a_tally_prints_the_digests_of_a_certificate(cli, write):
    question = [write("e.abif", EQUAL_RANKS), "--rule", "borda", "-k", 2, "--ties", "high"]
    cli("margin", *question, "--action", "delete", "--certificate", "c.json")
    digests = cli("tally", *question, "--json").json["digests"].values()
    outputs = cli("tally", *question).out, cli("check", "c.json").out
    assert [digest in text for digest in digests for text in outputs] == [True] * 4


def test_results_are_looked_up_by_name():
    found = unseat.audit(CASE.election, "borda", 1, nearest=2)
    assert found.seats["X"] is found.seats[1] is found.seats.get("X")
    assert ("X" in found.seats, "Z" in found.seats, found.seats.get("Z", 5)) == (True, False, 5)
    assert list(found.seats) == [0, 1]
    for missing in ("Z", "nobody", 3):
        with pytest.raises(KeyError, match=str(missing)):
            found.seats[missing]


def test_a_repr_fits_on_a_few_lines():
    asked = ([7 * n for n in range(300)], "borda", 150)
    results = {
        "[0, 7, 14": unseat.tally(*asked[:2]),
        "can force out": unseat.solve(*asked, 1),
        "level 1: 1;": unseat.margin(*asked, levels=range(1, 40)),
        "seat: #0": unseat.target(*asked, seat=0),
        "0 with m = 0": unseat.sweep(*asked, 1),
        "level 1: B_min": unseat.envelope(*asked, 1, solver="bound"),
        "take the seat from W": unseat.audit(CASE.election, "borda", 1),
        "Margin(lower=1, upper=1": unseat.margin(*asked, levels=1)[0],
    }
    for words, result in results.items():
        assert (words in repr(result), len(repr(result)) <= 300) == (True, True), words


def test_a_name_that_begins_as_a_quoted_formula_is_quoted_again():
    rows = [{"name": name} for name in ("=1", "'=1", "'a", "1/2")]
    assert csv_text(rows, ["name"]).split() == ["name", "'=1", "''=1", "'a", "'1/2"]


def test_a_column_aligns_right_exactly_where_it_holds_figures():
    asked, found = (CASE.election, "borda", 2), unseat.audit(CASE.election, "borda", 2)
    solved = unseat.solve(*asked, 2, action="delete")
    shown = [
        unseat.tally(*asked[:2]).table(),
        unseat.tally(*asked[:2]).table(2),
        solved.table(),
        changes_table(solved.instance, solved),
        unseat.solve(*asked, 1, solver="bound").table(),
        unseat.envelope(*asked, 1).table(),
        found.table(),
        tables.side_table(found, found.seats),
        tables.levels_table(found),
        tables.voters_table(found),
    ]
    for action in ("add", "delete"):
        shown.append(unseat.margin(*asked, action=action).table())
        shown.append(unseat.target(*asked, seat="Y", action=action).table())
        shown.append(unseat.sweep(*asked, 2, action=action).table())
    for table in shown:
        figures = [re.match(r"\d|impossible", cell) for cell in table.rows[0]]
        assert list(table.numeric) == [n for n, figure in enumerate(figures) if figure], table
