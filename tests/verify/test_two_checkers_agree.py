"""The proven checker accepts just what the Python one does. benchmarks/verified.py tries more."""

import json
from random import Random

import pytest

import unseat
from unseat.verify import verified

from support import random_trees
from support.paths import DATA
from support.random_certificates import altered, draw_certificate
from support.two_checkers import both_verdicts, proven_verdicts

pytestmark = pytest.mark.skipif(not verified.BUILT.exists(), reason="run `make verified` first")


def test_on_seeded_certificates_and_altered_ones():
    texts, rng = [json.dumps(draw_certificate(number)) for number in range(60)], Random(0)
    assert [pair for pair in both_verdicts(texts) if not (pair.valid and pair.agree)] == []
    verdicts = both_verdicts([altered(rng.choice(texts), rng) for _ in range(600)])
    assert [pair for pair in verdicts if not pair.agree] == []
    assert 30 < sum(pair.valid for pair in verdicts) < 300


def test_on_random_steps_of_trees():
    attempts = random_trees.attempts(0, 600)
    proven = map(random_trees.steps_hold, proven_verdicts([each.text for each in attempts]))
    assert [each for each, holds in zip(attempts, proven, strict=True) if each.holds != holds] == []
    seen = {(each.step, each.holds) for each in attempts}
    assert all((step, False) in seen for step in ("row", "miscount", "recount", "weights"))
    assert all((step, True) in seen for step in ("row", "miscount", "recount", "weights"))


def test_on_the_stored_verdicts():
    verdicts = both_verdicts([path.read_text() for path in (DATA / "verdicts").glob("*.json")])
    assert [pair for pair in verdicts if not pair.agree] == []
    assert {pair.valid for pair in verdicts} == {False, True}


@pytest.mark.parametrize("score", [2**62, 2**63, 5 * 2**63 + 1, -5 * 2**63 - 1, 50 * 2**63 + 10])
def test_no_integer_wraps_around(score):
    """A reader that wraps around takes 5 * 2**63 + 1 for 1."""
    instance = unseat.make_instance([score, score - 1], "plurality", k=1, m=0)
    certificate = unseat.certificate(instance, unseat.solve(instance))
    wrapped = certificate | {"final_scores": [(score + 2**62) % 2**63 - 2**62, score - 1]}
    verdicts = both_verdicts([json.dumps(certificate), json.dumps(wrapped)])
    assert [(pair.valid, pair.agree) for pair in verdicts] == [(True, True), (False, True)]
