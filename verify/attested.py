"""Trying again, with a solver, the refutations that a certificate only attests.

Stored certificates may give a side's ceiling on the word of `search` or `cp-sat`, with no proof.
The solver looks for that proof, so that the checker need trust nothing here.
"""

from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from itertools import count
from typing import Any

from unseat.election.deadline import Deadline
from unseat.election.result import Refusal
from unseat.oracle.climb import Climb
from unseat.oracle.lift import Lift
from unseat.verify.checker.added import capped_sides
from unseat.verify.checker.added.sides import ATTESTED
from unseat.verify.checker.aims import read_aim
from unseat.verify.checker.contest import Contest, read_contest
from unseat.verify.checker.fields import require


def with_proofs(certificate: dict[str, Any], deadline: Deadline) -> dict[str, Any]:
    """Prove what a certificate that has passed the checker only attests, as far as time allows."""
    certificate = deepcopy(certificate)
    with suppress(Refusal):
        for proof, climb in _searched(certificate, deadline):
            proof.update(climb.reason.proof, ceiling=climb.reason.ceiling)
    return certificate


def look_for_ballots(certificate: dict[str, Any], deadline: Deadline) -> None:
    """Raise `Invalid` if ballots that are found in time show an attested ceiling to be false."""
    with suppress(Refusal):
        list(_searched(certificate, deadline))


def _searched(
    certificate: dict[str, Any], deadline: Deadline
) -> Iterator[tuple[dict[str, Any], Climb]]:
    """Yield each attested ceiling, with a search that has proven it."""
    for contest, claim in _claims(certificate):
        refutation = claim["refutation"]
        aim = read_aim(contest, claim if "margins" in certificate else refutation)
        for name, side in capped_sides(contest, aim, refutation).items():
            if refutation[name]["method"] in ATTESTED:
                ceiling, efforts = refutation[name]["ceiling"], count()
                climb = Climb(Lift.of([ceiling + 1 - need for need in side.needs], side.ladders))
                while climb.low <= ceiling < climb.high:
                    climb.attempt(ceiling + 1, next(efforts), deadline)
                require(climb.low <= ceiling, f"some ballots take the {name} past their ceiling")
                yield refutation[name], climb


def _claims(certificate: dict[str, Any]) -> Iterator[tuple[Contest, dict[str, Any]]]:
    """List the claims that refute added ballots side by side."""
    contest = read_contest(certificate["instance"])
    for claim in certificate.get("margins", [certificate]):
        if claim.get("action", contest.action) == "add" and "outsiders" in (
            claim.get("refutation") or {}
        ):
            yield contest if claim is certificate else contest.sized(claim["lower"] - 1), claim
