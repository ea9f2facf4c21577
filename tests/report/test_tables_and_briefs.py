"""How each result's table is aligned, and what its `repr` says, on one small election."""

import re

import pytest

import unseat
from unseat import Ballot, Result
from unseat.report.answers.ballots import moves, moves_section
from unseat.report.answers.standings import changes_table
from unseat.report.audit import tables

from support.small_elections import Small, table_with

VOTES = Small(("WXYZ",) * 4 + ("XWYZ",) * 2, (1, 0, 0, 0), 1)  # W has 4 points, and X has 2
ASKED = (VOTES.election, VOTES.rule, 1)


def test_figures_align_right_and_words_left():
    solved, audit = unseat.solve(*ASKED, 3), unseat.audit(*ASKED, nearest=2)
    tally = unseat.tally(*ASKED[:2])
    found = [solved.table(), changes_table(solved.instance, solved), tally.table(), tally.table(1)]
    found += [audit.table(), tables.levels_table(audit), tables.side_table(audit, [0])]
    found.append(unseat.envelope(*ASKED, 3).table())
    for action in ("add", "delete"):
        found.append(unseat.margin(*ASKED, action=action).table())
        found.append(unseat.sweep(*ASKED, 3, action=action).table())
        found.append(unseat.target(*ASKED, seat="X", action=action).table())
    for table in found:
        columns = map("".join, zip(*table.rows, strict=True))
        figures = [n for n, text in enumerate(columns) if re.fullmatch(r"[\d.%() ]+", text)]
        assert list(table.numeric) == figures, table.headers


def test_a_repr_gives_the_finding():
    assert [
        unseat.envelope(*ASKED, 7).brief(),
        unseat.sweep(*ASKED, 3, steps=1).brief(),
        unseat.margin(*ASKED).brief(),
        unseat.target(*ASKED, seat="X", remove="W", strong=True, action="change").brief()[:63],
        unseat.target(*ASKED, seat="X").brief(),
    ] == [
        "level 1: B_min 5, B_max 9",
        "winners forced out: 0 with m = 0; 1 with m = 3",
        "smallest coalition for level 1: 3",
        "seat: X; remove: W; other seats: may not change; fewest changed",
        "seat: X; other seats: may change; smallest coalition: 3",
    ]


def test_only_a_question_about_one_size_is_headed_with_it():
    headings = [ask(*ASKED, 3).summary()[0] for ask in (unseat.envelope, unseat.sweep)]
    assert [line.partition(": ")[2] for line in headings] == [
        "4 candidates, 1 seat, 3 added ballots",
        "4 candidates, 1 seat",
    ]


@pytest.mark.parametrize(
    ("ballot", "printed", "on_a_page"),
    [
        (Ballot(1, (), truncated=True), ["only:   nobody"], "blank"),
        (Ballot(1, (1,), truncated=True), ["only:   #1"], "#1, and nobody else"),
        (Ballot(1, (1, 2), (0,)), ["top:    #1, #2", "bottom: #0"], "#1 > #2 > #0"),
        (
            Ballot(1, (1,), (0,)),
            [
                *("top:    #1", "bottom: #0"),
                "Each list runs from higher to lower. The rest go between, in the file's order.",
            ],
            "#1 > (the rest, in the file's order) > #0",
        ),
    ],
)
def test_a_ballot_says_where_the_unnamed_go(ballot, printed, on_a_page):
    instance, result = unseat.make_instance([2, 1, 0], "borda", 1, 1), Result(0, 0, (ballot,))
    ((title, count, *lines),) = moves(instance, result)
    assert (title, count) == ("How the coalition votes", "  1 ballot")
    assert [line.strip() for line in lines] == printed
    (row,) = table_with("".join(moves_section(instance, result)), "ballots")
    assert row["ranking, best first"] == on_a_page


def test_blocs_count_from_one():
    mixed = unseat.make_instance([1, 0], "borda", 1, coalition=[{"weight": 2}, {"weight": 3}])
    ((_, count, *_),) = moves(mixed, Result(0, 0, (Ballot(1, (1, 0), bloc=1),)))
    assert count == "  1 ballot of bloc 2"
