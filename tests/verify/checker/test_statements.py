"""`check` says what it proved, and passes nothing else."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from itertools import combinations, combinations_with_replacement, permutations, product
from random import Random

import pytest

import unseat

from support.paths import ROOT

VERDICTS = ROOT / "tests" / "data" / "verdicts"
LUNCH = ROOT / "examples" / "lunch.csv"


def words(outcome):
    return " ".join(outcome.out.split())


@pytest.mark.parametrize(
    "name", ["empty-coalition", "false-k-star-beside-margins", "margins-that-prove-nothing"]
)
def test_files_that_claim_what_is_not_checked_are_invalid(name, cli):
    run = cli("check", VERDICTS / f"{name}.json")
    assert (run.status, run.out[:7], run.err) == (1, "INVALID", "")


def test_an_interval_is_stated_as_one(cli):
    said = words(cli("check", VERDICTS / "margin-only-an-interval.json"))
    assert "(level 1): between 0 and 1,000, and the exact number is open" in said
    assert "exactly" not in said


def test_the_statement_has_the_points_the_sizes_the_ties_and_the_blocs(cli):
    said = words(cli("check", VERDICTS / "bloc-with-no-points.json"))
    for part in (
        "Points: 3, 2, 1, 0.",
        "k = 2",
        "ties go against",
        "3 ballots with the points 0, 0",
    ):
        assert part in said


MARGINS = unseat.certificate(unseat.margin([10, 8, 7, 3], "borda", 2))
ANSWER = unseat.certificate(unseat.solve([10, 8, 7, 3], "borda", 2, 1))
NOTHING = {"level": 1, "lower": 0, "upper": None, "m": None, "status": "timeout"}


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (MARGINS | {"k_star": 0}, "'k_star', which would go unchecked"),
        (MARGINS | {"margins": [NOTHING]}, "no margin claims anything"),
        (MARGINS | {"margins": []}, "no margin claims anything"),
        (MARGINS | {"margins": MARGINS["margins"] * 2}, "stated twice"),
        (MARGINS | {"margins": [NOTHING | {"lower": -7}]}, "negative"),
        (MARGINS | {"margins": [NOTHING | {"ballots": ANSWER["ballots"]}]}, "under no claim"),
        (MARGINS | {"margins": [NOTHING | {"refutation": {}}]}, "under no claim"),
        (MARGINS | {"margins": [MARGINS["margins"][0] | {"seat": [3]}]}, "a level and names"),
        (ANSWER | {"also": "the election was fair"}, "would go unchecked"),
        (ANSWER | {"removed": []}, "removes none"),
        (ANSWER | {"instance": ANSWER["instance"] | {"voters": 9}}, "would go unchecked"),
        (ANSWER | {"rule": "plurality"}, "not those of the rule 'plurality'"),
        (ANSWER | {"rule": "evil.py:rule"}, "is unknown"),
    ],
)
def test_no_unchecked_claim_sits_under_valid(certificate, reason):
    verdict = unseat.check(certificate)
    assert not verdict.valid
    assert reason in verdict.reason


def test_a_name_cannot_forge_a_line():
    names = {"a\nClaim: none": 3, "\x1b[2Jb": 2, "c": 0}
    lines = unseat.check(unseat.certificate(unseat.solve(names, "borda", 2, 1))).lines()
    assert all(line.isprintable() for line in lines)


def test_strict_refuses_a_solvers_word():
    word = unseat.certificate(unseat.solve([10, 8, 7, 3], "borda", 2, 1, solver="enumerate"))
    assert "NOT checked, only attested by the solver enumerate" in unseat.check(word).lines()[-3]
    assert not unseat.check(word, strict=True)
    assert unseat.check(ANSWER, strict=True)


def test_the_checker_runs_from_a_copy_with_nothing_installed(tmp_path, write):
    shutil.copytree(ROOT / "verify" / "checker", tmp_path / "copy")
    for certificate, status in ((ANSWER, 0), (ANSWER | {"upper": 0}, 1)):
        command = [sys.executable, "-I", "-S", tmp_path / "copy", write("c.json", certificate)]
        done = subprocess.run([*command, "--strict"], capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (status, "")
        assert done.stdout.startswith("INVALID" if status else "Valid")


@pytest.mark.parametrize(
    "question", [("solve", "-m", 8), ("margin",), ("target", "--remove", "Pizza")]
)
def test_a_certificate_is_tied_to_its_file(question, cli, write):
    flags = ["--rule", "dowdall", "-k", 3, "--ties", "average", "--certificate", "c.json"]
    assert cli(question[0], LUNCH, *flags, *question[1:]).status == 0
    assert "Not checked: that this election is yours" in words(cli("check", "c.json"))
    tied = cli("check", "c.json", LUNCH, "--strict", "--rule", "harmonic", "-k", 3)
    assert (
        tied.status,
        "its 40 ballots give these honest scores (ties average" in words(tied),
    ) == (0, True)
    text = LUNCH.read_text()
    for other, why in (
        (text + text.splitlines()[1], "points, but the file gives"),
        (text.replace("Pizza", "Pasta"), "no candidate 'Pasta'"),
        (text + "41,Soup,,,", "it has 7 candidates"),
    ):
        run = cli("check", "c.json", write("other.csv", other), "--json")
        assert (run.status, run.json["valid"], why in run.json["reason"]) == (1, False, True)
    for flag in (("--rule", "borda"), ("-k", 2), ("--ties", "low"), ("--unranked", "zero")):
        assert cli("check", "c.json", LUNCH, *flag).status == 1


def test_a_version_1_certificate_is_tied_by_the_ties_that_are_given():
    election = unseat.read(LUNCH)
    old = unseat.certificate(unseat.solve(election, "borda", 3, 8, ties="high")) | {"version": 1}
    del old["rule"], old["instance"]["ties"], old["instance"]["version"]
    assert unseat.check(old, LUNCH, ties="high")
    assert not unseat.check(old, LUNCH)


def test_the_same_question_gives_the_same_proof(tmp_path):
    question = ["margin", LUNCH, "--rule", "dowdall", "-k", "3", "--certificate", "again.json"]
    subprocess.run([sys.executable, "-m", "unseat", *question], cwd=tmp_path, capture_output=True)
    first = unseat.certificate(unseat.margin(unseat.read(LUNCH), "dowdall", 3))
    assert json.loads((tmp_path / "again.json").read_text()) == first


def _can(instance, margin, m):
    """Whether m added ballots meet a margin's aim, by trying them all."""
    x, k = instance.x, instance.k
    rest = 0 if instance.unranked == "zero" else instance.points[-1]
    lengths = range(x + 1) if instance.truncate else [x]
    vectors = {v for n in lengths for v in permutations([*instance.points[:n], *[rest] * (x - n)])}
    for chosen in combinations_with_replacement(vectors, m):
        totals = list(map(sum, zip(instance.scores, *chosen, strict=True)))
        if margin.goal:
            met = margin.goal.is_met(instance, totals)
        else:
            moved = unseat.election.ballots.final_standings(instance, totals)[:k]
            met = len(set(moved) - set(instance.standings()[:k])) >= margin.level
        if met:
            return True
    return False


