"""Each sentence, table and bar of an audit is read back, and held against brute force."""

import re
from dataclasses import replace
from functools import cache

import pytest

import unseat
from unseat.election.marks import Marks
from unseat.report.audit import findings
from unseat.report.audit import page as audit_page

from support.small_elections import NAMES, Small, draw, figure, letters, table_with, worth

CASES = [
    *map(draw, range(12)),
    Small(("WXYZ",) * 4 + ("XWYZ",) * 2, (1, 0, 0, 0), 1),  # one changed ballot forces a tie
    Small(("WXYZ",) * 7 + ("XWYZ",), (1, 0, 0, 0), 1),  # three do, and two do not
    Small(("WXYZ", "XWZY", "WXZY", "XWYZ"), (2, 1, 1, 0), 2),  # the winners are level
    Small(("WXYZ", "XYWZ", "YWXZ"), (3, 2, 1, 0), 2),  # the last seat is tied
    Small(("WX", "XW", "W", "X", "Y", "Z"), (1, 1, 0, 0), 2),  # both seats can go at once
    Small(("WXYZ",) * 3 + ("XYZW",) * 2, (3, 2, 1, 0), 1),  # plurality seats another
    Small(("WXYZ", "WXZY", "YXZW", "YXWZ", "ZXWY"), (3, 2, 1, 0), 1),  # and here with a tie
]
COLUMNS = {"changed": "change", "deleted": "delete", "added": "add"}
every_case = pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))


@cache
def audited(case):
    return unseat.audit(case.election, case.rule, case.k)


@cache
def own(case, action, who):
    return case.margin(action, case.moves(who), case.short)


@cache
def page_of(case):
    with pytest.MonkeyPatch.context() as patch:  # the picture is slow to draw, and tested apart
        patch.setattr(audit_page, "seats_figure", lambda audit: None)
        patch.setattr(audit_page, "render", lambda figure, kind: b"")
        return audited(case).to_html()


def said(pattern, case):
    return re.search(pattern, " ".join(findings.headline(audited(case))))


def new_ballot(ranking):
    top, _, bottom = ranking.partition("(the rest")
    rest = [] if "nobody else" in ranking else [c for c in NAMES if c not in letters(ranking)]
    return "".join([*letters(top), *rest, *letters(bottom)])


@every_case
def test_the_closest_seats(case):
    margins = {c: own(case, "change", c) for c in case.winners}
    fewest = min(margins.values())
    closest = [c for c in case.winners if margins[c] == fewest]
    if len(closest) < case.k:
        named = said(r"The closest (seat is that|seats are those) of ([^.]*)\.", case)
        assert (letters(named[2]), named[1] == "seat is that") == (closest, len(closest) == 1)
    elif case.k > 1:
        assert said(rf"All {case.k} seats are equally close\.", case)
    attack = said(r"Changing (\d+) of the (\d+) ballots \(([\d.]+)%\)", case)
    assert (int(attack[1]), int(attack[2])) == (fewest, len(case.ballots))
    assert float(attack[3]) == pytest.approx(100 * fewest / len(case.ballots), abs=0.05)


@every_case
def test_how_many_are_too_few_and_whether_they_can_tie(case):
    enough = case.margin("change", case.level(1), case.short)
    tie = case.margin("change", case.level(1, ties_win=True), case.short)
    safe = said(r"Changing (\d+) ballot(s or fewer)? cannot bring in a new winner([^.]*)\.", case)
    assert (int(safe[1]) if safe else 0) == enough - 1
    if safe:
        assert safe[3] == (", or even force a tie" if tie == enough else "")
    forced = said(r"Changing (\d+) can force a tie for the last seat(, and no fewer can)?\.", case)
    assert (forced and int(forced[1])) == (tie if 0 < tie < enough else None)
    assert not forced or bool(forced[2]) == (tie > 1)
    cheaper = said(r"Changing (\d+) can bring in a new winner, but not choose who leaves", case)
    seat = min(own(case, "change", c) for c in case.winners)
    assert (cheaper and int(cheaper[1])) == (enough if enough < seat else None)
    certificate = unseat.certificate(audited(case))
    proven = [margin["m"] for margin in certificate["margins"] if "tie_break" in margin]
    assert proven == [audited(case).to_dict()["tie"]["m"]] == [tie]
    assert unseat.check(certificate, case.election, strict=True)


@every_case
def test_the_ballots_on_the_page_do_what_the_headline_says(case):
    removed, added = [], []
    for row in table_with(page_of(case), "ballots", "ranking, best first"):
        count, ranking = int(row["ballots"].split()[0]), row["ranking, best first"]
        if voters := re.findall(r"v(\d)", row["ballots"]):
            assert [case.ballots[int(n)] for n in voters] == ["".join(letters(ranking))] * count
            removed += [case.ballots[int(n)] for n in voters]
        else:
            added += [new_ballot(ranking)] * count
    assert len(removed) == len(added) == int(said(r"Changing (\d+) of", case)[1])
    before, after = case.totals(), case.totals(removed, added)
    ranked = sorted(after.values(), reverse=True)
    last_in, first_out = ranked[case.k - 1 : case.k + 1]

    def named(pattern):
        return set(letters((said(pattern, case) or ["", ""])[1]))

    assert named(r"take the seats? from (.*?)(, and|\.)") == {
        c for c in case.winners if after[c] < last_in
    }
    assert named(r"(?:would|and) seat (.*?)(, and|\.)") == {
        c for c in NAMES if c not in case.winners and after[c] > first_out
    }
    assert named(r"leave (.*) tied") == {c for c in NAMES if after[c] == last_in == first_out}
    movers = table_with(page_of(case), "before", "after")
    assert movers
    for row in movers:
        c = row["candidate"]
        assert (int(row["before"]), int(row["after"])) == (before[c], after[c])
        assert row["change"] == ("leaves" if c in case.winners else "enters")


