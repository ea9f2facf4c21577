"""The oracle against the baselines: a benchmark on the suite `paper-large`."""

from collections.abc import Callable
from statistics import fmean, median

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
    timing_claim,
)
from unseat.report.bench import wording
from unseat.report.bench.charts import curves
from unseat.verify.bench.entries import Entry
from unseat.verify.bench.inference import Estimate
from unseat.verify.bench.runs import Run, run_entry
from unseat.verify.bench.summary import summaries
from unseat.verify.cases.suites import PAPER_PHI, paper_large
from unseat.verify.running.runner import Runner
from unseat.verify.running.solvers import BASELINES, SOLVERS

COMPARED = ("certified", *BASELINES, "bound")
LARGEST = 400
COLUMNS = ("solver", "m", "trial", "status", "lower", "upper", "answer", "seconds", "fault")


def tasks(settings: Settings) -> list[Record]:
    trials, step = (2, 200) if settings.quick else (50, 40)
    sizes = range(step, LARGEST + 1, step)
    return [{"m": m, "trial": n, "seed": settings.seed} for m in sizes for n in range(trials)]


def run(task: Record) -> list[Record]:
    entry = Entry.of("", "borda", paper_large(task["seed"], task["m"], task["trial"]))
    with Runner(TIME_LIMIT, trusting=True) as runner:
        runs = run_entry(runner, COMPARED, entry)
    return [{c: task[c] if c == "trial" else getattr(each, c) for c in COLUMNS} for each in runs]


def _runs(rows: list[Record]) -> list[Run]:
    """Turn stored rows back into runs. Those of the first release have no `fault`."""
    exact = (r for r in rows if r["solver"] == "certified" and r["lower"] == r["upper"])
    k_stars = {(row["m"], row["trial"]): row["lower"] for row in exact if not row.get("fault")}
    return [
        Run(
            instance=f"m = {row['m']}, trial {row['trial']}",
            rule="borda",
            k=200,
            candidates=400,
            claim=SOLVERS[row["solver"]].claim,
            k_star=k_stars.get((row["m"], row["trial"])),
            **{column: value for column, value in row.items() if column in Run._fields},
        ).within(TIME_LIMIT)
        for row in rows
    ]


def _claims(rows: list[Record]) -> list[Claim]:
    last = grouped(rows, "m")[LARGEST]
    seats = means(last, "solver", "answer")
    share = seats["lp-rounding"] / seats["certified"]
    exact = {(r["m"], r["trial"]): r["upper"] for r in rows if r["solver"] == "certified"}
    beaten = sum(row["lower"] > exact[row["m"], row["trial"]] for row in rows)
    return [
        Claim(
            "No baseline displaces more than the oracle, which reaches about 80 at m = 400.",
            f"{beaten} answers exceed the certified one, whose mean is {seats['certified']:.1f} "
            "(test: 70 to 90).",
            not beaten and 70 <= seats["certified"] <= 90,
        ),
        Claim(
            "Greedy displaces fewer than 10 winners at m = 400.",
            f"Its mean is {seats['greedy']:.1f}.",
            seats["greedy"] < 10,
        ),
        Claim(
            "LP rounding levels off at about half of the oracle's displacement.",
            f"At m = 400 it reaches {seats['lp-rounding']:.1f}, or {share:.0%} (test: 35% to 65%).",
            0.35 <= share <= 0.65,
        ),
    ]


def _speed_claims(rows: list[Record]) -> list[Claim]:
    """Each trial, with its mean over the coalitions' sizes, is one repeat."""
    trials = [means(part, "solver", "seconds") for part in grouped(rows, "trial").values()]
    bound, certified = ([times[solver] for times in trials] for solver in ("bound", "certified"))
    greedy, lp = ([t[solver] / t["bound"] for t in trials] for solver in ("greedy", "lp-rounding"))
    return [
        timing_claim(
            "The oracle takes 20 ms at most, and is 10 to 1,000 times faster than greedy.",
            f"The closed form takes {1000 * median(bound):.2f} ms, and is {median(greedy):,.0f} "
            "times faster than greedy (test: at most 20 ms, and at least 10 times). "
            f"Certified takes {1000 * median(certified):.1f} ms.",
            [seconds <= 0.02 and ratio >= 10 for seconds, ratio in zip(bound, greedy, strict=True)],
        ),
        timing_claim(
            "The oracle is about 10,000 times faster than LP rounding.",
            f"The closed form is {median(lp):,.0f} times faster (test: at least 7,500).",
            [ratio >= 7500 for ratio in lp],
        ),
    ]


def _spread(value: Callable[[Run], float]) -> Callable[[list[Run]], Estimate]:
    def mean_and_range(runs: list[Run]) -> Estimate:
        values = list(map(value, runs))
        return Estimate(fmean(values), min(values), max(values))

    return mean_and_range


def section(rows: list[Record], settings: Settings) -> Section:
    runs, by_solver = _runs(rows), grouped(rows, "solver")
    method = (
        f"Borda, 1,000 Mallows voters, x = 400 and k = 200, with {len(grouped(rows, 'trial'))} "
        f"trials for each m (the paper has 50). The paper gives no dispersion; it is {PAPER_PHI} "
        "here. It describes its baselines in a few lines, so these are readings of them, each made "
        f"as strong as the description allows. {settled(by_solver['certified'])} {wording.KEY}"
    )
    lines = {solver: means(part, "m", "answer") for solver, part in by_solver.items()}
    equal = [s for s, line in lines.items() if line == lines["certified"] and s != "bound"]
    caption = "Displacement by each method, with the range of the trials as bands."
    if len(equal) > 1:
        caption += f" These curves coincide: {', '.join(equal)}."
    displacing, size = [run for run in runs if run.solver != "bound"], "added ballots, m"
    seats = curves(
        displacing, lambda r: r.m, _spread(lambda r: r.answer), size, "mean winners forced out"
    )
    times = curves(runs, lambda run: run.m, _spread(lambda run: run.seconds), size, "mean seconds")
    times.axes[0].set_yscale("log")
    pictures = [
        Picture("baselines-answer", seats, caption),
        Picture("baselines-seconds", times, "Time for each method."),
    ]
    table = wording.table(summaries(runs, TIME_LIMIT))
    return Section("Baselines", method, [*_claims(rows), *_speed_claims(rows)], pictures, table)
