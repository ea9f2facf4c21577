import copy
import json

import pytest

import unseat
from unseat.verify import checker

from support.definition import COUNTEREXAMPLES, REAL
from support.paths import ROOT


def certify(*arguments, solver="certified", **options):
    instance = unseat.make_instance(*arguments, **options)
    return json.loads(
        json.dumps(unseat.certificate(instance, unseat.solve(instance, solver=solver)))
    )


MEATH = certify(REAL[2]["scores"], "borda", 5, 12_816)
MATCHED, SEARCHED = (certify(*case["instance"].values()) for case in COUNTEREXAMPLES[:2])
MIXED = certify([9, 8, 7, 3, 2, 0], "borda", 3, tie_break="index", coalition=[{"weight": 0.5}, {}])
PIGEONS = certify([1] * 13 + [0] * 13, "dowdall", 13, 5)
_OPEN = unseat.make_instance(REAL[2]["scores"], "borda", 5, 0)
MARGINS = unseat.certificate(_OPEN, unseat.margin(_OPEN))


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))
    else:
        yield path, value


def altered(certificate, path, value):
    result = place = copy.deepcopy(certificate)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return result


@pytest.mark.parametrize("certificate", [MEATH, MATCHED, SEARCHED, PIGEONS, MIXED, MARGINS])
def test_true_certificates_are_checked_in_full(certificate):
    assert unseat.check(certificate).to_dict() == {
        "valid": True,
        "reason": "",
        "attested_by": [],
        "upper_bound": "checked",
        "unfinished": False,
    }


@pytest.mark.parametrize("certificate", [MEATH, MATCHED, SEARCHED])
def test_every_altered_number_of_the_claim_is_rejected(certificate):
    claim = ("k_star", "lower", "upper", "ballots", "final_scores", "instance")
    numbers = [(path, value) for path, value in leaves(certificate) if path[0] in claim]
    assert len(numbers) > 20
    for path, value in numbers:
        for other in (value + 1, value - 1, float(value), str(value), None):
            assert not unseat.check(altered(certificate, path, other)).valid, (path, other)


@pytest.mark.parametrize("certificate", [MEATH, MIXED, MARGINS])
def test_no_value_crashes_the_checker(certificate):
    paths = {path[:n] for path, _ in leaves(certificate) for n in range(1, len(path) + 1)}
    verdicts = {
        checker.check(altered(certificate, path, junk)).valid
        for path in paths
        for junk in (None, [], {}, "x", -1, [[]], True)
    }
    assert verdicts == {True, False}  # some values, such as the seconds, are not part of the claim


@pytest.mark.parametrize("path", [("lower",), ("upper",), ("m",), ("ballots", 0, "count")])
@pytest.mark.parametrize("change", [-1, 1])
def test_altered_margins_are_rejected(path, change):
    value = dict(leaves(MARGINS))["margins", 2, *path]
    assert not unseat.check(altered(MARGINS, ("margins", 2, *path), value + change)).valid


@pytest.mark.parametrize(
    "proof",
    [
        {"method": "prefix", "targets": 3, "need": 100, "supply": 12},
        {"method": "pigeonhole", "rungs": 1, "targets": 2, "need": 6, "supply": 7},
        {"method": "pigeonhole", "rungs": 3, "targets": 0, "need": 1, "supply": 0},
        {"method": "matching"},
        {"method": "search"},
        {"method": "cp-sat"},
        {"method": "trust me"},
    ],
)
def test_a_feasible_level_cannot_be_refuted(proof):
    """Weak ballots, honestly recounted, with a forged proof that they are the best."""
    instance = unseat.make_instance([1, 1, 1, 0, 0, 0], "borda", 3, 1)
    ballots = (unseat.Ballot(1, (3, 4), (0, 1)),)
    sides = {"outsiders": {"ceiling": 2, **proof}, "winners": {"ceiling": -2, **proof}}
    forged = unseat.Result(2, 2, ballots, refutation={"level": 3, **sides})
    verdict = unseat.check(unseat.certificate(instance, forged))
    assert not verdict.valid
    assert "ballots seat" not in verdict.reason


def test_a_solvers_word_is_marked_as_such():
    verdict = unseat.check(certify([2, 2, 2, 0, 0, 0], "borda", 3, 1, solver="cpsat"))
    assert (verdict.valid, verdict.to_dict()["upper_bound"]) == (True, "attested")


@pytest.mark.parametrize("name", ["certificate", "margins"])
def test_stored_version_1_files_still_check(name):
    assert unseat.check(ROOT / "tests/data/version-1" / f"{name}.json").valid


@pytest.mark.parametrize("name", ["certificate", "margins", "ranks"])
def test_stored_version_3_files_still_check(name):
    assert unseat.check(ROOT / "tests/data/version-3" / f"{name}.json", strict=True).valid


def test_a_later_version_is_refused():
    with pytest.raises(unseat.InputError, match="format version 5 is unknown"):
        unseat.check(MEATH | {"version": 5})


def test_a_verdict_is_true_only_if_valid():
    assert unseat.check(MEATH)
    assert not unseat.check(MEATH | {"k_star": 4})
    assert not unseat.check(altered(MEATH, ("instance", "scale"), 0))
    assert not unseat.check(altered(MEATH, ("instance", "candidates"), ["Ann"]))


def test_an_attested_bound_is_flagged_and_fails_strictly(cli, write):
    word = write("word.json", MEATH | {"refutation": {"level": 4, "attested_by": "certified"}})
    assert cli("check", word).out.startswith("Valid only on a solver's word")
    assert [cli("check", word, *flag).status for flag in ([], ["--strict"])] == [0, 1]
    assert cli("check", write("proof.json", MEATH), "--strict").status == 0


def test_an_altered_pigeonhole_argument_is_rejected():
    side = PIGEONS["refutation"]["outsiders"]
    assert (PIGEONS["k_star"], side["method"]) == (11, "pigeonhole")
    for key in ("rungs", "targets", "need", "supply"):
        for value in (side[key] - 1, side[key] + 1):
            assert not unseat.check(altered(PIGEONS, ("refutation", "outsiders", key), value))
