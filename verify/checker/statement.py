"""What a valid certificate has proven, in words. It is written from the checked values."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property
from math import gcd
from unicodedata import category

from . import digests
from .aims import Aim, Level
from .budget import printing_digits, spend
from .claims import Alternative, Margin, Seats, Terms
from .contest import Contest, Marks
from .fields import shown
from .places import Between, Places

LISTED = 40
"""The longest list that is printed whole, and the longest name. A digest fixes the rest."""

_APOSTROPHES = "'`\u2019\u02bb\u02bc"
_PLAIN_KINDS = ("Lu", "Ll", "Lt", "Lm", "Lo", "Nd", "Pd", "Sc")
_LETTERS_LIKE_QUOTES = {*range(0x2B9, 0x300), 0x374, 0x559, 0x5F2, 0x7F4, 0x7F5, 0xA78B, 0xA78C}
_TIE_BREAKS = {
    "against": "against the coalition",
    "index": "to the candidate listed first",
    "favour": "to the coalition",
}
_DONE = {"add": "added", "change": "changed", "delete": "deleted"}


@dataclass(frozen=True)
class _TotalsLine:
    """On a long list the digest takes as long as the check, so it waits until it is read."""

    names: tuple[str, ...]
    points: tuple[int, ...]
    scores: tuple[int, ...]
    negated: bool
    scale: int

    @cached_property
    def text(self) -> str:
        with printing_digits(0):
            found = digests.of_totals(
                self.names, self.points, self.scores, self.negated, self.scale
            )
        return f"Digest of the names, points and scores: {found}"


Line = str | _TotalsLine


def written(lines: Iterable[Line]) -> tuple[str, ...]:
    return tuple(line if isinstance(line, str) else line.text for line in lines)


def seats(contest: Contest, claim: Seats, mixed: bool) -> list[Line]:
    lower, upper, attesters = claim
    blocs = [
        f"Bloc {n}: {_counted(size, 'ballot')} with the points {_whole(points, contest.scale)}."
        for n, (size, points) in enumerate(contest.blocs if mixed else [], start=1)
    ]
    ballots = _counted(contest.m, f"{_DONE[contest.action]} ballot")
    whose = " of these blocs" if mixed else f" (m = {contest.m})"
    count = f"exactly {lower:,}" if lower == upper else f"at least {lower:,} and at most {upper:,}"
    limit = "a refutation" if upper < contest.most else "the numbers of winners and outsiders"
    return [
        *_election(contest, contest.truncate),
        *_winners(contest),
        *_casting(contest, [contest.action]),
        *blocs,
        f"Claim: {ballots}{whose} can force out {count} of the {_counted(contest.k, 'winner')}.",
        "Lower bound: checked, by a recount.",
        f"Upper bound: {_word(attesters) if attesters else f'checked, by {limit}'}.",
    ]


def margins(contest: Contest, claims: list[Margin]) -> list[Line]:
    groups: dict[Terms, list[str]] = {}
    for claim in claims:
        groups.setdefault(claim.terms, []).append(f"  {_aim(contest, claim.aim)}: {_size(claim)}")
    lines = [
        *_election(contest, contest.truncate or any(terms.truncate for terms in groups)),
        *_winners(contest),
        *_casting(contest, [terms.action for terms in groups]),
    ]
    for terms, group in groups.items():
        lines += [_heading(contest, terms), *group]
    return lines


def alternatives(main: Contest, claims: list[Alternative]) -> list[str]:
    lines = []
    for contest, winners in claims:
        points = _whole(contest.points, gcd(*contest.points) or 1)
        line = f"With points in proportion to {points}, where {_scoring(contest)}"
        if contest.unranked != main.unranked:
            line += f" (the ballots' digest is then {_ballots_digest(contest)})"
        line += f", the winners are {_names(contest, winners)}"
        lines.append(f"{line}, with a tie for the last seat." if _tied(contest) else f"{line}.")
    return lines


def ranks(contest: Contest, claims: list[Places]) -> list[Line]:
    ballots = _counted(contest.m, f"{_DONE[contest.action]} ballot")
    whose = "Each candidate's place"
    if len(claims) < contest.x:
        whose = f"For only {len(claims):,} of the {contest.x:,} candidates, their place"
    lines = [
        *_election(contest, contest.truncate, f"Election: {contest.x:,} candidates."),
        *_casting(contest, [contest.action]),
        "A candidate's place is 1 plus the number of others with a strictly better total.",
        f"{whose}, and the best and the worst that at most {ballots} can give:",
    ]
    for candidate, place, best, worst, attesters in claims:
        ends = f"best {_place(best)}, worst {_place(worst)}"
        line = f"  {_name(contest, candidate)}: {place:,}, {ends}"
        lines.append(f"{line} (a limit is {_word(attesters)})" if attesters else line)
    return lines


def _election(contest: Contest, stopping_early: bool, opening: str = "") -> list[Line]:
    """Give all that was counted. Numbers are unscaled, and have the user's sign."""
    spend(10 * contest.x, contest.scale)
    scale = -contest.scale if contest.negated else contest.scale
    size = f"{contest.x:,} candidates and {_counted(contest.k, 'seat')} (k = {contest.k})"
    if contest.summed:
        end = "lowest" if contest.negated else "highest"
        rule, points = f"Points: each voter's numbers are added up. The {end} total is best.", []
    else:
        rule = f"Points: {_numbers(contest.points, scale)}."
        points = contest.points
    lines: list[Line] = [opening or f"Election: {size}.", rule]
    lines.append(f"Honest scores: {_numbers(contest.scores, scale)}.")
    if contest.profile is not None:
        lines.append(f"Honest ballots: {shown(contest.profile.total())}, which give those scores.")
    if (contest.profile is not None or stopping_early) and not contest.summed:
        lines.append(f"Scoring: {_scoring(contest)}.")
    names, scores = tuple(contest.names or ()), tuple(contest.scores)
    lines.append(_TotalsLine(names, tuple(points), scores, contest.negated, scale))
    if contest.profile is not None:
        lines.append(f"Digest of the ballots: {_ballots_digest(contest)}")
    return lines


