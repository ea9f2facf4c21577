"""k* against the coalition's size, on PrefLib's real elections."""

from hashlib import sha256
from pathlib import Path

from unseat.api.inputs import read
from unseat.api.solve import solve
from unseat.election.errors import InputError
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
from unseat.report.answers.charts import FORCED_OUT
from unseat.report.render.figure import legend, new_figure, style

DATASETS = {"Irish": "00001-*.soi", "Glasgow": "00008-*.soi", "SUSHI": "00014-*.soi"}
TITLE = "Coalition size: real elections"
SUBLINEAR = "On real elections, k* grows more slowly than linearly in m."


def tasks(settings: Settings) -> list[Record]:
    if settings.data is None:
        return []
    if not settings.data.is_dir():
        raise InputError(f"--data {settings.data} is not a folder")
    found = []
    for dataset, pattern in DATASETS.items():
        copies = sorted(settings.data.rglob(pattern), key=lambda path: -len(str(path)))
        for _, path in sorted({path.name: path for path in copies if path.is_file()}.items()):
            digest = sha256(path.read_bytes()).hexdigest()
            found.append({"dataset": dataset, "path": str(path.resolve()), "sha256": digest})
    return found


def run(task: Record) -> list[Record]:
    election = read(task["path"])
    scores, voters, k = election.tally("borda"), election.voters or 0, min(10, election.x // 2)
    facts = {"dataset": task["dataset"], "file": Path(task["path"]).name, "voters": voters}
    rows = []
    for percent in range(21):
        m = voters * percent // 100
        result = solve(scores, "borda", k, m, time_limit=TIME_LIMIT)
        asked = {"x": election.x, "k": k, "percent": percent, "m": m}
        rows.append(facts | asked | {"lower": result.lower, "upper": result.upper})
    return rows


def section(rows: list[Record], settings: Settings) -> Section:
    if not rows:
        why = "no --data folder was given" if settings.data is None else "--data holds none of them"
        method = f"The real elections ({', '.join(DATASETS.values())}) were left out: {why}."
        return Section(TITLE, method, [Claim(SUBLINEAR, f"Left out: {why}.", None)])
    figure, axes = new_figure("added ballots, as % of the voters", f"mean {FORCED_OUT}")
    datasets, growth, sublinear = grouped(rows, "dataset"), [], True
    for series, (dataset, part) in enumerate(datasets.items()):
        curve, files = means(part, "percent", "lower"), len(grouped(part, "file"))
        axes.plot(list(curve), list(curve.values()), label=f"{dataset} ({files})", **style(series))
        growth.append(f"{dataset} {curve[10]:.2f} and {curve[20]:.2f}")
        sublinear &= curve[20] < 2 * curve[10]
    axes.set_xticks(range(0, 21, 5))
    legend(figure, columns=3)
    measured = f"Mean k* at 10% and 20%: {'; '.join(growth)} (test: less than double, for each)."
    claims = [Claim(SUBLINEAR, measured, sublinear), _sushi(datasets)]
    if irish := datasets.get("Irish"):
        files, voters = len(grouped(irish, "file")), [row["voters"] for row in irish]
        claims.append(
            Claim(
                "The Irish data are 33 elections of about 3,000 to 15,000 voters.",
                f"The folder has {files}, of {min(voters):,} to {max(voters):,} voters "
                "(test: 33, of 2,000 to 16,000).",
                files == 33 and min(voters) >= 2000 and max(voters) <= 16_000,
            )
        )
    method = (
        "Borda with unranked candidates scored low, and k = min(10, x / 2). The data are from "
        f"PrefLib (Mattei and Walsh 2013; Irish and Glasgow elections: O'Neill). {settled(rows)}"
    )
    caption = "Mean k* in each dataset, with its number of elections."
    return Section(TITLE, method, claims, [Picture("real", figure, caption)])


def _sushi(datasets: dict[str, list[Record]]) -> Claim:
    paper = "SUSHI shows the largest displacement of the real datasets."
    if "SUSHI" not in datasets or len(datasets) < 2:
        return Claim(paper, "Left out: --data does not hold SUSHI and another set.", None)
    ends = {name: means(part, "percent", "lower")[20] for name, part in datasets.items()}
    measured = ", ".join(f"{name} {mean:.2f}" for name, mean in ends.items())
    return Claim(paper, f"Mean k* at 20%: {measured}.", max(ends.values()) == ends["SUSHI"])
