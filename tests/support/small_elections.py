"""Small elections, worked out by brute force that shares nothing with the package.

Ballots are strict rankings of one-letter names. Those left off get the last place's points.
"""

import re
from collections import Counter
from functools import cache
from html import unescape
from itertools import combinations, permutations
from random import Random
from typing import NamedTuple

import numpy as np

NAMES = "WXYZ"
MOST_ADDED = 12


def worth(ranking, points):
    return tuple(points[ranking.index(c)] if c in ranking else points[-1] for c in NAMES)


@cache
def cast(points, size, short):
    """Every vector of points that `size` ballots can hand out."""
    if not size:
        return np.zeros((1, len(NAMES)), dtype=np.int16)
    lengths = range(len(NAMES) + 1) if short else [len(NAMES)]
    one = {worth(ranking, points) for n in lengths for ranking in permutations(NAMES, n)}
    sums = cast(points, size - 1, short)[:, None] + np.array(list(one), dtype=np.int16)
    return np.unique(sums.view(np.int64)).view(np.int16).reshape(-1, len(NAMES))


class Small(NamedTuple):
    ballots: tuple[str, ...]
    points: tuple[int, ...]
    k: int

    @property
    def rule(self):
        return ",".join(map(str, self.points))

    @property
    def short(self):
        return any(len(ballot) < len(NAMES) - 1 for ballot in self.ballots)

    @property
    def election(self):
        """Voter n is called vn."""
        from unseat import Election

        orders = [(1, tuple((NAMES.index(c),) for c in ballot)) for ballot in self.ballots]
        voters = [f"v{n}" for n in range(len(orders))]
        return Election(tuple(NAMES), orders, voter_names=voters)

    def totals(self, removed=(), added=()):
        left = Counter(self.ballots)
        left.subtract(removed)
        assert min(left.values()) >= 0
        vectors = [worth(ballot, self.points) for ballot in [*left.elements(), *added]]
        return {c: sum(vector[n] for vector in vectors) for n, c in enumerate(NAMES)}

    @property
    def order(self):
        return sorted(NAMES, key=self.totals().get, reverse=True)

    @property
    def winners(self):
        return self.order[: self.k]

    def margin(self, action, goal, short=False):
        """The fewest ballots after which `goal` holds, or None. It takes totals or arrays."""
        for size in range(MOST_ADDED if action == "add" else len(self.ballots) + 1):
            gains = cast(self.points, 0 if action == "delete" else size, short)
            for removed in set(combinations(self.ballots, 0 if action == "add" else size)):
                finals = gains + list(self.totals(removed).values())
                if goal(dict(zip(NAMES, finals.T, strict=True))).any():
                    return size
        assert action != "add"
        return None

    def moves(self, who):
        """The goal that `who` crosses the line, however a tie is broken."""
        if who in self.winners:
            return lambda totals: sum(t > totals[who] for t in totals.values()) >= self.k
        return lambda totals: sum(t >= totals[who] for t in totals.values()) <= self.k

    def level(self, level, ties_win=False):
        """The goal that `level` outsiders are seated."""
        losing_ties = self.order if ties_win else self.order[::-1]

        def reached(totals):
            keys = {c: 4 * totals[c] + losing_ties.index(c) for c in NAMES}
            ahead = [sum(key > keys[c] for key in keys.values()) for c in self.order[self.k :]]
            return sum(count < self.k for count in ahead) >= level

        return reached


def draw(seed):
    """Draw five to seven voters who mostly agree, so that margins above 1 are common."""
    rng = Random(seed)
    usual, ballots = rng.sample(NAMES, len(NAMES)), []
    for _ in range(rng.randint(5, 7)):
        ranking = sorted(usual, key=lambda c: usual.index(c) + rng.uniform(0, 3.5))
        ballots.append("".join(ranking[: rng.choice((4, 4, 2)) if seed % 3 == 0 else 4]))
    return Small(tuple(ballots), rng.choice([(3, 2, 1, 0), (2, 1, 0, 0)]), rng.choice((1, 2, 2, 3)))


def letters(text):
    """Return the candidates whom a text names, in its order."""
    return re.findall(rf"\b[{NAMES}]\b", text)


def figure(cell):
    return None if cell == "impossible" else int(cell)


def tables(page):
    """Read each table of a page into a list of dicts, by header."""

    def cells(row):
        return [unescape(cell) for cell in re.findall(r"<t[dh](?: [^>]*)?>(.*?)</t[dh]>", row)]

    found = []
    for table in re.findall(r"<table.*?</table>", page, re.DOTALL):
        headers, *rows = map(cells, re.findall(r"<tr.*?</tr>", table))
        found.append([dict(zip(headers, row, strict=True)) for row in rows])
    return found


def table_with(page, *headers):
    """Join the rows of a page's tables that have all these headers."""
    return [row for table in tables(page) for row in table if set(headers) <= set(row)]
