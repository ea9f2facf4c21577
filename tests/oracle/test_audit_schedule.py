"""How an audit shares its time, with a solver and a clock that are pretended."""

from math import inf
from types import SimpleNamespace

import pytest

from unseat import Margin
from unseat.api.audit import audit_instance
from unseat.election import deadline
from unseat.oracle import audit_schedule
from unseat.oracle.audit_schedule import Auditor, tighter
from unseat.report.audit import findings

HARD = ("delete", 3)


@pytest.fixture
def pretend(monkeypatch):
    """Every margin is 100, and is found at once. But those in `costs` take that many seconds."""
    clock = SimpleNamespace(now=0.0, costs={}, stuck=(1, 100), asked=[])
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=lambda: clock.now))

    def solve(instance, subjects, limit):
        found, end = [], clock.now + limit.remaining
        for subject in subjects:
            named = {"level": subject} if isinstance(subject, int) else {"goal": subject}
            who = "level" if "level" in named else min(subject.seat | subject.remove)
            clock.asked.append((instance.action, who))
            cost = clock.costs.get((instance.action, who), 0)
            late = cost > 0 and clock.now + cost > end
            clock.now = max(clock.now, min(clock.now + cost, end))
            bounds = clock.stuck if late else (100, 100)
            found.append(Margin(*bounds, status="timeout" if late else "ok", **named))
        return found

    monkeypatch.setattr(audit_schedule.actions, "margins", solve)
    monkeypatch.setattr(audit_schedule.actions, "smallest_coalitions", solve)
    instance = audit_instance({("a", "b", "c", "d"): 200}, "borda", 2)
    clock.auditor = Auditor(instance, 30, deadline.Deadline(90))
    return clock


def test_the_headline_comes_first_and_asks_for_nothing_else(pretend):
    assert pretend.auditor.headline().closest_is_proven
    assert pretend.asked == [("change", "level"), ("change", "level"), ("change", 1), ("change", 0)]


def test_the_headline_does_not_wait_for_a_safer_seat(pretend):
    pretend.costs = {("change", 0): 50}
    assert pretend.auditor.headline().closest_is_proven
    assert pretend.now < 1


def test_the_headline_waits_for_the_closest_seat_but_not_for_ever(pretend):
    pretend.costs, pretend.stuck = {("change", 0): inf, ("change", 1): inf}, (1, 150)
    assert not pretend.auditor.headline().closest_is_proven
    assert pretend.now == pytest.approx(30)


def test_a_hard_figure_starves_no_other_and_gets_all_the_time_left(pretend):
    pretend.costs = {("delete", 1): inf, HARD: 5, ("change", "level"): 0.3}
    pretend.auditor.headline()
    found = pretend.auditor.finish(4)
    assert pretend.now == pytest.approx(90)
    assert [m.goal.remove for a in found.actions for m in found.margins(a) if not m.m] == [{1}]
    said = " ".join(findings.left_open(found))
    assert "1 of the 18 figures is given as a range" in said
    assert "The search was cut short. More time (--time-limit)" in said


def test_a_seat_gets_more_time_than_a_level(pretend):
    pretend.costs = {HARD: 35, ("delete", "level"): inf}
    pretend.auditor.headline()
    assert pretend.auditor.finish(4).seats["d"]["delete"].m == 100


def test_the_last_round_is_one_long_one(pretend):
    pretend.costs = {HARD: 70}
    pretend.auditor.headline()
    assert findings.left_open(pretend.auditor.finish(4)) == []


@pytest.mark.parametrize(
    ("stuck", "narrow_seconds", "seconds"),
    [((100, 102), 4, 4), ((100, 103), 4, 90), ((100, None), 4, 90), ((100, 101), inf, 90)],
)
def test_a_narrow_range_gets_little_time_unless_told(stuck, narrow_seconds, seconds, pretend):
    pretend.costs, pretend.stuck = {HARD: inf}, stuck
    pretend.auditor.headline()
    said = " ".join(findings.left_open(pretend.auditor.finish(narrow_seconds)))
    assert pretend.now == pytest.approx(seconds, abs=0.5)
    assert ("stopped early, since the ends are within 2%" in said) == (seconds < 90)


def test_each_end_keeps_its_own_evidence():
    low = Margin(5, 9, "nine", {"why": 4}, status="timeout", removed="out 9")
    high = Margin(3, 7, "seven", {"why": 2}, status="timeout", removed="out 7")
    both = Margin(5, 7, "seven", {"why": 4}, status="timeout", removed="out 7")
    assert tighter(low, high) == tighter(high, low) == both
    assert tighter(both, Margin(7, status="timeout")).status == "ok"
    assert tighter(low, Margin(None)) == tighter(Margin(None), low) == Margin(None)
