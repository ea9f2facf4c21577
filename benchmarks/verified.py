"""The checker that is proven right against the Python one. Run `make verified` first.

`python -m benchmarks.verified PYTHON` also tries certificates that are written by the release of
unseat which is installed for that interpreter.
"""

import json
import resource
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

import unseat
from benchmarks.edits import MEATH
from benchmarks.measure import Row, at_most, share
from tests.support import random_trees
from tests.support.paths import DATA
from tests.support.random_certificates import altered, draw_certificate
from tests.support.two_checkers import Verdicts, both_verdicts, proven_verdicts, python_verdict
from unseat.verify.certificate import MAX_CANDIDATES
from unseat.verify.checker.edits import MAX_STEPS

BATCH = 2000
LONG_LISTS = ("00043-00000131.soc", "00048-00000223.soi", "00051-00000011.soc")

BY_A_RELEASE = """
import json, random, unseat
for seed in range(100):
    rng = random.Random(seed)
    x = rng.randint(3, 7)
    ranked = [rng.sample(range(x), rng.choice([x, x, 2])) for _ in range(rng.randint(2, 8))]
    ballots = [(rng.randint(1, 9), tuple((c,) for c in order)) for order in ranked]
    election = unseat.Election(tuple("abcdefg"[:x]), ballots)
    rule, k = rng.choice(["borda", "dowdall", "plurality", "f1"]), rng.randint(1, x - 1)
    print(json.dumps(unseat.certificate(unseat.audit(election, rule, k))))
    action = rng.choice(["add", "change", "delete"])
    instance = election.instance(rule, k, rng.randint(0, 9), action=action)
    print(json.dumps(unseat.certificate(instance, unseat.solve(instance))))
"""


def _tally(verdicts: Iterable[Verdicts]) -> Counter[str]:
    """Count the certificates, and print each on which the checkers differ."""
    seen = Counter[str]()
    for pair in verdicts:
        seen.update(tried=1, agreed=int(pair.agree), valid=int(pair.valid))
        if not pair.agree:
            print(*pair, sep="\n", file=sys.stderr)
    return seen


def _agreement(work: str, seen: Counter[str]) -> Row:
    remark = f" ({seen['valid']:,} are valid)"
    return share(f"The two checkers agree on {work}", seen["agreed"], seen["tried"], 1, remark)


def seeded(cases: int = 100_000, first: int = 0) -> Iterator[Row]:
    """Each seeded certificate is checked as it stands, and with one part altered."""
    whole, changed = Counter[str](), Counter[str]()
    for start in range(first, first + cases, BATCH):
        numbers = range(start, min(start + BATCH, first + cases))
        texts, rng = [json.dumps(draw_certificate(number)) for number in numbers], Random(start)
        whole += _tally(both_verdicts(texts))
        changed += _tally(both_verdicts([altered(text, rng) for text in texts]))
    yield _agreement("the certificates of seeded cases", whole)
    yield _agreement("altered certificates", changed)


def random_steps(steps: int = 100_000) -> Iterator[Row]:
    attempts = random_trees.attempts("benchmark", steps)
    proven = map(random_trees.steps_hold, proven_verdicts([each.text for each in attempts]))
    agreed = sum(each.holds == holds for each, holds in zip(attempts, proven, strict=True))
    seen = Counter(tried=steps, agreed=agreed, valid=sum(each.holds for each in attempts))
    yield _agreement("random rows and steps of trees about edits", seen)


def stored(data: Path) -> Iterator[Row]:
    paths = [*(data.parent / "cases" / "verdicts").glob("*.json"), *DATA.glob("version-*/*.json")]
    texts = [path.read_text(encoding="utf-8") for path in paths]
    yield _agreement("known verdicts and stored files", _tally(both_verdicts(texts)))


def released(python: str) -> Row:
    command = [python, "-I", "-c", BY_A_RELEASE]
    texts = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    passed = sum(pair.valid and pair.agree for pair in both_verdicts(texts))
    return share("Certificates of an earlier release pass both checkers", passed, len(texts), 1)


def _race(work: str, certificate: object) -> Row:
    """Compare the processor times, reading included. Both checkers must accept."""
    text, start = json.dumps(certificate), time.process_time()
    verdicts = [python_verdict(text)]
    python = time.process_time() - start
    start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    verdicts += proven_verdicts([text])
    proven = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start
    if [verdict[:5] for verdict in verdicts] != ["Valid", "Valid"]:
        return Row(work, " ".join(verdicts), "both accept", False)
    return at_most(f"The proven checker on {work}", proven, python, "the Python one", 2)


def meath(data: Path) -> Iterator[Row]:
    audit = unseat.audit(unseat.read(data / MEATH), "borda", 5)
    yield _race("Meath's audit", unseat.certificate(audit))


def long_lists(data: Path) -> Iterator[Row]:
    for name in LONG_LISTS:
        election = unseat.read(data.parent / "long-lists" / name)
        ranks = unseat.ranks(election, "borda", m=2, time_limit=30)
        yield _race(
            f"the places of {len(election.candidates)} candidates", unseat.certificate(ranks)
        )


def _spread_out(x: int, k: int, m: int) -> unseat.Instance:
    """Borda scores that are 20 apart, in no order."""
    return unseat.make_instance([20 * (7919 * c % x) for c in range(x)], "borda", k, m)


def longest_list() -> Iterator[Row]:
    instance = _spread_out(MAX_CANDIDATES, MAX_CANDIDATES // 2, 3)
    answer = unseat.solve(instance, time_limit=300)
    yield _race(f"{MAX_CANDIDATES:,} candidates", unseat.certificate(instance, answer))


def many_margins() -> Iterator[Row]:
    """The proven checker counts everyone for each margin, and the Python one only the nearest."""
    margins = unseat.margin(_spread_out(10_000, 100, 0), time_limit=300)
    yield Row(*_race("100 margins among 10,000 candidates", unseat.certificate(margins))[:2])


def deep_trees() -> Iterator[Row]:
    """The longest trees, as deep as they can be. Every leaf reads the split at the root."""
    ballots = [(5, ((0,), (1,), (2,))), (2, ((2,), (1,), (0,)))]
    instance = unseat.Election(("a", "b", "c"), ballots).instance("borda", 1, 0, action="delete")
    root = {"step": "count", "removed": [[0, 1]], "at_most": 1}
    seat = {"step": "seat", "candidate": 2}
    leaf = {"step": "weights", "totals": [[1, 1], [0, -1]], "counts": [[0, 1]]}
    depth, goal = (MAX_STEPS - 3) // 2, {"seat": [1], "remove": [0]}
    shapes = {"first": [seat] * depth + [leaf] * depth, "second": [seat, leaf] * depth}
    for cases, steps in shapes.items():
        tree = [root, *steps, leaf, leaf]
        certificate = random_trees.more_edits_needed(instance.to_dict(), goal, 1, {"tree": tree})
        yield _race(f"{len(tree):,} steps, nested in the {cases} case of each split", certificate)


if __name__ == "__main__":
    print(*released(sys.argv[1])[:2], sep=": ")