@every_case
def test_the_tables_of_margins(case):
    totals, table, page = case.totals(), audited(case).table(), page_of(case)
    printed = [dict(zip(table.headers, row, strict=True)) for row in table.rows]
    for rows in (printed, table_with(page, "candidate", "changed")):
        assert [(row["candidate"], int(row["points"])) for row in rows] == [
            (c, totals[c]) for c in case.order
        ]
        for column, action in COLUMNS.items():
            assert [figure(row[column]) for row in rows] == [
                own(case, action, c) for c in case.order
            ]
    assert [(row["place"], row["ballots needed"]) for row in printed] == [
        (str(n + 1), "to lose the seat" if n < case.k else "to win a seat") for n in range(4)
    ]
    losing = page.partition("cost a winner the seat")[2].partition("win another")[0]
    assert [row["candidate"] for row in table_with(losing, "changed")] == case.winners
    levels = table_with(page, "new winners")
    assert [int(row["new winners"]) for row in levels] == [1, 2][: min(case.k, 4 - case.k)]
    for level, row in enumerate(levels, start=1):
        assert [figure(row[column]) for column in COLUMNS] == [
            case.margin(action, case.level(level), case.short) for action in COLUMNS.values()
        ]
    for row in table_with(page, "whose ballots to delete"):
        gone = [case.ballots[int(n)] for n in re.findall(r"v(\d)", row["whose ballots to delete"])]
        assert case.moves(row["candidate"])(case.totals(gone))


@every_case
def test_the_page_opens_with_its_winners_and_says_who_wins_another_count(case):
    page = page_of(case)
    assert letters(re.search(r"Counted this way, ([^.]*)\.", page)[1]) == case.winners
    assert page.index("Counted this way") < page.index('class="lead"')
    assert "--" not in page.partition("<body>")[2].partition("Checking these figures")[0]
    rules = {"borda": (3, 2, 1, 0), "dowdall": (12, 6, 4, 3), "plurality": (1, 0, 0, 0)}
    results = {row["counted another way"]: row["winners"] for row in table_with(page, "winners")}
    assert not any("Tied" in way or "highest" in way for way in results)
    assert (len(results) > len(rules)) == case.short
    for name, points in rules.items():
        (result,) = [text for way, text in results.items() if name in way]
        other = case._replace(points=points)
        totals = other.totals()
        gap = min(map(totals.get, case.winners)) - max(map(totals.get, case.order[case.k :]))
        assert ("tie" in result) == (len({totals[c] for c in other.order[case.k - 1 :][:2]}) == 1)
        if gap < 0:
            entering, leaving = map(letters, re.match(r"(.*) in; (.*) out", result).groups())
            assert set(entering) == set(other.winners) - set(case.winners)
            assert set(leaving) == set(case.winners) - set(other.winners)
        else:
            assert result.startswith("the same")
    if changed := sum(" in; " in result for result in results.values()):
        assert f"Of {len(results)} other ways to count them, {changed} would seat someone" in page
    else:
        assert "would seat someone" not in page


@pytest.mark.parametrize("case", CASES[1:3])
def test_the_bars(case):
    axes = audited(case).plot().axes[0]
    names = [label.get_text() for label in axes.get_yticklabels()]
    assert (names, axes.yaxis_inverted()) == (case.order, True)
    solid = {bars.get_label(): bars for bars in axes.containers}
    sides = {"winners: to lose the seat": case.winners, "others: to win a seat": names[case.k :]}
    for label, side in sides.items():
        drawn = {names[round(bar.get_center()[1])]: bar.get_width() for bar in solid[label]}
        assert drawn == {c: own(case, "change", c) for c in side}
    assert [int(text.get_text()) for text in axes.texts] == [own(case, "change", c) for c in names]
    assert axes.lines[0].get_ydata()[0] == case.k - 0.5


@pytest.mark.parametrize(("case", "best"), list(zip(CASES[:4], ["high", "low"] * 2, strict=True)))
def test_an_audit_of_sums_only_deletes(case, best):
    numbers = [worth(ballot, case.points) for ballot in case.ballots]
    if best == "low":
        numbers = [[9 - number for number in row] for row in numbers]
    found = unseat.audit(replace(case.election, marks=Marks(numbers, best)), "sum", case.k)
    text = " ".join(found.summary())
    assert f"the {'lowest' if best == 'low' else 'highest'} totals win" in text
    assert letters(re.search(r"Counted this way, ([^.]*)\.", text)[1]) == case.winners
    assert not re.search("Changing|changed</th>|another way|STV", text + found.to_html())
    assert [(c, int(total), figure(m)) for _, c, total, _, m in found.table().rows] == [
        (c, sum(row[NAMES.index(c)] for row in numbers), own(case, "delete", c)) for c in case.order
    ]
    enough = case.margin("delete", case.level(1))
    safe = re.search(r"Deleting (\d*) ?ballots?( or fewer)? cannot bring in", text)
    assert (safe[1] if safe else "0") == ("" if enough is None else str(enough - 1))
    assert unseat.check(unseat.certificate(found), strict=True)
