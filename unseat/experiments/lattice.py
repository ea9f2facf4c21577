"""Which integer points of the envelope can ballots reach?"""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from unseat.experiments.protocol import Claim, Picture, Record, Section, Settings
from unseat.geometry import passes_lattice_test, prefix_capacities
from unseat.report.render.figure import COLOURS, legend, new_figure, whole_ticks
from unseat.report.render.table import ReportTable

Point = tuple[int, ...]

LADDERS = {
    (6, 5, 4): 4,
    (8, 5, 2): 4,
    (9, 6, 3, 0): 4,
    (1, 1, 0, 0, 0): 4,
    (3, 2, 1, 0): 4,
    (5, 4, 3, 2, 1, 0): 4,
    (6, 5, 4, 3, 2, 1, 0): 3,
    (2, 2, 2, 1, 0, 0, 0): 5,
    (12, 10, 8, 7, 6): 4,
    (25, 18, 15, 12): 4,
}
"""Each ladder, and the most ballots to try."""


def tasks(settings: Settings) -> list[Record]:
    return [
        {"ladder": list(ladder), "m": m}
        for ladder, most in LADDERS.items()
        for m in range(1, (min(most, 3 - len(ladder) // 7) if settings.quick else most) + 1)
    ]


def run(task: Record) -> list[Record]:
    ladder, m = task["ladder"], task["m"]
    inside, reached = set(_envelope_points(ladder, m)), _reachable(ladder, m)
    lattice = {point for point in inside if passes_lattice_test(point, ladder, m)}
    return [
        {
            "ladder": " ".join(map(str, ladder)),
            "m": m,
            "pass_prefix": len(inside),
            "fail_congruence": len(inside - lattice),
            "reachable": len(reached),
            "unreachable": len(lattice - reached),
            "reachable_but_rejected": len(reached - lattice),
        }
    ]


def _envelope_points(ladder: Sequence[int], m: int) -> Iterator[Point]:
    """List the falling integer vectors that pass the prefix inequalities."""
    capacities = prefix_capacities(ladder, m)

    def extend(head: Point) -> Iterator[Point]:
        if len(head) == len(capacities):
            yield head
            return
        least = -((sum(head) - capacities[-1]) // (len(capacities) - len(head)))
        for value in range(least, min((capacities[len(head)] - sum(head), *head[-1:])) + 1):
            yield from extend((*head, value))

    return extend(())


def _reachable(ladder: Sequence[int], m: int) -> set[Point]:
    """Add every permutation to every total so far. Order does not matter, so totals are sorted."""
    orders = np.array(list(set(permutations(ladder))))
    totals: set[Point] = {(0,) * len(ladder)}
    for _ in range(m):
        sums = (np.sort(orders + total)[:, ::-1].tolist() for total in totals)
        totals = {tuple(row) for rows in sums for row in rows}
    return totals


def _picture(name: str, ladder: Point, m: int, remark: str) -> Picture:
    figure, axes = new_figure("first target's total, y₁", "first two totals, y₁ + y₂")
    reached = _reachable(ladder, m)
    kinds: dict[str, list[Point]] = {
        "reachable": [],
        "passes the test, unreachable": [],
        "wrong residue": [],
    }
    for point in _envelope_points(ladder, m):
        kind = 0 if point in reached else 1 if passes_lattice_test(point, ladder, m) else 2
        list(kinds.values())[kind].extend((a, a + b) for a, b, _ in set(permutations(point)))
    top, middle, low = (m * rung for rung in ladder)
    corners = [(top, middle), (top, low), (middle, low), (low, middle), (low, top), (middle, top)]
    axes.fill([a for a, _ in corners], [a + b for a, b in corners], color="#e2f0f9", zorder=1)
    size = min(40.0, 9000 / (top - low) ** 2)
    looks = (("o", COLOURS[0], size), ("x", COLOURS[1], size), (".", COLOURS[7], size / 3))
    for (label, points), (marker, colour, area) in zip(kinds.items(), looks, strict=True):
        if points:
            xs, ys = zip(*sorted(points), strict=True)
            axes.scatter(xs, ys, area, colour, marker=marker, label=label, zorder=2)
    legend(figure)
    whole_ticks(axes.xaxis, axes.yaxis)
    return Picture(name, figure, f"The ladder {ladder} with m = {m}: {remark}.")


def section(rows: list[Record], settings: Settings) -> Section:
    def total(column: str, part: list[Record] = rows) -> int:
        return sum(row[column] for row in part)

    drawn = [row for row in rows if row["ladder"] in ("6 5 4", "8 5 2") and row["m"] == 3]
    regular = [row for row in rows if row["ladder"] not in ("12 10 8 7 6", "25 18 15 12")]
    claims = [
        Claim(
            "Every point that passes the prefix and congruence tests is reachable (Theorem 4).",
            f"On evenly stepped ladders, {total('unreachable', regular):,} such points are not.",
            not total("unreachable", regular),
        ),
        Claim(
            "Every reachable point passes those tests.",
            f"{total('reachable_but_rejected'):,} of {total('reachable'):,} reachable points fail.",
            not total("reachable_but_rejected"),
        ),
        Claim(
            "With m = 3, (6, 5, 4) fills its envelope, and (8, 5, 2) one residue class of it.",
            f"{total('unreachable', drawn)} points are missing; the congruence removes "
            f"{drawn[0]['fail_congruence']} and {drawn[1]['fail_congruence']}.",
            not total("unreachable", drawn)
            and drawn[0]["fail_congruence"] == 0 < drawn[1]["fail_congruence"],
        ),
    ]
    columns = ("m", "pass_prefix", "fail_congruence", "reachable", "unreachable")
    lines = [(row["ladder"], *(f"{row[column]:,}" for column in columns)) for row in rows]
    headers = ("ladder", "m", "pass the prefix test", "wrong residue", "reached", "never reached")
    pictures = [
        _picture("lattice-g1", (6, 5, 4), 3, "the step g is 1"),
        _picture("lattice-g3", (8, 5, 2), 3, "the step g is 3"),
        _picture("lattice-borda-hole", (2, 1, 0), 1, "one Borda ballot"),
        _picture("lattice-holes", (25, 18, 15), 2, "Formula 1's top three, where g is 1"),
    ]
    method = (
        "The totals that m ballots can give to a ladder's targets, by enumeration. The table "
        "counts each set of totals once, whatever its order. Points that pass the prefix test have "
        "the wrong residue, are reached, or pass both tests and are never reached."
    )
    return Section(
        "The lattice", method, claims, pictures, ReportTable(headers, lines, range(1, 6))
    )
