"""In TASKS the sums are Ann 17, Bo 16.5 and Cy 9.

Without Law they are 8, 14.5 and 6, without Art 12, 9 and 3, and without Gym 14, 9.5 and 9.
"""

import csv
import io
import json
import re
import shlex
from html import unescape

import pytest

TASKS = "Model,Law,Art,Gym\nAnn,9,5,3\nBo,2,7.5,7\nCy,3,6,\n"
SUM = ("--rule", "sum", "--shape", "voters", "--best", "high")


@pytest.fixture
def tasks(write):
    return write("tasks.csv", TASKS)


def places(outcome):
    return {
        entry["candidate"]: (entry["place"], entry["best"]["place"], entry["worst"]["place"])
        for entry in outcome.json["ranks"]
    }


def test_ranks_drops_voters_by_default_and_names_them(cli, tasks):
    outcome = cli("ranks", tasks, *SUM, "-m", 1, "--json")
    assert places(outcome) == {"Ann": (1, 1, 2), "Bo": (2, 1, 2), "Cy": (3, 3, 3)}
    assert outcome.json["ranks"][1]["best"]["removed"] == [
        {"count": 1, "values": [18, 4, 6], "voters": ["Law"]}
    ]
    assert "no confidence interval" in outcome.err
    assert "counts a blank as 0, and the table has 1" in outcome.err
    text = " ".join(cli("ranks", tasks, *SUM, "-m", "40%").out.split())
    assert "A blank counts as 0, and the table has 1." in text
    assert "2 Bo 16.5 1 2 Law 3 Cy 9 3 3" in text
    assert "Law Bo 2 Ann, 1 → 2" in text


def test_the_lowest_total_can_win(cli, write):
    path = write("tasks.csv", TASKS.replace("6,\n", "6,0\n"))
    outcome = cli("ranks", path, *SUM[:-1], "low", "-m", 2, "--csv")
    rows = [
        [row[key] for key in ("candidate", "score", "place", "best", "worst")]
        for row in csv.DictReader(io.StringIO(outcome.out))
    ]
    assert rows == [
        ["Cy", "9", "1", "1", "2"],
        ["Bo", "16.5", "2", "1", "3"],
        ["Ann", "17", "3", "1", "3"],
    ]


@pytest.mark.parametrize("anonymous", [False, True])
def test_the_page_gives_a_command_that_checks_its_proof(cli, tasks, tmp_path, anonymous):
    files = ("--html", "ranks.html", "--plot", "ranks.svg", "--certificate", "ranks.json")
    outcome = cli("ranks", tasks, *SUM, "-m", 1, *files, *(["--anonymous"] if anonymous else []))
    page = (tmp_path / "ranks.html").read_text()
    assert ("Law" in page, "Law" in outcome.out) == (not anonymous, not anonymous)
    assert "Law" not in (tmp_path / "ranks.json").read_text()
    assert ">Cy<" in (tmp_path / "ranks.svg").read_text()
    (command,) = re.findall("<pre>unseat (.*)</pre>", page)
    checked = cli(*shlex.split(unescape(command)))
    assert checked.status == 0
    assert '"Bo" (#1): 2, best 1, worst 2' in checked.out


