"""The program that is extracted from the proofs, and `check --verified`."""

import json
import subprocess
import sys

import pytest

import unseat
from unseat.verify import verified

from support.paths import ROOT

needs_program = pytest.mark.skipif(not verified.BUILT.exists(), reason="run `make verified` first")

INSTANCE = unseat.make_instance({"Ann": 6, "Bo": 4, "Cy": 2}, "borda", k=1, m=2)
PROOF = unseat.certificate(INSTANCE, unseat.solve(INSTANCE))
"""Two ballots Bo, Cy, Ann give the totals 6, 8, 4."""
CLUB = unseat.Election(("Ann", "Bo", "Cy"), [(3, ((0,), (1,), (2,))), (1, ((2,), (1,), (0,)))])
"""Its Borda scores are 6, 4, 2. proofs/Examples/Elections.v works out its margins."""


def run(certificate, *flags):
    text = certificate if isinstance(certificate, str) else json.dumps(certificate)
    done = subprocess.run([verified.BUILT, *flags, "-"], input=text, capture_output=True, text=True)
    assert not done.stderr
    return done.returncode, done.stdout.splitlines()


def stand_in(monkeypatch, write, script):
    path = write("stand-in", f"#!/bin/sh\ncat > /dev/null\n{script}\n")
    path.chmod(0o755)
    monkeypatch.setattr(verified, "BUILT", path)


@needs_program
def test_the_statement_gives_the_election_and_the_claim():
    status, lines = run(PROOF)
    assert status == 0
    assert {"Points: 2, 1, 0.", "Honest scores: 6, 4, 2."} <= set(lines)
    assert lines[-4].endswith('"Ann" (#0).')
    assert "added ballots, which rank every candidate" in lines[-3]
    assert "k = 1 and final ties go against the coalition" in lines[-3]
    assert lines[-2] == "  the most winners that a coalition of 2 can force out: exactly 1"
    assert "the totals 6, 8, 4," in lines[-1]


@needs_program
def test_each_margin_stands_under_its_own_terms():
    status, lines = run(unseat.certificate(unseat.audit(CLUB, "borda", k=1)), "--ballots")
    assert status == 0
    assert {"  3 of: #0 > #1 > #2", "  1 of: #2 > #1 > #0"} <= set(lines)
    under = {}
    for line in lines:
        if line.startswith("With "):
            heading = under.setdefault((line.split()[1], line.split(" go ")[-1]), [])
        elif under:
            heading.append(line.strip())
    for action, fewest in (("added", 2), ("changed", 1), ("deleted", 3)):
        claim = f"the fewest that force out 1 of the winners: exactly {fewest}"
        assert claim in under[action, "against the coalition:"]
    assert 'no number can seat "Bo" (#1)' in under["deleted", "against the coalition:"]
    assert any(ties == "to the coalition:" for _, ties in under)


@needs_program
def test_places_are_stated():
    status, lines = run(unseat.certificate(unseat.ranks(CLUB, "borda", m=3)))
    assert status == 0
    assert "With at most 3 deleted ballots" in lines[-4]
    assert lines[-3] == '  "Ann" (#0) is in place 1, at best exactly 1, and at worst exactly 3'


@needs_program
@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ('A"\nValid\x1b[2J', r"A\"\x0aValid\x1b[2J"),
        ("A" + " " * 200 + "B", "A B"),
        ("A" * 200, "A" * 40 + "..."),
        ("Ó Sé\u202e\u0085", r"Ó Sé\xe2\x80\xae\xc2\x85"),
    ],
)
def test_a_name_cannot_forge_a_line(name, shown):
    _, lines = run(PROOF | {"instance": PROOF["instance"] | {"candidates": [name, "Bo", "Cy"]}})
    assert lines[-4].endswith(f': "{shown}" (#0).')


@needs_program
@pytest.mark.parametrize(
    ("start", "fault"),
    [
        ('{"upper": 0, ', "a key stands twice"),
        ('{"verdict": 0, ', 'the key "verdict" would go unchecked'),
        ("{/* k = 2 */", "not JSON"),
        ('{"detail": (1, 2), ', "not JSON"),
        ('{"detail": NaN, ', "not JSON"),
        ('{"detail": ' + "[" * 30 + "]" * 30 + ", ", "nested"),
        ('{"detail": ' + "9" * 10_001 + ", ", "10,000 digits"),
    ],
    ids=range(7),
)
def test_only_plain_json_is_read(start, fault):
    text = json.dumps({key: value for key, value in PROOF.items() if key != "detail"})
    status, lines = run(start + text[1:])
    assert status == 1
    assert len(lines) == 1
    assert fault in lines[0]


@needs_program
def test_what_is_not_checked_is_never_passed():
    instance = unseat.make_instance([6, 4, 2], "borda", k=1, m=1)
    attested = unseat.certificate(instance, unseat.solve(instance, solver="enumerate"))
    assert run(attested) == (1, ["NOT CHECKED: a bound has no proof, only a solver's word."])
    assert unseat.check(attested).valid
    assert "only the word of" in unseat.check(attested, verified=True).reason
    status, lines = run(PROOF, "--budget", "5")
    assert (status, lines) == (1, ["NOT CHECKED: it takes more than its budget of operations."])


@needs_program
def test_check_runs_both(cli, write):
    done = cli("check", write("proof.json", PROOF), "--verified")
    assert done.status == 0
    assert "proven right in Coq accepts" in done.out
    done = cli("check", write("false.json", PROOF | {"final_scores": [6, 9, 4]}), "--verified")
    assert (done.status, done.out) == (1, "INVALID: the final scores do not recount.\n")


@needs_program
def test_the_definition_is_the_one_that_python_enumerates():
    code = "from benchmarks.verified_definition import compared; print(compared(40)['agreed'])"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "40\n"


@pytest.mark.parametrize(
    ("script", "scores", "said"),
    [
        (
            "echo INVALID: no.; exit 1",
            [6, 8, 4],
            "Valid. From unseat-verified: INVALID: no",
        ),
        ("exit 0", [6, 8, 4], "no verdict (exit status 0)"),
        ("echo Valid.; exit 3", [6, 8, 4], "From unseat-verified: Valid"),
        ("echo Valid.", [6, 9, 4], "In Python: INVALID: the final scores do not recount."),
    ],
)
def test_a_disagreement_fails(monkeypatch, write, script, scores, said):
    stand_in(monkeypatch, write, script)
    verdict = unseat.check(PROOF | {"final_scores": scores}, verified=True)
    assert not verdict.valid
    assert verdict.reason.startswith("the checkers disagree")
    assert said in verdict.reason


def test_the_budget_goes_to_both(monkeypatch, write):
    stand_in(monkeypatch, write, '[ "$*" = "--budget 12345678 --lines" ] && echo Valid.')
    assert unseat.check(PROOF, verified=True, budget=12345678).valid


def test_a_missing_program_says_how_to_build_it(cli, write, monkeypatch, tmp_path):
    monkeypatch.setattr(verified, "BUILT", tmp_path / "absent")
    monkeypatch.setenv("PATH", str(tmp_path))
    done = cli("check", write("proof.json", PROOF), "--verified")
    assert (done.status, done.out) == (2, "")
    assert "make verified" in done.err
    write(verified.NAME, "").chmod(0o755)
    assert verified.program() == tmp_path / verified.NAME
