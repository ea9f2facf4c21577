"""Faults that are chosen for the harm that they would do. Each replaces a piece of one line."""

from typing import NamedTuple

from .random_faults import Mutant


class Fault(NamedTuple):
    harm: str
    old: str
    """It must stand in exactly one line of the source."""
    new: str


READ_BY_USERS = [
    Fault(
        "the audit's safe number of ballots is one too high",
        "counted(first.lower - 1,",
        "counted(first.lower,",
    ),
    Fault(
        "the audit swaps who comes in and who goes out",
        "entering)} in; {names(audit.instance, leaving)} out",
        "leaving)} in; {names(audit.instance, entering)} out",
    ),
    Fault(
        "a ballot's top and bottom are swapped",
        'ballot.top), ("bottom:", ballot.bottom)',
        'ballot.bottom), ("bottom:", ballot.top)',
    ),
    Fault(
        "bench swaps timeouts and wrong answers",
        '"mean gap", "timeouts", "wrong"',
        '"mean gap", "wrong", "timeouts"',
    ),
    Fault(
        "an upper-bound solver is scored by its lower bound",
        'self.upper if self.claim == "upper bound" else self.lower',
        "self.lower",
    ),
    Fault(
        "the performance profile counts instances with no proven optimum",
        "proven = len({run.question for run in runs if run.k_star is not None})",
        "proven = len({run.question for run in runs})",
    ),
    Fault(
        "the overflow guard for edits ignores the voters",
        "int_type(8 * x * x * (self.swing + 1) * (self.voters + 1))",
        "int_type(8 * x * x * (self.swing + 1))",
    ),
    Fault("an hour has six minutes", "hours) * 60 + minutes", "hours) * 6 + minutes"),
    Fault("-inf is read as +inf", '-TOO_BIG if text[0] == "-" else TOO_BIG', "TOO_BIG"),
    Fault("seventh is read as sixth", "|sixth|seventh|", "|seventh|sixth|"),
    Fault("a hidden sheet is preferred", 'sheet_state == "visible"', 'sheet_state != "visible"'),
]

NAMED = {"named": READ_BY_USERS}


def placed(fault: Fault, sources: dict[str, str]) -> Mutant | None:
    """Return None where the commit has no such line, or several."""
    found = [
        Mutant(path, number, line, line.replace(fault.old, fault.new))
        for path, text in sources.items()
        for number, line in enumerate(text.split("\n"), start=1)
        if fault.old in line
    ]
    return found[0] if len(found) == 1 else None
