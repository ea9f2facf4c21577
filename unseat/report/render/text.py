"""Wording numbers and names, and keeping users' text inert."""

import re
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path

from unseat.election.errors import InputError
from unseat.election.instance import Action, Instance
from unseat.election.numbers import Exact, shown
from unseat.election.result import Margin

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
MOST_NAMES = 12


def plain(text: object) -> str:
    """Spell out the characters that would move a cursor or reorder a line."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text))


def plot_kind(path: Path) -> str:
    """Return the format that a plot's name asks for."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in ("svg", "pdf", "png"):
        raise InputError(f"cannot draw {path}: end its name with .svg, .pdf or .png")
    return kind


def number(value: Exact) -> str:
    """Write a number exactly, unless it is a long fraction: that is marked as rounded."""
    exactly = shown(value)
    if isinstance(exactly, str):
        rounded = Decimal(value.numerator) / Decimal(value.denominator)
        return exactly if len(exactly) <= 9 else f"≈{rounded:,.10g}"
    return f"{exactly:,}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def interval(lower: int, upper: int | None) -> str:
    if upper is None:
        return f"{lower:,} or more"
    return f"{lower:,}" if lower == upper else f"{lower:,} to {upper:,}"


def margin_text(margin: Margin) -> str:
    if margin.lower is None:
        return "impossible"
    unknown = (margin.lower, margin.upper) == (0, None)
    return "unknown" if unknown else interval(margin.lower, margin.upper)


def names(instance: Instance, candidates: Iterable[int]) -> str:
    listed = list(candidates)
    shown_names = [plain(instance.name(c)) for c in listed[:MOST_NAMES]]
    text = ("; " if any("," in name for name in shown_names) else ", ").join(shown_names)
    return text + (f" and {len(listed) - MOST_NAMES:,} more" if len(listed) > MOST_NAMES else "")


def done(action: Action) -> str:
    """Say what became of the coalition's ballots, as in "3 changed ballots"."""
    return {"add": "added", "change": "changed", "delete": "deleted"}[action]


def coalition(instance: Instance) -> str:
    ballots = counted(instance.m, f"{done(instance.action)} ballot")
    return ballots if instance.action == "add" else f"up to {ballots}"


def share(part: int, voters: int) -> str:
    """Write a percentage, rounded down, with the digits that it takes not to read as 0."""
    digits = 1 if part * 1000 >= voters or not part else len(str(voters // part)) - 2
    units, rest = divmod(part * 100 * 10**digits // voters, 10**digits)
    return f"{units:,}.{rest:0{digits}}%"


def heading(title: str, instance: Instance, sized: bool = True) -> str:
    facts = [counted(instance.x, "candidate"), counted(instance.k, "seat")]
    return f"{plain(title or 'Election')}: {', '.join(facts + [coalition(instance)] * sized)}"