def _ballots_digest(contest: Contest) -> str:
    held = (contest.profile or {}).items()
    spend(100 * len(held))
    scale = -contest.scale if contest.negated else contest.scale
    if contest.summed:
        marks = ((n, digests.spelt(b.values, scale)) for b, n in held if isinstance(b, Marks))
        return digests.of_marks(marks, contest.negated)
    return digests.of_rankings(((n, order) for order, n in held), contest.x, contest.unranked)


def _winners(contest: Contest) -> list[str]:
    lines = [f"Winners: {_names(contest, contest.leaders[: contest.k])}. The others are outsiders."]
    if _tied(contest):
        lines.append("The last seat is tied, and is taken to go to the candidate listed first.")
    return [*lines, f"Tie-break: final ties go {_TIE_BREAKS[contest.tie_break]}."]


def _casting(contest: Contest, actions: list[str]) -> list[str]:
    if set(actions) == {"delete"}:
        return []
    length = "may stop early" if contest.truncate else "rank every candidate"
    wider = "equal ranks" if contest.truncate else "equal ranks, or ballots that stop early,"
    return [
        f"Ballots that the coalition casts {length}, and have no equal ranks.",
        f"With {wider} it might do more. Nothing here rules that out unless it says so.",
    ]


def _heading(contest: Contest, terms: Terms) -> str:
    conditions = []
    if terms.tie_break != contest.tie_break:
        conditions.append(f"final ties go {_TIE_BREAKS[terms.tie_break]}")
    if terms.truncate != contest.truncate and terms.action != "delete":
        length = "may stop early" if terms.truncate else "rank every candidate"
        conditions.append(f"the coalition's ballots {length}")
    opening = f"If instead {' and '.join(conditions)}, the" if conditions else "The"
    return f"{opening} fewest {_DONE[terms.action]} ballots that:"


def _tied(contest: Contest) -> bool:
    last, first_out = contest.leaders[contest.k - 1 : contest.k + 1]
    return contest.scores[last] == contest.scores[first_out]


