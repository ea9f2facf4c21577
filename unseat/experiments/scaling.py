"""Run time against the number of candidates."""

import time

import numpy as np

from unseat.api.solve import solve
from unseat.experiments.protocol import Claim, Picture, Record, Section, Settings, grouped, means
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


def section(rows: list[Record], settings: Settings) -> Section:
    figure, axes = new_figure("candidates, x", "seconds")
    curves = {m: means(part, "x", "seconds") for m, part in grouped(rows, "m").items()}
    for series, (m, curve) in enumerate(curves.items()):
        axes.loglog(list(curve), list(curve.values()), label=f"m = {m:,}", **style(series))
    legend(figure, columns=3)

    overall = means(rows, "x", "seconds")
    largest = max(overall)
    slope = float(np.log10(overall[largest] / overall[largest // 100])) / 2
    at_top = [curve[largest] for curve in curves.values()]
    ratio, stopped = max(at_top) / min(at_top), f"This run stops at x = {largest:,}."
    claims = [
        Claim(
            "Run time grows about linearly in x, and no faster.",
            f"The log–log slope over the last two decades is {slope:.2f} (test: at most 1.2).",
            slope <= 1.2,
        ),
        Claim(
            "Run time hardly depends on m.",
            f"At x = {largest:,}, the slowest m takes {ratio:.2f} times the fastest (test: 1.5).",
            ratio <= 1.5,
        ),
        Claim(
            "A billion candidates take under 28 seconds.",
            f"The closed form takes {max(at_top):.2f} s." if largest == BILLION else stopped,
            max(at_top) < 28 if largest == BILLION else None,
        ),
    ]
    method = (
        "The closed form on uniform 32-bit scores under Borda, as the mean of "
        f"{len(grouped(rows, 'repeat'))} repeats. The paper gives no k; it is 1,000 here (500 at "
        f"x = 1,000). Sizes that need over half of the memory are left out. {stopped}"
    )
    caption = "Time for the closed form, not counting the drawing of the scores."
    return Section("Run time", method, claims, [Picture("scaling", figure, caption)])
