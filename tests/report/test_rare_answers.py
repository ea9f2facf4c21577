"""Answers that are open, impossible or very long are worded and drawn as such."""

from dataclasses import replace

import pytest
from pandas import DataFrame

import unseat
from unseat import Ballot, Margin, Result
from unseat.election.orders import Pack
from unseat.election.result import Level
from unseat.report.answers import charts, if_truncated
from unseat.report.answers.ballots import moves, moves_section
from unseat.report.answers.impossibility import impossibility
from unseat.report.answers.margin_tables import margin_table, open_margins
from unseat.report.answers.solve import SolveReport
from unseat.report.answers.standings import changes
from unseat.report.audit import findings
from unseat.report.audit.recounts import recounts_table

from support.small_elections import Small, table_with

CLOSE = Small(("WXYZ",) * 4 + ("XWYZ",) * 2, (1, 0, 0, 0), 1)
FOUR = unseat.make_instance([9, 8, 3, 1], "borda", 2, 2)
AS_SUMS = {"shape": "candidates", "best": "high", "rule": "sum"}
OPEN = Margin(0, status="timeout")


def headline(ballots, rule, k, **conventions):
    return " ".join(findings.headline(unseat.audit(ballots, rule, k, nearest=2, **conventions)))


def test_a_headline_where_no_ballots_can_do_it():
    assert headline({("a", "b"): 3}, "1,1", 1) == (
        "Changing ballots cannot be sure to take the seat of any winner listed here. "
        "Changing ballots cannot bring in a new winner."
    )


def test_a_tie_that_needs_every_ballot_gone_is_not_called_a_tie():
    always_ahead = unseat.read(DataFrame({"a": [9, 9, 9], "b": [5, 6, 5]}), **AS_SUMS)
    said = headline(always_ahead, "sum", 1)
    assert said.endswith(
        "Deleting ballots cannot bring in a new winner. "
        "Nor can it force a tie for the last seat while any ballot is left."
    )
    assert headline(always_ahead, "sum", 1, tie_break="favour") == (
        "Only deleting every ballot would take a seat, since all would then be tied on nothing. "
        "Deleting 2 ballots or fewer cannot bring in a new winner, or even force a tie."
    )


def test_a_headline_under_the_other_tie_breaks():
    tied = {("a", "b"): 1, ("b", "a"): 1}
    said = headline(tied, "1,0", 1, tie_break="favour")
    assert said == "a loses the seat if a tie is broken the other way."
    said = headline(CLOSE.election, CLOSE.rule, 1, tie_break="favour")
    assert said.startswith("Changing 1 of the 6")
    assert said.endswith("would leave X and W tied for the last seat.")
    said = headline({("a", "b"): 2, ("b", "a"): 4}, "1,0", 1, tie_break="index")
    assert said.endswith("(16.7%), chosen for the purpose, would take the seat from b, and seat a.")


def test_a_headline_claims_nothing_of_what_is_open():
    found = unseat.audit(CLOSE.election, CLOSE.rule, 1, nearest=2)
    assert "can force a tie" in " ".join(findings.headline(found))
    assert findings.headline(replace(found, tie=OPEN))[-1] == (
        "Changing 1 ballot cannot bring in a new winner."
    )
    stopped, *_, last = findings.headline(replace(found, seats={0: {"change": OPEN}}))
    assert stopped.startswith("The search stopped before")
    assert last == "Changing 2 can bring in a new winner."


def test_a_headline_where_a_new_winner_is_cheaper_than_any_one_seat():
    found = unseat.audit({("W",): 3, ("X",): 2, ("Y",): 2}, "plurality", 2)
    seat = found.winners_margins[found.closest]
    dearer = {c: {"change": replace(seat, lower=2, upper=2)} for c in found.winners}
    assert findings.headline(replace(found, seats=dearer))[-1] == (
        "Changing 1 can bring in a new winner, but not choose who leaves."
    )