def _size(claim: Margin) -> str:
    lower, upper = claim.lower, claim.upper
    if lower is None:
        size = "no number can"
    elif upper is None:
        size = f"{lower:,} or more, and no number is shown to suffice" if lower else "no claim"
    elif lower == upper:
        size = f"exactly {lower:,}"
    else:
        size = f"between {lower:,} and {upper:,}, and the exact number is open"
    return f"{size} (the lower end is {_word(claim.attesters)})" if claim.attesters else size


def _place(claim: Between) -> str:
    lower, upper = claim
    return f"{lower:,}" if lower == upper else f"between {lower:,} and {upper:,} (open)"


def _aim(contest: Contest, aim: Aim) -> str:
    if isinstance(aim, Level):
        return f"force out {_counted(aim.level, 'winner')} (level {aim.level})"
    winners = set(contest.leaders[: contest.k])
    changes = {"seat": aim.inside - winners, "force out": aim.outside & winners}
    text = " and ".join(f"{verb} {_names(contest, sorted(c))}" for verb, c in changes.items() if c)
    fixed = len(aim.inside) + len(aim.outside) == contest.x
    return f"{text}, and change no other seat" if fixed else text


def _scoring(contest: Contest) -> str:
    share = {"low": "lowest", "average": "average", "high": "highest"}[contest.ties]
    rest = "get no points" if contest.unranked == "zero" else "tie for last"
    return f"tied candidates get the {share} points of their places and unranked ones {rest}"


def _word(attesters: list[str]) -> str:
    return f"NOT checked, only attested by {_short(' and '.join(sorted(set(attesters))))}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _numbers(values: list[int], scale: int) -> str:
    return _listed((_number(Fraction(value, scale)) for value in values[:LISTED]), len(values))


def _whole(values: list[int], scale: int) -> str:
    """List numbers that no other digest covers, with one of their own if any is cut or rounded."""
    spend(10 * len(values), scale)
    text = _numbers(values, scale)
    exact = len(values) <= LISTED and "about" not in text
    return text if exact else f"{text} (digest {digests.digest(digests.spelt(values, scale))})"


def _number(value: Fraction) -> str:
    """Write a number exactly. A long fraction is cut to six decimals, or six digits if tiny."""
    if value.denominator < 10**6:
        return str(value)
    if abs(value) < Fraction(1, 10):
        return f"about {Context(prec=6).divide(Decimal(value.numerator), value.denominator):g}"
    millionths = abs(value.numerator) * 10**6 // value.denominator
    return f"about {'-' if value < 0 else ''}{millionths // 10**6}.{millionths % 10**6:06}"


def _names(contest: Contest, candidates: list[int]) -> str:
    text = _listed((_name(contest, c) for c in candidates[:LISTED]), len(candidates))
    return text if len(candidates) <= LISTED else f"{text} (digest {digests.digest(candidates)})"


def _name(contest: Contest, candidate: int) -> str:
    """Quote a name, so that it cannot pass for the checker's own words."""
    if not contest.names:
        return f"#{candidate}"
    return f'"{_short(contest.names[candidate])}" (#{candidate})'


def _short(text: str) -> str:
    """Keep a file's text from closing its quotes, or from filling the line to start another."""
    cut = text if len(text) <= LISTED else f"{text[:LISTED]}..."
    return printable("".join(map(_inert, f" {cut}", cut)))


def _inert(before: str, character: str) -> str:
    """Spell out what could be taken for a quotation mark: any sign that is not known to differ.

    Letters, digits, dashes, currency signs, accents on letters and a lone apostrophe stay.
    """
    if character in '"\\':
        return f"\\{character}"
    kind, code = category(character), ord(character)
    if character in _APOSTROPHES:
        plain = before not in _APOSTROPHES
    elif kind.startswith("M"):
        plain = category(before)[0] in "LM" and before not in _APOSTROPHES
    else:
        plain = code < 128 or (kind in _PLAIN_KINDS and code not in _LETTERS_LIKE_QUOTES)
    return character if plain else f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


def _listed(shown: Iterable[str], length: int) -> str:
    return ", ".join(shown) + (f" and {length - LISTED:,} more" if length > LISTED else "")


def printable(text: str) -> str:
    """Spell out what could forge a line: control characters, and spaces that pad to its end."""
    spelt = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    return " ".join(spelt.split())
