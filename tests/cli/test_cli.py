import csv
import io
import json
import subprocess
import sys

import numpy as np
import pytest

import unseat
from unseat.cli import COMMANDS

from support.definition import EUROVISION
from support.paths import ROOT

VOTES = "1st,2nd,3rd\n" + "Ash,Elm,Oak\n" * 4 + "Elm,Ash,Yew\n" * 3 + "Oak,Yew,\n" * 3
NASTY = [
    "=SUM(A1)",
    "[bold]x[/]",
    "\x1b[2Jwipe",
    "<script>alert(1)</script>",
    "$\\frac$",
    "a\ud800",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(command, cli):
    run = cli(command, "--help")
    assert run.status == 0
    assert f"Example: unseat {command}" in run.out


def test_solve_then_check(cli, tmp_path):
    solved = cli("solve", EUROVISION, "--certificate", "proof.json", "--json")
    stored = json.loads((tmp_path / "proof.json").read_text())
    assert (solved.status, solved.json["k_star"]) == (0, 4)
    assert solved.json.items() <= stored.items()
    assert cli("check", "proof.json", "--json").json["valid"] is True
    assert cli("solve", "proof.json", "--json").json["k_star"] == 4
    (tmp_path / "proof.json").write_text(json.dumps(stored | {"upper": 5}))
    rejected = cli("check", "proof.json")
    assert (rejected.status, rejected.out[:7]) == (1, "INVALID")


def test_meath(cli, data):
    question = [data / "preflib/00001-00000003.soi", "--rule", "borda", "-k", 5, "-m", "20%"]
    compared = cli("compare", *question, "--json")
    assert (compared.status, compared.json["k_star"]) == (0, 3)
    statuses = {result["solver"]: result["status"] for result in compared.json["results"]}
    assert statuses.pop("enumerate") == "too-large"
    assert set(statuses.values()) == {"ok"}
    assert "force out 3 of the 5 winners" in cli("solve", *question, "--certificate", "c.json").out
    assert "Upper bound: checked" in cli("check", "c.json").out


def test_every_preflib_election_is_settled(data):
    paths = [path for path in data.rglob("*") if path.suffix in (".soc", ".soi", ".toc", ".toi")]
    assert len(paths) >= 40
    for path in paths:
        election = unseat.read(path)
        scores, k = election.tally("borda"), min(10, election.x // 2)
        for percent in range(1, 21):
            m = election.voters * percent // 100
            assert unseat.solve(scores, "borda", k, m).k_star is not None, (path, m)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve absent.soi", "absent.soi"),
        ("solve votes.csv -k 1 -m 1", "the rule (--rule)"),
        ("solve votes.csv --rule borda -k 4 -m 1", "k must be a whole number from 1 to 3"),
        ("solve votes.csv --rule borda -k 1 -m -2", "m must be 0 or more"),
        ("solve votes.csv --rule borda -k 1 -m lots", "'lots'"),
        ("solve votes.csv --rule 1,2 -k 1 -m 1", "points must not rise"),
        ("solve votes.csv --rule borda -k two", "-k"),
        ("solve votes.csv --rule borda -k 1 -m 1 --weights 2,2", "blocs have 2 members"),
        ("solve votes.csv --rule borda -k 1 --weights 2,0", "weight must be above 0"),
        ("solve votes.csv --rule borda -k 1 --bloc many", "COUNT[xWEIGHT][:RULE]"),
        ("solve votes.csv --rule borda -k 1 -m 1 --certificate votes.csv", "already uses"),
        ("solve votes.csv --rule borda -k 1 -m 1 --certificate no/c.json", "does not exist"),
        ("solve votes.csv --rule borda -k 1 -m 1 --solver bound --certificate c", "no ballots"),
        ("solve votes.csv --rule borda -k 1 -m 1 --solver none.py:f", "none.py does not exist"),
        ("solve votes.csv --rule borda -k 1 -m 1 --solver broken.py:f", "SyntaxError"),
        ("solve votes.csv --rule borda -k 1 -m 1 --time-limit 0", "seconds above 0"),
        ("solve nan.json", "scores[1]"),
        ("sweep votes.csv --rule borda -k 1 --plot curve.gif", ".svg, .pdf or .png"),
        ("margin votes.csv --rule borda -k 1 --level 2", "level must be from 1 to"),
        ("margin votes.csv --rule borda -k 1 --json --csv", "choose one"),
        ("check votes.csv", "not valid JSON"),
        ("check nan.json", "NaN is no number"),
        ("check plain.json", "not a certificate"),
        ("replay nan.json", "not a finding"),
        ("replay .", "holds no findings"),
        ("fuzz --cases 0", "cases must be 1 or more"),
        ("fuzz --rule nonsense", "unknown rule"),
        ("fuzz --solver json:nothing", "no function 'nothing'"),
        ("fuzz --out votes.csv", "cannot make the folder"),
        ("check-rule borda --candidates 1", "candidates must be 2 or more"),
        ("reproduce --out r --data nowhere", "not a folder"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(words, message, cli, write):
    votes = write("votes.csv", VOTES)
    write("plain.json", {"scores": [1, 0]})
    write("nan.json", '{"scores": [1, NaN], "points": [1, 0], "k": 1, "m": 1}')
    write("broken.py", "def f(:")
    run = cli(*words.split())
    errors = [line for line in run.err.splitlines() if line.startswith("unseat: error: ")]
    assert (run.status, run.out, errors) == (2, "", run.err.splitlines()[-1:])
    assert message in errors[0]
    assert votes.read_text() == VOTES


def test_tally_keeps_fractions_exact(cli, write):
    votes = write("votes.csv", VOTES)
    said = cli("tally", votes, "--rule", "borda", "--ties", "average", "--json").json
    assert set(said.pop("digests")) == {"totals", "ballots"}
    assert said == {
        "candidates": ["Ash", "Elm", "Oak", "Yew"],
        "scores": [19.5, 18.5, 13, 9],
        "voters": 10,
    }
    assert cli("tally", votes, "--rule", "dowdall", "--json").json["scores"][2] == "61/12"


def test_tally_takes_the_flags_of_solve(cli):
    run = cli("tally", EUROVISION, "-k", 3, "-m", 2, "--json")
    assert (run.json["scores"][0], "ignored -m" in run.err) == (387, True)


@pytest.mark.parametrize("coalition", [("-m", "50%"), ("--weights", "3,2"), ("--bloc", "1x5")])
def test_the_manipulated_election_reads_back(coalition, cli, write):
    from preflibtools.instances import OrdinalInstance

    question = [write("votes.csv", VOTES), "--rule", "borda", "-k", 2, *coalition]
    outputs = ["--ballots-out", "added.soc", "--election-out", "all.soi", "--certificate", "c.json"]
    assert cli("solve", *question, *outputs).status == 0
    assert [OrdinalInstance(name).num_voters for name in ("added.soc", "all.soi")] == [5, 15]
    with open("c.json") as certificate:
        final = json.load(certificate)["final_scores"]
    assert cli("tally", "all.soi", "--rule", "borda", "--json").json["scores"] == final


def test_an_npy_file_is_mapped(cli, tmp_path):
    np.save(tmp_path / "scores.npy", np.arange(50_000, dtype=np.uint16))
    run = cli("solve", "scores.npy", "--rule", "plurality", "-k", 100, "-m", 30)
    assert "force out 4 of the 100 winners" in run.out
    assert isinstance(unseat.read("scores.npy").scores.array.base, np.memmap)


@pytest.mark.parametrize(
    ("words", "key", "column", "values"),
    [
        (["margin", "--level", 1, "--level", 2], "margins", "m", [1, 3]),
        (["sweep", "--steps", 2], "sweep", "k_star", [0, 3, 4]),
        (["envelope", "-k", 1], "levels", "b_max", [290]),
    ],
)
def test_questions_as_json_csv_and_plots(words, key, column, values, cli, tmp_path):
    command = [words[0], EUROVISION, *words[1:]]
    assert [row[column] for row in cli(*command, "--json").json[key]] == values
    rows = csv.DictReader(io.StringIO(cli(*command, "--csv", "--plot", "curve.svg").out))
    assert [int(row[column]) for row in rows] == values
    assert b"<svg" in (tmp_path / "curve.svg").read_bytes()


def test_target_as_json_and_csv(cli):
    command = ["target", EUROVISION, "--seat", "russia", "--remove", "Armenia", "--strong"]
    assert cli(*command, "--json").json["m"] == 1
    assert cli(*command, "--csv").out == "m,lower,upper,status\n1,1,1,ok\n"


def test_names_stay_text(cli, write, tmp_path):
    election = {"scores": [5, 4, 3, 2, 1, 0], "points": "borda", "k": 3, "m": 3}
    file = write("nasty.json", election | {"candidates": NASTY, "title": "<b>\x07"})
    for command in ("solve", "tally"):
        shown = cli(command, file).out
        assert "[bold]x[/]" in shown
        assert "[2Jwipe" in shown
        assert not {"\x1b", "\x07"} & set(shown)
    assert "\\x1b[2J" in cli("solve", "\x1b[2J").err
    assert cli("tally", file, "--csv").out.splitlines()[1] == "'=SUM(A1),5"
    for words in (["margin", file], ["compare", file, "--solver", "bound"]):
        assert cli(*words, "--html", "page.html").status == 0
        page = (tmp_path / "page.html").read_text()
        assert "&lt;script&gt;alert(1)" in page
        assert "<script" not in page
        assert "<b>" not in page
        assert all(part in page for part in ("Standings before", "cutoff", "margin of each seat"))


@pytest.mark.parametrize(
    ("solver", "words"),
    [
        ("certified", "can force out 2 of the 3 winners, and no more"),
        ("bound", "at least 2 and at most 3 of the 3 winners. The exact number is open"),
        ("reverse", "at least 2 of the 3 winners. The exact number is open"),
        ("cpsat", "rests on the word of cpsat"),
        ("published", "published claims, with no proof"),
    ],
)
def test_solve_claims_no_more_than_is_proven(solver, words, cli, write):
    file = write("gap.json", {"scores": [2, 2, 2, 0, 0, 0], "points": "borda", "k": 3, "m": 1})
    assert words in " ".join(cli("solve", file, "--solver", solver).out.split())


def test_solve_from_standard_input_imports_no_engine():
    code = "import sys; from unseat.cli import run; run(['solve', '-']); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code], input=EUROVISION.read_text(), capture_output=True, text=True
    )
    assert "force out 4 of the 10 winners" in done.stdout
    heavy = {"ortools", "pulp", "networkx", "matplotlib", "openpyxl", "hypothesis", "distributed"}
    assert not heavy & set(done.stdout.split())


def test_an_explanation_states_the_step_that_it_rounds_to(cli, write):
    file = write("steps.json", {"scores": [1, 1, 0, 1], "points": [9, 6, 6, 3], "k": 2, "m": 1})
    words = " ".join(cli("solve", file).out.split())
    assert "steps of 3, so to do better they need 18 points" in words
    assert "hold only 15" in words


def test_check_reads_standard_input(cli, monkeypatch):
    proof = (ROOT / "tests" / "data" / "version-1" / "certificate.json").read_bytes()
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(proof)))
    assert cli("check", "-", "--json").json["valid"] is True
