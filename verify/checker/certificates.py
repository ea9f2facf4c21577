"""Checking a whole certificate."""

import dataclasses
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from . import budget, statement
from .claims import check_alternative, check_margin, check_seats
from .contest import Contest, read_contest, require_known_version
from .edits.every_choice import in_one_pass
from .fields import Invalid, field, items, only_keys, require
from .places import check_places
from .statement import Line

Claim = TypeVar("Claim")

_COMMON = ("format", "version", "instance", "rule")
_SEATS = ("k_star", "lower", "upper", "ballots", "removed", "refutation", "final_scores")
_NOTES = ("solver", "claim", "status", "detail", "seconds")
"""How the solver ran. Like the names of the rule and the candidates, these prove nothing."""


class _Statement:
    """A field that is given lines, and is read as a tuple of texts."""

    def __get__(self, verdict: object, owner: object = None) -> tuple[str, ...]:
        return () if verdict is None else statement.written(vars(verdict)["statement"])

    def __set__(self, verdict: object, lines: Iterable[Line]) -> None:
        vars(verdict)["statement"] = tuple(lines)


@dataclasses.dataclass(frozen=True, repr=False)
class Verdict:
    valid: bool
    reason: str = ""
    """Why the certificate is invalid."""
    attested_by: tuple[str, ...] = ()
    """Solvers on whose word an impossibility rests. Empty if everything was checked."""
    statement: _Statement = _Statement()
    """The election and every claim about it, in words. Nothing else was checked."""
    contest: Contest | None = dataclasses.field(default=None, compare=False)
    """That election, if the certificate is valid."""
    unfinished: bool = False
    """Whether the budget ran out, so that the certificate is neither passed nor faulted."""

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        shown = ("valid", "reason", "attested_by", "unfinished")
        return f"Verdict({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    def adding(self, *lines: str) -> "Verdict":
        """Return this verdict with more lines at the end of its statement."""
        return dataclasses.replace(self, statement=(*vars(self)["statement"], *lines))

    def to_dict(self) -> dict[str, Any]:
        return {
            "valid": self.valid,
            "reason": self.reason,
            "attested_by": list(self.attested_by),
            "upper_bound": "attested" if self.attested_by else "checked" if self.valid else None,
            "unfinished": self.unfinished,
        }

    def lines(self) -> list[str]:
        if self.unfinished:
            return [f"NOT CHECKED: {self.reason}. --budget allows more."]
        if not self.valid:
            return [f"INVALID: {statement.printable(self.reason)}."]
        if self.attested_by:
            return ["Valid only on a solver's word, where a line says so.", *self.statement]
        return ["Valid: each claim below was checked, on nobody's word.", *self.statement]


def check(certificate: Any, strict: bool = False, operations: int | None = None) -> Verdict:
    """With `strict`, a claim that rests on a solver's word makes the certificate invalid.

    `operations` replaces the usual budget.
    """
    try:
        with budget.limited(certificate, operations):
            instance = field(certificate, "instance")
            require_known_version(certificate, "the format")
            kind = next((key for key in ("margins", "ranks") if key in certificate), "certificate")
            fits = certificate.get("format", f"unseat-{kind}") == f"unseat-{kind}"
            require(fits, 'the content does not fit its "format"')
            contest = read_contest(instance, has_seats=kind != "ranks")
            claims = {"margins": _check_margins, "ranks": _check_ranks}.get(kind, _check_answer)
            with in_one_pass(contest) as gathering:
                lines, attesters = claims(gathering, certificate)
    except Invalid as fault:
        return Verdict(False, str(fault))
    except budget.OverBudget as fault:
        return Verdict(False, str(fault), unfinished=True)
    words = tuple(sorted(set(attesters)))
    if strict and words:
        return Verdict(
            False, f"a bound has no proof, only the word of {' and '.join(words)}", words
        )
    return Verdict(True, "", words, tuple(lines), contest)


def _check_answer(contest: Contest, certificate: Any) -> tuple[list[Line], list[str]]:
    only_keys(certificate, _COMMON + _SEATS + _NOTES, "the certificate")
    seats = check_seats(contest, certificate)
    return statement.seats(contest, seats, "coalition" in certificate["instance"]), seats.attesters


def _check_margins(contest: Contest, certificate: Any) -> tuple[list[Line], list[str]]:
    only_keys(certificate, (*_COMMON, "margins", "alternatives"), "a certificate of margins")
    require("coalition" not in certificate["instance"], "margins need a uniform coalition")
    margins = _each(check_margin, contest, items(certificate, "margins"), "margin")
    subjects = {(margin.terms, margin.aim) for margin in margins}
    require(len(subjects) == len(margins), "a margin is stated twice")
    require(any((m.lower, m.upper) != (0, None) for m in margins), "no margin claims anything")
    listed = items(certificate, "alternatives") if "alternatives" in certificate else []
    alternatives = [check_alternative(contest, data) for data in listed]
    lines = [*statement.margins(contest, margins), *statement.alternatives(contest, alternatives)]
    return lines, [word for margin in margins for word in margin.attesters]


def _check_ranks(contest: Contest, certificate: Any) -> tuple[list[Line], list[str]]:
    only_keys(certificate, (*_COMMON, "ranks"), "a certificate of ranks")
    require("coalition" not in certificate["instance"], "places need a uniform coalition")
    entries = _each(check_places, contest, items(certificate, "ranks"), "entry")
    require(entries, "no entry is listed")
    require(len({entry.candidate for entry in entries}) == len(entries), "an entry is stated twice")
    return statement.ranks(contest, entries), [w for entry in entries for w in entry.attesters]


def _each(
    check_one: Callable[[Contest, Any], Claim], contest: Contest, listed: list[Any], noun: str
) -> list[Claim]:
    claims = []
    for number, data in enumerate(listed, start=1):
        try:
            claims.append(check_one(contest, data))
        except Invalid as fault:
            raise Invalid(f"in {noun} {number}, {fault}") from None
    return claims
