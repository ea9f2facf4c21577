"""The other questions' sentences, tables and curves, read back and held against brute force."""

import re

import pytest

import unseat
from unseat.report.answers import margin_page
from unseat.report.answers.solve import explain

from support.small_elections import NAMES, cast, draw, figure, letters, table_with

CASES = [draw(seed)._replace(k=2) for seed in range(20, 28)]
ACTIONS = ("add", "change", "delete")
every_case = pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))


def margins(case, action, short=False):
    return [case.margin(action, case.level(level), short) for level in (1, 2)]


def forced_out(case, action, m):
    return sum(size is not None and size <= m for size in margins(case, action))


def explained(case, m, action="add", **conventions):
    result = unseat.solve(case.election, case.rule, case.k, m, action=action, **conventions)
    return "\n".join(map("\n".join, explain(result.instance, result, True)))


def read_ballots(case, text):
    """Return the ballots that an explanation removes, and those that it puts in."""
    removed, added = [], []
    for count, voters, ranking in re.findall(r"^  (\d+) ballots? \((.*)\): (.*)", text, re.M):
        named = [case.ballots[int(n)] for n in re.findall(r"\d+", voters)]
        assert named == ["".join(letters(ranking))] * int(count)
        removed += named
    for count, lines in re.findall(r"^  (\d+) ballots?\n((?:    .*\n?)+)", text, re.M):
        ends = {label: letters(names) for label, names in re.findall(r"(\w+): (.*)", lines)}
        top, bottom = ends.get("top", []), ends.get("bottom", [])
        ranking = ends.get("only", [*top, *(c for c in NAMES if c not in top + bottom), *bottom])
        added += ["".join(ranking)] * int(count)
    return removed, added


@every_case
@pytest.mark.parametrize("action", ACTIONS)
def test_the_ballots_of_an_explanation_do_what_it_says(case, action):
    for m in filter(None, margins(case, action, case.short)):
        text = explained(case, m, action, truncate=case.short)
        level = sum((size or 99) <= m for size in margins(case, action, case.short))
        assert f"can force out {level} of the 2 winners" in text
        assert (", and no more" in text) == ("Why not 2" in text) == (level == 1)
        assert ("With complete ballots" in text) == (not case.short and action != "delete")
        removed, added = read_ballots(case, text)
        assert len(removed) == (0 if action == "add" else m)
        assert len(added) == (0 if action == "delete" else m)
        before, after = case.totals(), case.totals(removed, added)
        assert case.level(level)(after)
        movers = re.findall(r"(Enters|Leaves)  (\w) \((\d+) → (\d+)\)", text)
        assert [verb for verb, *_ in movers] == ["Enters"] * level + ["Leaves"] * level
        for verb, c, old, new in movers:
            assert (verb == "Leaves", int(old), int(new)) == (
                c in case.winners,
                before[c],
                after[c],
            )


def reach(case, m, level):
    """The highest floor of the best outsiders, and the lowest ceiling of the weakest winners."""
    totals = case.totals()
    rising, falling = case.order[2 : 2 + level], case.order[2 - level : 2]
    finals = [
        {c: totals[c] + gain for c, gain in zip(NAMES, gains, strict=True)}
        for gains in cast(case.points, m, False).tolist()
    ]
    floor = max(min(map(final.get, rising)) for final in finals)
    return rising, falling, floor, min(max(map(final.get, falling)) for final in finals)


@every_case
def test_the_reason_why_no_more_is_true(case):
    for level, size in enumerate(margins(case, "add"), start=1):
        if size < 2 or forced_out(case, "add", size - 1) != level - 1:
            continue
        text = explained(case, size - 1).partition(f"Why not {level}")[2]
        rising, falling, floor, ceiling = reach(case, size - 1, level)
        sides = re.search(r"strongest outsiders? \((.*)\) to .* weakest winners? \((.*)\)", text)
        assert (letters(sides[1]), letters(sides[2])) == (rising, falling)
        assert int(re.search(r"outsiders? ends at (\d+) or less", text)[1]) == floor
        assert int(re.search(r"winners? ends at (\d+) or more", text)[1]) == ceiling
        gap = re.search(r"fails by at least (\d+) point", text)
        assert (int(gap[1]) if gap else 0) == ceiling - floor
        assert ("ends in a tie" in text) == (ceiling == floor)


def test_the_points_that_a_side_needs_and_can_get():
    """Two ballots give the outsiders 2 × (3 + 2) points, and the winners at least 2 × (1 + 0)."""
    result = unseat.solve([16, 16, 10, 10], "borda", 2, 2)
    text = " ".join(explain(result.instance, result, True)[-1])
    assert "ends at 16 or less, even if ranked first on every added ballot" in text
    assert "ends at 16 or more, even if ranked last on every added ballot" in text
    result = unseat.solve([15, 15, 10, 10], "borda", 2, 2)
    text = " ".join(explain(result.instance, result, True)[-1])
    assert re.search("15 or less.* need 12 points .* top 2 places hold only 10", text)
    assert re.search("16 or more.* may get only 0 points .* last 2 places give 2", text)


