"""A time limit or Ctrl-C ends all of a command's work, and loses none of its output."""

import signal
import time

import pytest

import unseat
from unseat.cli import margin as margin_command
from unseat.election.deadline import Deadline
from unseat.election.progress import Watch, watching
from unseat.oracle import actions, bound, certified
from unseat.verify.fuzzing import rule_check

from support.paths import ROOT

QUESTION = [ROOT / "examples" / "lunch.csv", "--rule", "borda", "-k", 3]
SOME_STOP_EARLY = "count,ranking\n9,a>b>c>d\n5,b>a\n2,c>d\n"


def test_a_follow_up_gets_half_of_what_is_left_of_a_command():
    assert Deadline.follow_up(900).seconds == 900
    with watching(Watch(print, end=time.monotonic() + 1000)):
        assert Deadline.follow_up(900).seconds == pytest.approx(500, abs=30)
        assert Deadline.follow_up(9).seconds == 9
    with watching(Watch(print, end=0)):
        assert Deadline.follow_up(9).expired


def test_the_questions_behind_a_page_share_the_limit(cli, write, monkeypatch):
    given, margins = [], actions.margins

    def noting(instance, levels, deadline):
        if instance.truncate:
            given.append(deadline.seconds)
        return margins(instance, levels, deadline)

    monkeypatch.setattr(actions, "margins", noting)
    file = write("votes.csv", SOME_STOP_EARLY)
    run = cli("margin", file, "--rule", "borda", "-k", 2, "--time-limit", 1000, "--html", "m.html")
    assert run.status == 0
    assert given == pytest.approx([500, 500], abs=30)


def test_a_follow_up_with_no_time_claims_nothing(cli, write, monkeypatch):
    monkeypatch.setattr(Deadline, "follow_up", lambda _: Deadline(0))
    file = write("votes.csv", SOME_STOP_EARLY)
    run = cli("margin", file, "--rule", "borda", "-k", 2)
    assert "it might do more. There was no time to tell." in " ".join(run.out.split())


def test_ctrl_c_during_the_output_lets_it_finish(cli, monkeypatch):
    before, whole = signal.getsignal(signal.SIGINT), cli("margin", *QUESTION).out
    monkeypatch.setattr(margin_command, "write_files", lambda _: signal.raise_signal(signal.SIGINT))
    run = cli("margin", *QUESTION)
    assert (run.status, run.out) == (130, whole)
    assert signal.getsignal(signal.SIGINT) is before


@pytest.mark.parametrize("solver", [bound, certified])
def test_an_envelope_with_no_time_still_bounds_every_level(solver, monkeypatch):
    monkeypatch.setattr(solver, "QUICK_LEVELS", 1)
    instance = unseat.make_instance([50, 41, 33, 30, 22, 15, 9, 2], "dowdall", 4, 30)
    exact, late = (certified.cutoffs(instance, Deadline(60)), solver.cutoffs(instance, Deadline(0)))
    assert [row.level for row in late] == [1, 2, 3, 4]
    for true, row in zip(exact[1:], late[1:], strict=True):
        assert (row.b_min.high, row.b_max.low) == (None, None)
        assert row.b_min.low <= true.b_min.low
        assert row.b_max.high >= true.b_max.high


def test_ctrl_c_keeps_the_sizes_of_a_rule_that_were_checked(cli, monkeypatch):
    search = rule_check.check_exactness

    def interrupted(points, m, deadline):
        if len(points) == 4 and deadline.seconds:
            raise KeyboardInterrupt
        return search(points, m, deadline)

    monkeypatch.setattr(rule_check, "check_exactness", interrupted)
    run = cli("check-rule", "borda", "--candidates", "3-5", "--cases", 2, "--json")
    assert (run.status, run.json["passed"]) == (130, False)
    assert [size["references"]["cases"] for size in run.json["sizes"]] == [2, 0, 0]
