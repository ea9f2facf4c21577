"""Why a level is impossible, in the form that a certificate holds (docs/certificates.md)."""

from typing import Any, NamedTuple

from unseat.oracle.lift import Lift


class Reason(NamedTuple):
    """No ballots lift a side's floor above `ceiling`, by the argument in `proof`."""

    ceiling: int
    proof: dict[str, Any]


def prefix_reason(lift: Lift) -> Reason:
    ceiling = lift.ceiling()
    return Reason(ceiling, {"method": "prefix", **lift.shortfall(ceiling + 1)._asdict()})


def refutation(level: int, up: Reason, down: Reason) -> dict[str, Any]:
    """Join two reasons whose ceilings sum to less than 1."""
    return {
        "level": level,
        "outsiders": {"ceiling": up.ceiling, **up.proof},
        "winners": {"ceiling": down.ceiling, **down.proof},
    }
