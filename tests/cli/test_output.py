"""Wrapping, aligning, and the progress that goes to a log or a terminal."""

import signal
import sys
from contextlib import suppress
from types import SimpleNamespace

import pytest

from unseat.cli import answer_printing, output, watching
from unseat.report.render.table import ReportTable


@pytest.mark.parametrize(("columns", "width"), [(20, 20), (300, 100)])
def test_lines_wrap_at_the_terminal_or_at_a_hundred(columns, width, monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", str(columns))
    word, whole = "a" * (width - 2), "a-long-name-" * 10
    output.print_lines([f"{word} b c", f"{word} bb", f"  {word} b", whole])
    assert capsys.readouterr().out.splitlines() == [
        *(f"{word} b", "c", word, "bb"),
        *(f"  {word}", "    b", whole),
    ]


def test_numbers_align_right_and_names_left(capsys):
    output.print_table(ReportTable(("name", "score"), [("a", "1")], numeric=(1,)))
    header, _, row = capsys.readouterr().out.splitlines()
    assert (header, row) == ("name   score", "a          1")


@pytest.mark.parametrize(
    ("total", "logged"), [(5, ["2 of 5", "4 of 5", "5 of 5"]), (None, ["2", "4"])]
)
def test_a_log_gets_a_line_every_five_seconds_and_at_the_end(total, logged, monkeypatch, capsys):
    clock = SimpleNamespace(monotonic=lambda: now)
    monkeypatch.setattr(output, "time", clock)
    now = 100
    with output.progress(total) as show:
        for done, seconds in enumerate((4, 5, 9, 10, 11), start=1):
            now = 100 + seconds
            show(done, "cases")
    assert capsys.readouterr().err.splitlines() == [f"unseat: {each} cases" for each in logged]


def test_csv_and_json_leave_their_caveats_to_standard_error(capsys):
    output.print_csv([{"a": "é"}], ["a"], ["one"])
    output.print_records({"b": 1}, ["two"])
    assert capsys.readouterr() == ('a\né\n{\n  "b": 1\n}\n', "unseat: one\nunseat: two\n")


@pytest.mark.parametrize(("out", "err"), [(True, True), (True, False), (False, True)])
def test_a_warning_is_repeated_unless_it_is_on_the_same_screen(out, err, monkeypatch, capsys):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: out)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: err)
    answer_printing.print_heading("Title", ("warning: a doubt",))
    assert ("doubt" in capsys.readouterr().out) == (not (out and err))


def tick(ticker, moments, monkeypatch):
    """Run the ticker's loop in this thread, waking it so many seconds after its start."""
    clock = iter([100, *(100 + moment for moment in moments)])
    waits = iter([False] * len(moments))
    monkeypatch.setattr(watching, "time", SimpleNamespace(monotonic=clock.__next__))
    ticker.finished = SimpleNamespace(wait=lambda _: next(waits, True))
    ticker.run()


def test_a_log_hears_of_an_interval_after_a_second_and_then_every_five(monkeypatch, capsys):
    ticker = watching._Ticker()
    ticker.watch.stage = "adding"
    ticker.watch.tell("k*", 2, 3)
    tick(ticker, [0.5, 1, 5, 6], monkeypatch)
    assert capsys.readouterr().err.splitlines() == [
        f"unseat: {n} s, adding: k*: 2 to 3 (Ctrl-C prints what is proven)" for n in (1, 6)
    ]


@pytest.mark.parametrize(
    ("moments", "shown"), [([0.5], ""), ([1, 2], "\r1 s, work\x1b[K\r2 s, work\x1b[K\r\x1b[K")]
)
def test_a_terminal_keeps_one_line_which_is_wiped(moments, shown, monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "10")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    tick(watching._Ticker(), moments, monkeypatch)
    assert capsys.readouterr().err == shown


@pytest.mark.parametrize(("moments", "signals"), [([7], 0), ([7.5, 8], 1)])
def test_a_solver_has_five_seconds_to_heed_ctrl_c(moments, signals, monkeypatch):
    ticker, raised = watching._Ticker(), []
    ticker.watch.stopped, ticker.stopped_at = True, 102
    monkeypatch.setattr(signal, "raise_signal", raised.append)
    tick(ticker, moments, monkeypatch)
    assert len(raised) == signals


def test_a_second_ctrl_c_ends_the_command(capsys):
    with suppress(KeyboardInterrupt), watching.watched() as watch:
        signal.getsignal(signal.SIGINT)()
        watch.tell("k*", 2, None)
        signal.getsignal(signal.SIGINT)()
    assert capsys.readouterr().err.endswith("unseat: stopped at k*: 2 or more\n")
    assert (watching.status(watch), watching.status(watch, failed=True)) == (130, 1)