def _forgeries(instance, margin):
    """Claim that one more ballot is needed, with the best counting proof for each ceiling."""
    from unseat.verify.checker.added import capped_sides
    from unseat.verify.checker.aims import read_aim
    from unseat.verify.checker.contest import read_contest

    data = margin.to_dict() | {"m": None, "upper": None, "ballots": None, "lower": margin.m + 1}
    contest = read_contest(replace(instance, m=margin.m).to_dict())
    for ceiling in range(-3, 60, 2):
        refutation = {"outsiders": {"ceiling": ceiling}, "winners": {"ceiling": -ceiling}}
        refutation |= {} if margin.goal else {"level": margin.level}
        for name, side in capped_sides(contest, read_aim(contest, data), refutation).items():
            sums = []
            for t in range(1, len(side.needs) + 1):
                need = t * side.free + side.step * sum(side.in_steps().needs[:t])
                supply = sum(n * sum(rungs[:t]) for n, rungs in side.ladders)
                sums.append({"method": "prefix", "targets": t, "need": need, "supply": supply})
            refutation[name] |= max(sums, key=lambda proof: proof["need"] - proof["supply"])
        yield {"instance": instance.to_dict(), "margins": [data | {"refutation": refutation}]}


@pytest.mark.parametrize("tie_break", ["against", "index", "favour"])
def test_true_margins_pass_and_false_ones_do_not(tie_break):
    """The truth of each level and goal comes from enumeration."""
    rng, tried = Random(tie_break), 0
    for truncate, unranked, k, _ in product((False, True), ("last", "zero"), (1, 2, 3), range(2)):
        points = sorted((rng.randint(0, 4) for _ in range(4)), reverse=True)
        conventions = {"tie_break": tie_break, "truncate": truncate, "unranked": unranked}
        instance = unseat.make_instance(
            [rng.randint(0, 5) for _ in points], points, k, 0, **conventions
        )
        winners, outsiders = instance.standings()[:k], instance.standings()[k:]
        seat, remove = rng.choice(outsiders), rng.choice(winners)
        goals = [
            {"seat": seat},
            {"remove": remove},
            {"seat": seat, "remove": remove, "strong": True},
        ]
        goals += [{"remove": pair} for pair in combinations(winners, 2) if k == 2]
        for margin in [
            *unseat.margin(instance),
            *(unseat.target(instance, **goal) for goal in goals),
        ]:
            assert unseat.check(unseat.certificate(instance, margin), strict=True), (
                instance,
                margin,
            )
            if margin.m is not None and margin.m <= 2:
                truth = [_can(instance, margin, m) for m in range(margin.m + 1)]
                assert truth == [False] * margin.m + [True]
                assert not any(map(unseat.check, _forgeries(instance, margin)))
                tried += 1
    assert tried > 40