@pytest.mark.parametrize(
    ("ballots", "truncate", "words"),
    [
        ([["a", "b", "c"]], None, "rank every candidate, with no equal ranks."),
        ([["a", "b", "c"], ["a"]], None, "as some real ballots do. They have no equal ranks."),
        (
            [["a", "b", "c"], ["a"]],
            False,
            "leave candidates out, and fewer of that kind might be enough.",
        ),
        ([["a", ["b", "c"]]], None, "may leave candidates out. They have no equal ranks."),
        ([["a", ["b", "c"]]], False, "have equal ranks, and fewer of that kind might be enough."),
    ],
)
def test_an_audit_says_what_new_ballots_look_like(ballots, truncate, words):
    found = unseat.audit(ballots, "borda", 1, nearest=2, truncate=truncate)
    assert findings.new_ballots(found).endswith(words)
    assert ("Tied" in str(recounts_table(found).rows)) == (ballots == [["a", ["b", "c"]]])


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (Result(0, 2, status="crashed", detail="no disk"), "No answer from s (crashed): no disk."),
        (Result(0, 0), "that the coalition can force out none of the 2 winners."),
        (Result(1, 2, claim="lower bound"), "force out at least 1 of the 2 winners."),
        (Result(0, 1), "force out at most 1 of the 2 winners."),
        (Result(1, 2), "force out at least 1 and at most 2 of the 2 winners."),
    ],
)
def test_a_solvers_claim(result, words):
    report = SolveReport(**vars(replace(result, solver="s")), instance=FOUR)
    assert report.brief().endswith(words)
    assert report.table().rows == [[str(result.lower), str(result.upper)]]
    assert report.records() == [{"lower": result.lower, "upper": result.upper}]
    with pytest.raises(unseat.InputError, match="needs an answer with ballots"):
        report.plot()


@pytest.mark.parametrize(
    ("proof", "words"),
    [
        ({"method": "pigeonhole", "rungs": 2}, "top 2 places can go to only 4 of them"),
        ({"method": "matching"}, "even if the one ballot orders them in the best way"),
        ({"method": "weights"}, "no way to share out the places does better"),
    ],
)
def test_each_kind_of_reason(proof, words):
    sides = {"outsiders": proof | {"ceiling": 6}, "winners": proof | {"ceiling": -9}}
    result = Result(1, 1, refutation=sides)
    *_, gap, rising, falling = impossibility(replace(FOUR, truncate=True), result)
    assert ("at least 3 points" in gap, "6 or less" in rising, words in rising) == (True,) * 3
    assert falling.endswith("ends at 9 or more, even if left off every added ballot.")


def test_open_margins_in_a_table_and_a_plot():
    found = [
        Margin(3, 3),
        Margin(5, 8, status="timeout"),
        Margin(9, status="timeout"),
        Margin(None),
    ]
    found = [replace(margin, level=level) for level, margin in enumerate([*found, OPEN], start=1)]
    cells = [row[1] for row in margin_table(FOUR, found).rows]
    assert cells == ["3", "5 to 8", "9 or more", "impossible", "unknown"]
    assert (open_margins(found[:1]), len(open_margins(found))) == ([], 1)
    lines = {line.get_label(): line for line in charts.margins(found, "add").axes[0].lines}
    assert lines["exact"].get_xydata().tolist() == [[1, 3]]
    assert lines["at least"].get_xydata().tolist() == [[2, 5], [3, 9], [5, 0]]
    assert list(lines["impossible"].get_xdata()) == [4]


def test_a_cutoff_that_is_only_a_bound_is_marked():
    found = unseat.envelope(FOUR)
    found[:] = [Level(1, 4, False, 7, True, True), Level(2, 8, True, 5, False, None)]
    assert list(found.table().rows) == [
        ("1", "≥ 4", "bound", "7", "exact", "yes"),
        ("2", "8", "exact", "≤ 5", "bound", "open"),
    ]
    axes = found.plot().axes[0]
    hollow = [line for line in axes.lines if line.get_markerfacecolor() == "white"]
    assert [line.get_xydata().tolist() for line in hollow] == [[[2, 5]], [[1, 4]], []]
    assert [(span.get_x(), span.get_width()) for span in axes.patches] == [(0.5, 1)]