def test_a_page_with_no_certificate_says_how_to_write_one(cli, tasks, tmp_path):
    flags = ("--rule", "borda", *SUM[2:], "-m", 1, "--action", "change")
    cli("ranks", tasks, *flags, "--html", "ranks.html", "--json")
    commands = re.search("<pre>(.*)</pre>", (tmp_path / "ranks.html").read_text(), re.DOTALL)[1]
    statuses = [cli(*shlex.split(unescape(line))[1:]).status for line in commands.splitlines()]
    assert statuses == [0, 0]
    proof = json.loads((tmp_path / "proof.json").read_text())
    assert (proof["instance"]["action"], proof["instance"]["m"]) == ("change", 1)


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        (("tally", "-k", 1), lambda data: data["scores"] == [17, 16.5, 9]),
        (("solve", "-k", 2, "-m", 2, "--action", "delete"), lambda data: data["k_star"] == 1),
        (("solve", "-k", 2, "-m", 1, "--action", "delete"), lambda data: data["k_star"] == 0),
        (("margin", "-k", 1, "--action", "delete"), lambda data: data["margins"][0]["m"] == 1),
        (
            ("target", "-k", 1, "--seat", "Cy", "--action", "delete"),
            lambda data: data["status"] == "impossible",
        ),
        (
            ("sweep", "-k", 2, "-m", 2, "--action", "delete"),
            lambda data: [row["k_star"] for row in data["sweep"]] == [0, 0, 1],
        ),
        (("audit", "-k", 2), lambda data: [s["delete"]["m"] for s in data["seats"]] == [2, 2, 2]),
    ],
)
def test_each_question_takes_sums(cli, tasks, command, answer):
    outcome = cli(command[0], tasks, *SUM, *command[1:], "--json")
    assert answer(outcome.json), outcome.out
    assert cli(command[0], tasks, *SUM, *command[1:]).status == 0


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (("solve", "-k", 1, "-m", 1), "--action add has no meaning"),
        (("ranks", "-m", 1, "--action", "change"), "--action change has no meaning"),
        (("envelope", "-k", 1, "-m", 1), "an envelope is about added ballots"),
        (
            ("solve", "-k", 1, "-m", 1, "--action", "delete", "--election-out", "e.toc"),
            "no numbers",
        ),
        (("ranks",), "not given: m"),
    ],
)
def test_a_question_with_no_meaning_under_sums_says_why(cli, tasks, command, cause):
    outcome = cli(command[0], tasks, *SUM, *command[1:])
    assert outcome.status == 2
    assert cause in outcome.err.splitlines()[-1]


def test_a_sum_has_no_points_to_test(cli):
    outcome = cli("check-rule", "sum", "--candidates", 4)
    assert outcome.status == 2
    assert "no points by place to test" in outcome.err


@pytest.fixture
def long_table(write):
    rows = [f"Bot{n},{1000 - 3 * n},{(7 * n) % 11},{(5 * n) % 13}" for n in range(250)]
    return write("long.csv", "\n".join(["Model,Law,Art,Gym", *rows]))


def test_long_output_ends_with_its_headline_and_has_every_row(cli, long_table, tasks):
    said = cli("ranks", long_table, *SUM, "-m", 1).out
    before, after = said.split("In short:\n")
    assert after.strip() in before
    assert "--top 10" in before
    assert all(re.search(rf"\bBot{n}\b", before) for n in range(250))
    assert "In short" not in cli("ranks", tasks, *SUM, "-m", 1).out


def test_top_keeps_the_places_of_the_whole_field(cli, long_table, tmp_path):
    whole = cli("ranks", long_table, *SUM, "-m", 1, "--json", "--plot", "all.svg").json["ranks"]
    first = cli("ranks", long_table, *SUM, "-m", 1, "--top", 3, "--json", "--plot", "top.svg")
    assert first.json["ranks"] == [row for row in whole if row["candidate"] in names(first)]
    assert len(names(first)) == 3
    assert max(row["worst"]["place"] for row in first.json["ranks"]) > 3
    pictures = [(tmp_path / name).read_text() for name in ("top.svg", "all.svg")]
    assert [bool(re.search(r"\bBot\d", picture)) for picture in pictures] == [True, False]


def names(outcome):
    return [row["candidate"] for row in outcome.json["ranks"]]


def test_a_certificate_that_windows_saved_as_utf_16_still_checks(cli, tasks, tmp_path):
    cli("ranks", tasks, *SUM, "-m", 1, "--certificate", "proof.json")
    (tmp_path / "wide.json").write_text((tmp_path / "proof.json").read_text(), encoding="utf-16")
    checked = cli("check", "wide.json")
    assert (checked.status, checked.out) == (0, cli("check", "proof.json").out)
