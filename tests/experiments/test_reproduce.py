import csv
import re
import shutil
from html.parser import HTMLParser

import pytest

from unseat.experiments import exactness, growth, heuristics, lattice, real, scaling
from unseat.experiments.protocol import Settings, timing_claim

from support.paths import ROOT


class Links(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.found += [value for name, value in attributes if name in ("src", "href")]


def test_a_quick_run_and_its_resumption(cli, tmp_path):
    out = tmp_path / "report"
    shutil.copytree(ROOT / "tests/data/version-1/checkpoints", out / "checkpoints")
    first = cli("reproduce", "--quick", "--out", out, "--json")
    verdicts = {claim["paper"]: claim["reproduced"] for claim in first.json["claims"]}
    page = (out / "report.html").read_text()
    assert first.status == 0
    assert "resuming: 4 of" in first.err  # what the first release left
    assert re.search(r"certified</td><td[^>]*>4</td><td[^>]*>100.0%", page)
    assert re.search(r"largest-fit</td><td[^>]*>1</td>", page)
    assert verdicts["Every reachable point passes those tests."] is True
    assert [v for paper, v in verdicts.items() if "Theorem 4" in paper] == [False]
    assert verdicts[real.SUBLINEAR] is None
    assert "were left out: no --data folder was given" in page
    assert all(link.startswith("data:") for link in Links(page).found)
    svgs, pdfs = ({f.stem for f in out.glob(f"figures/*.{kind}")} for kind in ("svg", "pdf"))
    assert svgs == pdfs
    assert len(svgs) == page.count("<img") == 9
    with (out / "exactness.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["truth"] and row["certified"]]
    assert len(rows) > 350
    assert all(row["truth"] == row["certified"] for row in rows)

    timed = [v for paper, v in verdicts.items() if re.search("faster|Run time|seconds", paper)]
    assert timed == [None] * 5

    shutil.rmtree(out / "checkpoints")
    lines = (out / "checkpoints.jsonl").read_text().splitlines()
    lost, cut = [line for line in lines if '"ladder"' in line][:2]
    kept = [line for line in lines if line not in (lost, cut)]
    (out / "checkpoints.jsonl").write_text("\n".join([*kept, cut[:-9]]))
    second = cli("reproduce", "--quick", "--out", out)
    done, total = map(int, re.search(r"resuming: (\d+) of (\d+)", second.err).groups())
    assert total - done == 2
    assert (out / "report.html").read_text() == page


def test_verdicts_follow_the_rows():
    def verdicts(curve):
        sizes = range(0, 401, 100)
        cells = [(phi, m, curve(phi, m)) for phi in growth.PHIS for m in sizes]
        rows = [{"phi": p, "trial": 0, "m": m, "lower": v, "upper": v} for p, m, v in cells]
        return [claim.reproduced for claim in growth.section(rows, Settings()).claims]

    assert verdicts(lambda phi, m: min(m / 4 + (phi > 0.97) * phi**200 * 2 * m, 250)) == [True] * 4
    assert verdicts(lambda phi, m: (2 - phi) * 100 * (m == 400)) == [False] * 4


@pytest.mark.parametrize(
    ("passed", "failed", "verdict"),
    [(9, 0, None), (0, 9, None), (9, 1, True), (1, 9, False), (44, 6, None), (3, 17, None)],
)
def test_a_verdict_on_time_needs_nine_in_ten_of_enough_repeats(passed, failed, verdict):
    assert timing_claim("", "", [True] * passed + [False] * failed).reproduced is verdict


@pytest.mark.parametrize(("factor", "verdict"), [(3163, False), (7500, None), (10_000, True)])
def test_ten_thousand_times_faster_means_about_that(factor, verdict):
    seconds = {"bound": 0.001, "certified": 0.002, "greedy": 0.05}
    rows = [
        {"trial": trial, "solver": solver, "seconds": time}
        for trial in range(10)
        for solver, time in (
            seconds | {"lp-rounding": factor * (0.955 + trial / 100) / 1000}
        ).items()
    ]
    greedy, lp = heuristics._speed_claims(rows)
    assert (greedy.reproduced, lp.reproduced) == (True, verdict)
    assert greedy.measured.startswith("The closed form takes 1.00 ms, and is 50 times faster")
    assert f"is {factor:,} times faster" in lp.measured


@pytest.mark.parametrize(("power", "by_m", "verdict"), [(1, 1.4, True), (1.5, 1.6, False)])
def test_the_verdicts_on_run_time(power, by_m, verdict):
    rows = [
        {"x": x, "repeat": repeat, "seconds": (x / 10**8) ** power * slower}
        for x in (10**7, 10**8, 10**9)
        for repeat in range(10)
        for slower in (1, by_m)
    ]
    claims = scaling._claims(rows, 10**9)
    assert [claim.reproduced for claim in claims] == [verdict] * 3
    assert f"is {power:.2f} (" in claims[0].measured
    assert f"takes {by_m:.2f} times" in claims[1].measured


@pytest.mark.parametrize(
    ("irish", "verdicts"), [(lambda p: min(p, 6), [True, True, False]), (int, [False] * 3)]
)
def test_the_verdicts_on_real_elections(irish, verdicts):
    rows = [
        {"dataset": name, "file": name, "voters": 5000, "percent": p, "lower": k, "upper": k + 1}
        for p in range(21)
        for name, k in (("Irish", irish(p)), ("SUSHI", min(p, 12)))
    ]
    section = real.section(rows, Settings())
    assert [claim.reproduced for claim in section.claims] == verdicts
    assert "SUSHI 10.00 and 12.00" in section.claims[0].measured
    assert section.claims[2].measured == "The folder has 1, of 5,000 to 5,000 voters."
    assert section.method.endswith("42 of 42 answers timed out, and count at their lower bound.")


@pytest.mark.parametrize(
    ("answers", "verdict"), [((80, 9, 40), True), ((91, 10, 60), False), ((70, 71, 24), False)]
)
def test_the_verdicts_on_the_baselines(answers, verdict):
    rows = [
        {"m": 400, "trial": 0, "solver": solver, "answer": seats, "lower": seats, "upper": seats}
        for solver, seats in zip(("certified", "greedy", "lp-rounding"), answers, strict=True)
    ]
    assert [claim.reproduced for claim in heuristics._claims(rows)] == [verdict] * 3


def test_wrong_answers_are_counted_out_of_those_given():
    cases = [("paper", 2, 1, 2), ("paper", 2, None, 2), ("edges", 1, 1, 2), ("edges", None, 1, 2)]
    rows = [
        {"set": name, "group": "g", "truth": truth, "published": p, "bound": b, "certified": truth}
        for name, truth, p, b in cases
    ]
    section = exactness.section(rows, Settings())
    assert section.table.rows[::2] == [
        ("The paper's protocol", "1 of 1 (100.0%)", "0 of 2 (0.0%)", "0 of 2 (0.0%)"),
        ("The edge generators", "0 of 1 (0.0%)", "1 of 1 (100.0%)", "0 of 1 (0.0%)"),
    ]
    assert [claim.reproduced for claim in section.claims] == [False, False]
    assert section.method.endswith("are left out: 1.")


def test_lattice_counts():
    (row,) = lattice.run({"ladder": [4, 2, 0], "m": 1})
    # 420, 411, 330, 321 and 222 pass the prefix test; 420 and 222 are even; ballots give 420.
    assert list(row.values())[2:] == [5, 3, 1, 1, 0]


def test_real_elections_are_found_once_each(data):
    tasks = real.tasks(Settings(data=data))
    assert [task["dataset"] for task in tasks] == ["Irish"] * 3 + ["Glasgow"] * 21
    assert real.run(tasks[2])[20] | {"m": 12_816, "k": 7} == real.run(tasks[2])[20]


def test_a_campaign_page(cli, tmp_path):
    cli(
        "fuzz",
        "--solver",
        f"{ROOT}/tests/support/plugins.py:says_text",
        "--cases",
        5,
        "--html",
        "f.html",
    )
    assert "&#x27;2&#x27; is not an integer" in (tmp_path / "f.html").read_text()
