"""How often is each method wrong, on the paper's instances and on the harness's?"""

from random import Random

from unseat.experiments.protocol import Claim, Record, Section, Settings, grouped
from unseat.report.render.table import ReportTable
from unseat.verify.cases.added_ballots import PAPER_RULES
from unseat.verify.cases.generators import Case, draw_case
from unseat.verify.cases.ingredients import Scope
from unseat.verify.running import solvers

METHODS = {"published": "printed algorithm", "bound": "bound", "certified": "certified"}
BATCH = 20


def tasks(settings: Settings) -> list[Record]:
    cases, seconds = (200, 0.5) if settings.quick else (1200, 5.0)
    shared = {"seconds": seconds, "seed": settings.seed}
    starts = range(0, cases, BATCH)
    return [{"set": name, "start": n, **shared} for name in ("paper", "edges") for n in starts]


def run(task: Record) -> list[Record]:
    rows = []
    for number in range(task["start"], task["start"] + BATCH):
        rng = Random(f"{task['seed']}/{task['set']}/{number}")
        if task["set"] == "paper":
            group = PAPER_RULES[number % len(PAPER_RULES)]
            case = draw_case(rng, Scope((group,)), "uniform")
        else:
            case = draw_case(rng, Scope(), variants=False)
            group = case.generator
        instance, (truth, source) = case.instance, _truth(case, task["seconds"])
        row = {"set": task["set"], "case": number, "group": group, "x": instance.x, "k": instance.k}
        row |= {"m": instance.m, "truth": truth, "truth_from": source}
        for solver in METHODS:
            result = solvers.run(solver, instance, task["seconds"])
            row[solver] = result.upper if result.status == "ok" else None
        rows.append(row)
    return rows


def _truth(case: Case, seconds: float) -> tuple[int | None, str]:
    """Take k* from anything but the methods under test."""
    if case.known is not None:
        return case.known, "planted"
    for solver in ("enumerate", "cpsat"):
        if (k_star := solvers.run(solver, case.instance, seconds).k_star) is not None:
            return k_star, solver
    return None, ""


def _errors(rows: list[Record], solver: str) -> tuple[int, str]:
    answered = [row for row in rows if None not in (row["truth"], row[solver])]
    wrong = sum(row[solver] != row["truth"] for row in answered)
    return wrong, f"{wrong:,} of {len(answered):,} ({wrong / max(len(answered), 1):.1%})"


def section(rows: list[Record], settings: Settings) -> Section:
    sets, lines = grouped(rows, "set"), []
    for name, label in (("paper", "The paper's protocol"), ("edges", "The edge generators")):
        parts = sorted(grouped(sets[name], "group").items())
        for title, part in [(label, sets[name]), *((f"– {group}", p) for group, p in parts)]:
            lines.append((title, *(_errors(part, solver)[1] for solver in METHODS)))
    claims = [
        Claim(
            "The algorithm matches brute force on all of 1,200 small random elections.",
            f"As printed, it is wrong on {_errors(sets['paper'], 'published')[1]}.",
            not _errors(sets["paper"], "published")[0],
        ),
        Claim(
            "The prefix-and-congruence test gives k* exactly.",
            f"With the printed bugs fixed, it is wrong on {_errors(sets['paper'], 'bound')[1]} "
            f"of the paper's instances and {_errors(sets['edges'], 'bound')[1]} of the edge cases.",
            not _errors(rows, "bound")[0],
        ),
    ]
    unknown = sum(row["truth"] is None for row in rows)
    method = (
        "Wrong answers, out of those given. The paper's protocol is x ≤ 7 and m ≤ 2 under five "
        "rules; it does not say how scores were drawn, so they come from 1 to 10 impartial voters. "
        "The truth is a planted answer, enumeration or the CP-SAT reference. "
        f"Cases that none of those could settle are left out: {unknown:,}."
    )
    table = ReportTable(("instances", *METHODS.values()), lines, numeric=(1, 2, 3))
    return Section("Exactness", method, claims, table=table)
