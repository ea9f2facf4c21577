import csv
import re
import shutil
from html.parser import HTMLParser

from unseat.experiments import real, reproduction, scaling

from support.paths import ROOT


class Links(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.found += [value for name, value in attributes if name in ("src", "href")]


def test_a_quick_run_and_its_resumption(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(scaling, "installed_memory", lambda: 10**6)  # so x ends at 100,000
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
    render = reproduction.render  # only the SVGs are in the page
    monkeypatch.setattr(
        reproduction, "render", lambda f, kind: render(f, kind) if kind == "svg" else b""
    )
    second = cli("reproduce", "--quick", "--out", out)
    done, total = map(int, re.search(r"resuming: (\d+) of (\d+)", second.err).groups())
    assert total - done == 2
    assert (out / "report.html").read_text() == page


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
