import csv
import re
import shutil
from html.parser import HTMLParser

from unseat.experiments import growth, lattice, real
from unseat.experiments.protocol import Settings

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

    checkpoints = sorted(out.glob("checkpoints/lattice-*"))
    checkpoints[0].unlink()
    checkpoints[1].write_text('{"rows": [')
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
