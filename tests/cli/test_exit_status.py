"""Trouble with the machine gets one line, and never the exit status of a disagreement."""

import errno
import os
import subprocess
import sys
from importlib.metadata import version

import pytest

import unseat
from unseat import cli as command_line
from unseat.verify.running import solvers

from support.paths import ROOT

QUESTION = [str(ROOT / "examples" / "lunch.csv"), "--rule", "borda", "-k", "3"]
SOLVE = ["solve", *QUESTION, "-m", "2"]
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")


def command(*words, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.run([sys.executable, "-m", "unseat", *words], **options)


@linux
def test_a_full_disk_under_standard_output():
    with open("/dev/full", "w") as full:
        done = command(*SOLVE, "--json", stdout=full)
    last = "unseat: error: cannot write the output: No space left on device"
    assert (done.returncode, done.stderr.splitlines()[-1]) == (2, last)


@linux
def test_a_certificate_on_standard_output_is_added_to_a_log(write):
    log = write("log", "before\n")
    with log.open("a") as stream:
        assert command(*SOLVE, "--certificate", "/dev/stdout", stdout=stream).returncode == 0
    assert log.read_text().startswith('before\n{\n  "format": "unseat-certificate"')
    assert "the coalition can force out" in log.read_text()


def test_a_reader_that_has_gone(cli, monkeypatch):
    def closed(*_, **__):
        raise BrokenPipeError(errno.EPIPE, "Broken pipe")

    for name in ("stdout", "stderr"):  # Typer replaces both
        monkeypatch.setattr(sys, name, getattr(sys, name))
    monkeypatch.setattr(unseat, "compare", closed)
    assert command_line.run(["compare", *SOLVE[1:]]) == 141


@pytest.mark.parametrize(
    "words",
    [
        ["margin", *QUESTION, "--action", "delete"],
        ["fuzz", "--action", "delete", "--cases", "30", "--workers", "1"],
    ],
    ids=lambda words: words[0],
)
def test_a_broken_library(words, write, tmp_path):
    write("flint.py", "raise OSError('libflint.so: no such file')")
    path = os.pathsep.join([str(tmp_path), *sys.path])
    done = command(*words, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path})
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert "the library flint does not load (libflint.so: no such file)" in done.stderr


def test_a_failed_import_is_a_crash_only_in_a_solver_of_the_users(monkeypatch):
    def solve(*_):
        import no_such_library  # noqa: F401

    monkeypatch.setattr("unseat.baselines.reverse.solve", solve)
    instance = unseat.make_instance([1, 0], "borda", 1, 1)
    shipped, own = (solvers.run(solver, instance, 10) for solver in ("reverse", solve))
    assert (shipped.status, own.status) == ("unavailable", "crashed")
    assert shipped.detail.startswith("the library no_such_library does not load")


def test_a_bug_has_a_status_of_its_own(monkeypatch, capsys):
    monkeypatch.setattr(command_line, "run", lambda _: 1 / 0)
    for setting in ("gc.freeze", "sys.set_int_max_str_digits"):
        monkeypatch.setattr(setting, lambda *_: None)
    with pytest.raises(SystemExit, match="70"):
        command_line.main()
    assert "this is a bug in unseat" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (MemoryError(), 2, "not enough memory"),
        (OSError(errno.EMFILE, "Too many open files"), 2, "stopped: Too many open files"),
        (PermissionError(errno.EACCES, "Permission denied", "a.csv"), 2, "a.csv: Permission"),
        (KeyboardInterrupt(), 130, "the same command goes on from here"),
    ],
)
def test_other_trouble(error, status, words, cli, monkeypatch):
    def fail(**_):
        raise error

    monkeypatch.setattr(unseat, "bench", fail)
    run = cli("bench", "--out", "out")
    assert (run.status, words in run.err) == (status, True)


def test_the_version_and_the_bare_command(cli):
    assert cli("--version")[:2] == (0, f"unseat {version('unseat')}\n")
    assert (cli().status, cli("--help").status) == (2, 0)