def test_sorted_rows_are_the_same_ballots_unless_the_order_breaks_ties(write):
    header, *rows = LUNCH.read_text().splitlines()
    other = write("sorted.csv", "\n".join([header, *reversed(rows)]))
    assert unseat.read(other).candidates != unseat.read(LUNCH).candidates
    for tie_break, valid in (("against", True), ("index", False)):
        result = unseat.solve(
            unseat.read(LUNCH), "borda", 3, 2, action="change", tie_break=tie_break
        )
        assert unseat.check(unseat.certificate(result), other).valid is valid


def statement(certificate):
    return "\n".join(unseat.check(certificate).statement)


def test_opposite_rankings_of_the_same_numbers_have_other_digests(cli):
    board, digests = ROOT / "examples" / "leaderboard.csv", []
    for best in ("high", "low"):
        flags = ["--shape", "voters", "--best", best, "--rule", "sum"]
        cli("ranks", board, *flags, "-m", 1, "--certificate", "proof.json")
        own = list(cli("tally", board, *flags, "--json").json["digests"].values())
        assert [line[-32:] for line in statement("proof.json").splitlines() if "Dig" in line] == own
        digests += own
    assert len(set(digests)) == 4


def test_a_tiny_score_keeps_its_digits():
    answer = unseat.solve(["0.00000031234567", "-0.00000002", "2.50000001"], "plurality", 1, 0)
    assert "about 3.12346e-7, about -2e-8, about 2.500000." in statement(unseat.certificate(answer))


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        *((f"A{chr(code)}", f"A\\u{code:04x}") for code in (0xFF02, 0x201D, 0x2033, 0x2BA, 0x5F4)),
        ("A \u030b", "A \\u030b"),
        ("A''", "A'\\u0027"),
        ("O’Shea-Kővári 山田 ラーメン", "O’Shea-Kővári 山田 ラーメン"),
    ],
)
def test_nothing_in_a_name_looks_like_its_closing_quote(name, shown):
    answer = unseat.solve({name: 2, "B": 1}, "plurality", 1, 0)
    assert f'Winners: "{shown}" (#0).' in statement(unseat.certificate(answer))
