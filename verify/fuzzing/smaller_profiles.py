"""Simpler honest ballots, for shrinking a case in which they are changed or deleted."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from unseat.election.orders import Pack
from unseat.election.tally import Order


class Smaller(NamedTuple):
    profile: list[Pack]
    m: int


def without_candidate(profile: Sequence[Pack], gone: int) -> Iterator[Pack]:
    """Strike a candidate from every ballot, and renumber those after it."""
    for count, order in profile:
        groups = (tuple(c - 1 if c > gone else c for c in group if c != gone) for group in order)
        yield Pack(count, tuple(filter(None, groups)))


def smaller_profiles(profile: Sequence[Pack], m: int) -> Iterator[Smaller]:
    """Divide all counts, drop runs of ballots, thin one pack or two, or simplify one ballot."""
    for divisor in (1000, 10, 2):
        packs = [Pack(-(-count // divisor), order) for count, order in profile]
        yield from (Smaller(packs, fewer) for fewer in (m // divisor, -(-m // divisor)))
    length = len(profile)
    while length:
        for start in range(0, len(profile), length):
            yield Smaller([*profile[:start], *profile[start + length :]], m)
        length //= 2
    for first, pack in enumerate(profile):
        for cut in (pack.count - 1, pack.count // 2, pack.count // 16, 1):
            for second in range(first, len(profile)):
                packs = [
                    Pack(max(count - cut, 0) if at in (first, second) else count, order)
                    for at, (count, order) in enumerate(profile)
                ]
                yield from (Smaller(packs, fewer) for fewer in (m, max(m - cut, 0)))
        for order in _simpler(pack.order):
            yield Smaller([*profile[:first], Pack(pack.count, order), *profile[first + 1 :]], m)


def _simpler(order: Order) -> Iterator[Order]:
    """Break the ties, or stop one place sooner."""
    yield tuple((candidate,) for group in order for candidate in group)
    yield order[:-1]
