"""The proven checker accepts just what the Python one does. benchmarks/verified.py tries more."""

import json
import subprocess
from random import Random

import pytest

import unseat
from unseat.verify import checker, verified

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


SMALL = unseat.certificate(unseat.solve({"NAME": 2, "Bo": 1}, "plurality", 1, 0)) | {"detail": 777}
TEXT = json.dumps(SMALL).encode()
SPELLINGS = {
    (b"777", True): [b"-0", b"1e999", b"-1.5E+3", b'{"\\ud800": [null, true]}', b"9" * 10_000],
    (b"777", False): [
        *b"NaN Infinity -Infinity 01 1. .5 +1 1e - nul [1,] {,} {rule:1} 'a' /**/1".split(),
        b"9" * 10_001,
        b'{"a": 1, "\\u0061": 2}',
        b"[" * 19 + b"]" * 19,
    ],
    (b"NAME", True): [b"\\udc80", b"\\ud800\\u0041", b"\\ud83d\\ude00", "é😀".encode(), b"\\/\\b"],
    (b"NAME", False): [
        *b"\xff \xc3 \xc0\x80 \xe0\x80\x80 \xed\xa0\x80 \xf4\x90\x80\x80".split(),
        *b"\\x41 \\u12 \\u1_23".split(),
        b"\t",
    ],
    (b'"rule"', False): [b"rule"],
    (TEXT, True): [b"\xef\xbb\xbf" + TEXT, b" \t\r\n" + TEXT + b"\r\n"],
    (TEXT, False): [
        b"\xef\xbb\xbf" * 2 + TEXT,
        TEXT + b"\0",
        TEXT * 2,
    ],
}


def test_on_every_way_to_spell_a_file(cli, tmp_path):
    path = tmp_path / "proof.json"
    for (part, valid), spellings in SPELLINGS.items():
        for spelling in spellings:
            path.write_bytes(TEXT.replace(part, spelling))
            proven = subprocess.run([verified.BUILT, path], capture_output=True)
            passed = proven.returncode == 0, cli("check", path).status == 0
            assert passed == (valid, valid), spelling[:40]


def test_on_utf_16_which_only_the_command_converts(tmp_path):
    (path := tmp_path / "proof.json").write_text(TEXT.decode(), encoding="utf-16")
    assert subprocess.run([verified.BUILT, path], capture_output=True).returncode == 1
    with pytest.raises(ValueError, match="byte 1 is not UTF-8"):
        checker.parse(path.read_bytes())


def test_on_files_with_a_byte_changed():
    rng, texts = Random(0), []
    for _ in range(3000):
        at, new = (
            rng.randrange(len(TEXT)),
            rng.choice([b"", *(bytes([c]) for c in b'"\\,:{}[]0.e-u \xe9')]),
        )
        texts.append(TEXT[:at] + new + TEXT[at + rng.randint(0, 1) :])
    run = subprocess.run([verified.BUILT, "--lines"], input=b"\n".join(texts), capture_output=True)

    def in_python(text):
        try:
            return checker.check(checker.parse(text), strict=True).valid
        except ValueError:
            return False

    proven = [line == b"Valid." for line in run.stdout.splitlines()]
    assert [t for t, valid in zip(texts, proven, strict=True) if valid != in_python(t)] == []
    assert 100 < sum(proven) < 2000
