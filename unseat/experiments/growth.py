"""k* against the coalition's size, on Mallows elections."""

import numpy as np

from unseat.api.sweep import sweep
from unseat.experiments.protocol import (
    TIME_LIMIT,
    Claim,
    Picture,
    Record,
    Section,
    Settings,
    grouped,
    means,
    settled,
)
from unseat.report.answers.charts import ADDED, FORCED_OUT
from unseat.report.render.figure import legend, new_figure, style
from unseat.verify.cases.suites import mallows_election

PHIS = (0.01, 0.05, 0.2, 0.6, 0.95, 0.97, 0.98, 0.99, 1.0)
CANDIDATES = 500
LARGEST = 400


def tasks(settings: Settings) -> list[Record]:
    trials, steps = (2, 8) if settings.quick else (50, 20)
    shared = {"steps": steps, "seed": settings.seed}
    return [{"phi": phi, "trial": trial, **shared} for phi in PHIS for trial in range(trials)]


def run(task: Record) -> list[Record]:
    instance = mallows_election(CANDIDATES, task["phi"], LARGEST, task["seed"], task["trial"])
    return [
        {"phi": task["phi"], "trial": task["trial"], "m": m, "lower": r.lower, "upper": r.upper}
        for m, r in sweep(instance, steps=task["steps"], time_limit=TIME_LIMIT).items()
    ]


def section(rows: list[Record], settings: Settings) -> Section:
    curves = {phi: means(part, "m", "lower") for phi, part in grouped(rows, "phi").items()}
    figure, axes = new_figure(ADDED, f"mean {FORCED_OUT}")
    for series, (phi, curve) in enumerate(reversed(curves.items())):
        axes.plot(list(curve), list(curve.values()), label=f"φ = {phi:g}", **style(series))
    legend(figure, columns=3)

    sizes, cap = list(curves[1.0]), CANDIDATES // 2
    low = np.array([list(curve.values()) for phi, curve in curves.items() if phi <= 0.97])
    spread = float(np.ptp(low, axis=0).max())
    fit = min(float(np.corrcoef(sizes, curve)[0, 1]) ** 2 for curve in low)
    ends = [curves[phi][LARGEST] for phi in (0.97, 0.98, 0.99)]
    full = next((m for m, mean in curves[1.0].items() if mean >= 0.99 * cap), None)
    claims = [
        Claim(
            "The Mallows curves for φ ≤ 0.97 cannot be told apart.",
            f"They differ by at most {spread:.1f} seats (test: 2% of the {cap}).",
            spread <= 0.02 * cap,
        ),
        Claim(
            "Those curves grow about linearly in m.",
            f"The worst straight-line fit has R² = {fit:.4f} (test: 0.98).",
            fit >= 0.98,
        ),
        Claim(
            "The curves shift up at φ = 0.98 and 0.99, without reaching the cap.",
            "At m = 400, mean k* is {:.1f}, {:.1f} and {:.1f} for φ = 0.97, 0.98 and 0.99.".format(
                *ends
            ),
            ends[0] < ends[1] < ends[2] < cap,
        ),
        Claim(
            "At φ = 1 the coalition quickly reaches the cap of 250.",
            f"It reaches 99% of it by m = {full} (test: 200)." if full else "It never does.",
            full is not None and full <= LARGEST // 2,
        ),
    ]
    method = (
        f"Borda, 1,000 Mallows voters, x = {CANDIDATES} and k = {cap}, with "
        f"{len(grouped(rows, 'trial'))} trials for each dispersion φ (the paper has 50). "
        f"{settled(rows)}"
    )
    caption = "Mean k* for the nine dispersions. Curves for low φ lie on top of one another."
    return Section("Coalition size: Mallows", method, claims, [Picture("growth", figure, caption)])
