"""The cutoff envelopes of one election."""

from unseat.api.envelope import envelope
from unseat.election.result import Level
from unseat.experiments.protocol import (
    TIME_LIMIT,
    Claim,
    Picture,
    Record,
    Section,
    Settings,
)
from unseat.report.answers import charts
from unseat.report.render.text import counted
from unseat.verify.cases.suites import mallows_election


def tasks(settings: Settings) -> list[Record]:
    return [{"seed": settings.seed}]


def run(task: Record) -> list[Record]:
    instance = mallows_election(100, 1.0, 20, task["seed"])
    exact, closed = (
        envelope(instance, solver=s, time_limit=TIME_LIMIT) for s in ("certified", "bound")
    )
    return [
        row.to_dict() | {"closed_form_b_min": bound.b_min, "closed_form_b_max": bound.b_max}
        for row, bound in zip(exact, closed, strict=True)
    ]


def section(rows: list[Record], settings: Settings) -> Section:
    levels = [Level(*(row[column] for column in Level._fields)) for row in rows]
    k_star = sum(level.feasible is True for level in levels)
    overlap = [row["level"] for row in rows if row["closed_form_b_min"] <= row["closed_form_b_max"]]
    ends = [(row, end) for row in rows for end in ("b_min", "b_max")]
    met = sum(row[f"{end}_exact"] and row[end] == row[f"closed_form_{end}"] for row, end in ends)
    claim = Claim(
        "The levels where the envelopes overlap are contiguous, and end at k*.",
        f"They overlap at {counted(len(overlap), 'level')}, up to {max(overlap, default=0)}; "
        f"k* is {k_star}. "
        f"Ballots attain {met} of the {len(ends)} closed-form cutoffs.",
        overlap == list(range(1, k_star + 1)),
    )
    method = (
        "Borda, 1,000 voters, x = 100, k = 50 and m = 20. The paper gives no dispersion for this "
        "figure; these voters are impartial (φ = 1)."
    )
    caption = "A level is feasible where B_min is at most B_max."
    picture = Picture("envelope", charts.envelope(levels), caption)
    return Section("The envelopes", method, [claim], [picture])