def test_the_figure_for_ballots_that_stop_early():
    short = unseat.make_instance([["a"], ["b", "a", "c", "d"]], "borda", 2, 2)
    said = if_truncated.of_result(short, Result(0, 0), Result(1, 2, ()))
    assert said.page_lines[0].endswith("may too, it can force out 1 to 2 of the 2 winners.")
    assert said.data == {"if_truncated": {"k_star": None, "lower": 1, "upper": 2}}
    assert "no time to tell" in if_truncated.of_result(short, Result(0, 0), Result(0, 2)).lines[0]
    complete, shorter = {3: Result(1, 1), 6: Result(1, 1)}, {3: Result(1, 1), 6: Result(2, 2)}
    said = if_truncated.of_sweep(short, complete, shorter)
    assert said.lines[0].endswith("(--truncate), it can force out 2 with 6 ballots.")


def test_long_lists_are_cut_and_counted():
    instance = unseat.make_instance([1] * 15 + [0] * 30, "approval:15", 15, 2)
    ballots = tuple(Ballot(2, (c,)) for c in range(45))
    removed = tuple(Pack(c + 1, ((c,),)) for c in range(10))
    going, coming = moves(instance, Result(0, 0, ballots, removed=removed))
    assert (going[1], going[8]) == ("  10 ballots: #9", "  3 ballots: #2")
    assert going[9].startswith("  3 more ballots in 2 other orders")
    assert coming[-2].startswith("  74 more ballots in 37 other orders")
    level = Pack(1, (tuple(range(13)), *((c,) for c in range(13, 25))))
    ((_, line),) = moves(instance, Result(0, 0, removed=(level,)))
    assert ("#11 = … > #13" in line, line.endswith("#23 > …")) == (True, True)
    page = "".join(moves_section(instance, Result(0, 0, ballots)))
    assert (len(table_with(page, "ballots")), "has 5 more rankings" in page) == (40, True)
    lines = list(changes(instance, Result(15, 15, (Ballot(2, tuple(range(15, 30))),))))
    assert (len(lines), lines[12], lines[25]) == (26, "  Enters  3 more", "  Leaves  3 more")
    shown = unseat.tally(list(range(61)))._repr_html_()
    assert (len(table_with(shown, "score")), "all 61 rows" in shown) == (60, True)


def test_a_frame_keeps_a_missing_margin_beside_exact_ones():
    found = unseat.margin(FOUR)
    for size in (2**60 + 1, 2**70 + 1):
        found[:] = [Margin(size, size, level=1), Margin(None, level=2)]
        column = found.to_frame()["m"]
        assert (int(column[0]), column.isna().tolist()) == (size, [False, True])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: unseat.audit([["a", "b"]], "borda", 1, action="add"), "covers every action"),
        (lambda: unseat.audit([["a", "b"]], "borda", 1, ties="average", truncate=True), "exactly"),
        (lambda: unseat.audit([list(range(10_000))], "borda", 1), "fewer than 10,000"),
        (lambda: unseat.sweep([2, 1], "borda", 1, 6_000, steps=5_001), "at most 5,000 steps"),
        (lambda: unseat.envelope(FOUR, solver="greedy"), "certified or bound"),
        (lambda: unseat.envelope([["a", "b"]], "borda", 1, 1, action="delete"), "added ballots"),
        (lambda: unseat.margin(range(10_002), "borda", 5_001), "5,001 levels"),
        (lambda: unseat.tally([10**300, 1]).plot(), "too large to plot"),
    ],
)
def test_a_limit_is_refused_in_words(call, cause):
    with pytest.raises(unseat.InputError, match=cause):
        call()


def test_an_audit_as_csv(cli, write):
    file = write("v.csv", "voter,1st,2nd\np,a,b\nq,a,b\nr,a,b\ns,b,a\n")
    run = cli("audit", file, "--rule", "1,0", "-k", 1, "--csv")
    header, first, _ = run.out.splitlines()
    figures = dict(zip(header.split(","), first.split(","), strict=True))
    assert [figures[key] for key in ("candidate", "add", "change", "delete")] == list("a323")
    assert (len(figures), "Changing 2 of the 4 ballots" in run.err) == (15, True)