@every_case
def test_an_envelope(case):
    found = unseat.envelope(case.election, case.rule, 2, 3)
    ends = [reach(case, 3, level)[2:] for level in (1, 2)]
    table = found.table()
    assert [table.headers[n] for n in (1, 3, 5)] == ["B_min", "B_max", "feasible"]
    assert list(table.rows) == [
        (
            str(level),
            str(ceiling + 1),
            "exact",
            str(floor),
            "exact",
            "yes" if floor > ceiling else "no",
        )
        for level, (floor, ceiling) in enumerate(ends, start=1)
    ]
    if case in CASES[:2]:
        lines = {
            line.get_label()[:5]: list(line.get_ydata()) for line in found.plot().axes[0].lines
        }
        assert lines == {"B_max": [end[0] for end in ends], "B_min": [end[1] + 1 for end in ends]}


@pytest.mark.parametrize("case", CASES[:3])
@pytest.mark.parametrize("action", ACTIONS)
def test_the_page_of_margins(case, action, monkeypatch):
    monkeypatch.setattr(margin_page, "render", lambda figure, kind: b"")
    found, known = unseat.margin(case.election, case.rule, 2, action=action), margins(case, action)
    page = found.to_html()
    header = {"add": "added", "change": "changed", "delete": "deleted"}[action]
    header = f"fewest {header} ballots"
    levels = table_with(page, "winners forced out")
    assert [figure(row.get("smallest coalition") or row[header]) for row in levels] == known
    assert figure(re.search(r"force out 1 winner: (\w+)\.", page)[1]) == known[0]
    for level, (row, size) in enumerate(zip(levels, known, strict=True), start=1):
        if size is not None:
            percent = float(row["share of the voters"][:-1])
            assert percent == pytest.approx(100 * size / len(case.ballots), abs=0.05)
        if size and action == "delete":
            gone = [case.ballots[int(n)] for n in re.findall(r"\d", row["whose ballots"])]
            assert len(gone) == size
            assert case.level(level)(case.totals(gone))
    for row in table_with(page, "winner"):
        goal = case.moves(row["winner"])
        assert figure(row[header]) == case.margin(action, goal)
        if case.short and action != "delete":
            shorter = row.get("if they may stop early", row[header])
            assert figure(shorter) == case.margin(action, goal, True)
    assert [row["winner"] for row in table_with(page, "winner")] == case.winners
    points = found.plot().axes[0].lines[0].get_xydata().tolist()
    assert points == [[level, m] for level, m in enumerate(known, start=1) if m is not None]


@pytest.mark.parametrize("case", CASES[:2])
def test_the_standings_before_and_after(case):
    m = margins(case, "add")[0]
    found = unseat.solve(case.election, case.rule, 2, m)
    added = ["".join(NAMES[c] for c in b.ranking(4)) for b in found.ballots for _ in range(b.count)]
    before, after = case.totals(), case.totals((), added)
    order = sorted(case.order, key=lambda c: (-after[c], c not in case.winners, c))
    change = {(True, False): "enters", (False, True): "leaves"}
    assert list(found.table().rows) == [
        (
            str(n + 1),
            c,
            f"{before[c]} ({case.order.index(c) + 1})",
            str(after[c]),
            change.get((n < 2, c in case.winners), ""),
        )
        for n, c in enumerate(order)
    ]
    axes = found.plot().axes[0]
    lines = {line.get_label(): line for line in axes.lines}
    assert [label.get_text() for label in axes.get_yticklabels()] == order
    assert list(lines["before"].get_xdata()) == [before[c] for c in order]
    assert list(lines["after"].get_xdata()) == [after[c] for c in order]
    assert lines["last seat, after"].get_ydata()[0] == 1.5
    page = "".join(margin_page.standings_section(found.instance, found))
    assert f"took {before[case.order[1]]} points before, and takes {after[order[1]]} after" in page
    assert re.findall(r'<tr class="[^"]*cutoff"><td[^>]*>(\d)', page) == ["2"]


@pytest.mark.parametrize("case", CASES[:3])
@pytest.mark.parametrize("action", ACTIONS)
def test_a_sweep_and_a_target(case, action):
    swept = unseat.sweep(case.election, case.rule, 2, 5, action=action)
    assert [(int(row[0]), int(row[1])) for row in swept.table().rows] == [
        (m, forced_out(case, action, m)) for m in range(6)
    ]
    winner, outsider = case.order[1:3]
    found = unseat.target(case.election, case.rule, 2, seat=outsider, remove=winner, action=action)
    both = case.margin(action, lambda t: case.moves(winner)(t) & case.moves(outsider)(t))
    row = dict(zip(found.table().headers, found.table().rows[0], strict=True))
    assert (row["seat"], row["remove"], row["other seats"]) == (outsider, winner, "may change")
    assert figure(found.table().rows[0][3]) == both
    assert {key: found.records()[0][key] for key in ("seat", "remove", "m")} == {
        "seat": [outsider],
        "remove": [winner],
        "m": both,
    }


def test_a_tally():
    case = CASES[0]
    found, totals = unseat.tally(case.election, case.rule), case.totals()
    assert found.table(2).rows == [
        [str(n + 1), c, str(totals[c]), "winner" if n < 2 else ""] for n, c in enumerate(case.order)
    ]
    axes = found.plot().axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == case.order
    assert [bar.get_width() for bar in axes.patches] == [totals[c] for c in case.order]
    assert {c: found[c] for c in NAMES} == totals
