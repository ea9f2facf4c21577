"""Checking a whole certificate, of k* or of margins."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from unseat.verify.checker.count import Count, Invalid, field, integer, integers, require
from unseat.verify.checker.refutations import check_refutation

STEPS = 300_000
"""How long the checker searches on its own before it takes a solver's word."""


@dataclass(frozen=True)
class Verdict:
    valid: bool
    reason: str = ""
    """Why the certificate is invalid."""
    attested_by: tuple[str, ...] = ()
    """Solvers on whose word an impossibility rests. Empty if the checker derived everything."""

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        upper = ("attested" if self.attested_by else "checked") if self.valid else None
        return asdict(self) | {"attested_by": list(self.attested_by), "upper_bound": upper}


def check(certificate: dict[str, Any], steps: int = STEPS) -> Verdict:
    try:
        count = Count.read(field(certificate, "instance"))
        if "margins" in certificate:
            require("lower" not in certificate, "a certificate holds margins or k*, not both")
            attesters = _check_margins(count, certificate, steps)
        else:
            attesters = _check_k_star(count, certificate, steps)
    except Invalid as fault:
        return Verdict(False, str(fault))
    return Verdict(True, attested_by=tuple(sorted(set(attesters))))


def _check_k_star(count: Count, certificate: dict[str, Any], steps: int) -> list[str]:
    lower, upper = integer(certificate, "lower"), integer(certificate, "upper")
    require(0 <= lower <= upper <= count.most, f"the bounds must rise from 0 to {count.most}")
    _require_answer(certificate, "k_star", lower, upper)
    totals = count.totals(field(certificate, "ballots"))
    seated = count.outsiders_seated(totals)
    require(seated == lower, f"the ballots seat {seated} outsiders, not {lower}")
    require(totals == integers(certificate, "final_scores"), "the final scores do not recount")
    refutation = field(certificate, "refutation")
    if upper == count.most:
        require(refutation is None, "the upper bound contradicts the refutation")
        return []
    if isinstance(refutation, dict) and "attested_by" in refutation:
        solver = certificate.get("solver")
        word = isinstance(solver, str) and refutation == {"level": upper + 1, "attested_by": solver}
        require(word, f"the certificate's solver does not attest that level {upper + 1} fails")
        return [f"the solver {solver}"]
    require(refutation is not None, f"nothing refutes level {upper + 1}")
    return check_refutation(count, upper + 1, refutation, steps)


def _check_margins(count: Count, certificate: dict[str, Any], steps: int) -> list[str]:
    margins, points = certificate["margins"], count.blocs[0][1]
    require(isinstance(margins, list) and margins, "there are no margins")
    require("coalition" not in certificate["instance"], "margins need a uniform coalition")
    attesters = []
    for margin in margins:
        level = integer(margin, "level")
        require(1 <= level <= count.most, f"level {level} is out of range")
        lower, upper = field(margin, "lower"), field(margin, "upper")
        _require_answer(margin, "m", lower, upper)
        possible = field(margin, "status") != "impossible"
        require(possible == (lower is not None), f"the status of level {level} is wrong")
        if lower is None:
            frozen = points[0] == points[-1] and count.outsiders_seated(count.scores) < level
            require(frozen and upper is None, f"level {level} is not out of reach")
        elif integer(margin, "lower") > 0:
            fewer = replace(count, blocs=[(lower - 1, points)])
            attesters += check_refutation(fewer, level, field(margin, "refutation"), steps)
        if upper is not None:
            enough = replace(count, blocs=[(integer(margin, "upper"), points)])
            seated = enough.outsiders_seated(enough.totals(field(margin, "ballots")))
            require(seated >= level, f"the ballots for level {level} seat {seated} outsiders")
            require(0 <= lower <= upper, f"the bounds of level {level} cross")
    return attesters


def _require_answer(data: Any, key: str, lower: int | None, upper: int | None) -> None:
    stated, meant = field(data, key), lower if lower == upper else None
    require(stated == meant and type(stated) is type(meant), f'"{key}" contradicts the bounds')
