"""Run time against the number of candidates."""

import time
from math import log10
from statistics import median

import numpy as np

from unseat.api.solve import solve
from unseat.experiments.protocol import (
    Claim,
    Picture,
    Record,
    Section,
    Settings,
    grouped,
    means,
    timing_claim,
)
from unseat.report.render.figure import legend, new_figure, style
from unseat.verify.running.process import installed_memory

ALONE = True
"""Nothing else may run beside these timings."""
SIZES = tuple(10**power for power in range(3, 8))
BILLION = 10**9


def tasks(settings: Settings) -> list[Record]:
    top, repeats = (7, 3) if settings.quick else (9, 20)
    fitting = [10**power for power in range(3, top + 1) if 4 * 10**power <= installed_memory() // 2]
    return [{"x": x, "repeats": repeats, "seed": settings.seed} for x in fitting]


def run(task: Record) -> list[Record]:
    x, rows = task["x"], []
    try:
        scores = np.random.default_rng(task["seed"]).integers(2**31, size=(x,), dtype=np.int32)
    except MemoryError:
        return []
    k = min(1000, x // 2)
    solve(scores, "borda", k, 1, "bound")  # imports and first touches are off the clock
    for repeat in range(task["repeats"]):
        for m in SIZES:
            start = time.perf_counter()
            result = solve(scores, "borda", k, m, "bound", time_limit=600)
            seconds = time.perf_counter() - start
            rows.append(
                {"x": x, "m": m, "repeat": repeat, "bound": result.upper, "seconds": seconds}
            )
    return rows


def _claims(rows: list[Record], largest: int) -> list[Claim]:
    slopes, ratios, slowest = [], [], []
    for repeat in grouped(rows, "repeat").values():
        by_size = means(repeat, "x", "seconds")
        at_top = [row["seconds"] for row in repeat if row["x"] == largest]
        slopes.append(log10(by_size[largest] / by_size[largest // 100]) / 2)
        ratios.append(max(at_top) / min(at_top))
        slowest.append(max(at_top))
    billion = "A billion candidates take under 28 seconds."
    return [
        timing_claim(
            "Run time grows about linearly in x, and no faster.",
            f"The log–log slope over the last two decades is {median(slopes):.2f} "
            "(test: at most 1.2).",
            [slope <= 1.2 for slope in slopes],
        ),
        timing_claim(
            "Run time hardly depends on m.",
            f"At x = {largest:,}, the slowest m takes {median(ratios):.2f} times the fastest "
            "(test: at most 1.5).",
            [ratio <= 1.5 for ratio in ratios],
        ),
        timing_claim(
            billion, f"The closed form takes {median(slowest):.2f} s.", [s < 28 for s in slowest]
        )
        if largest == BILLION
        else Claim(billion, f"This run stops at x = {largest:,}.", None),
    ]


def section(rows: list[Record], settings: Settings) -> Section:
    figure, axes = new_figure("candidates, x", "seconds")
    curves = {m: means(part, "x", "seconds") for m, part in grouped(rows, "m").items()}
    for series, (m, curve) in enumerate(curves.items()):
        axes.loglog(list(curve), list(curve.values()), label=f"m = {m:,}", **style(series))
    legend(figure, columns=3)

    largest = max(row["x"] for row in rows)
    stopped = f"This run stops at x = {largest:,}."
    method = (
        "The closed form on uniform 32-bit scores under Borda, as the mean of "
        f"{len(grouped(rows, 'repeat'))} repeats. The paper gives no k; it is 1,000 here (500 at "
        f"x = 1,000). Sizes that need over half of the memory are left out. {stopped}"
    )
    caption = "Time for the closed form, not counting the drawing of the scores."
    return Section(
        "Run time", method, _claims(rows, largest), [Picture("scaling", figure, caption)]
    )
