import json
import shlex
from dataclasses import replace
from html import unescape

import pytest

import unseat
from unseat.report.audit.findings import counting, headline, left_out

from support.definition import EUROVISION
from support.paths import ROOT

LUNCH = ROOT / "examples" / "lunch.csv"
ACTIONS = ("add", "change", "delete")


@pytest.fixture(scope="module")
def lunch():
    return unseat.audit(unseat.read(LUNCH), "borda", 3)


def test_each_figure_is_that_of_target_and_margin(lunch):
    election, data = unseat.read(LUNCH), lunch.to_dict()
    assert data["truncate"] is True
    assert [seat["candidate"] for seat in data["seats"]] == list(election.candidates)
    for action in ACTIONS:
        asked = {"action": action, "truncate": True}
        for c, seat in enumerate(data["seats"]):
            found = unseat.target(
                election, "borda", 3, **{"remove" if seat["seated"] else "seat": c}, **asked
            )
            assert [seat[action][key] for key in ("m", "lower", "upper")] == [
                found.m,
                found.lower,
                found.upper,
            ]
        levels = [level[action]["m"] for level in data["levels"]]
        assert levels == [margin.m for margin in unseat.margin(election, "borda", 3, **asked)]


def test_one_certificate_covers_every_figure(lunch):
    certificate = json.loads(json.dumps(unseat.certificate(lunch)))
    assert len(certificate["margins"]) == 3 * (7 + 3) + 1
    assert unseat.check(certificate, LUNCH, strict=True)
    for place, margin in enumerate(certificate["margins"]):
        for change in (-1, 1) if margin["m"] else ():
            wrong = margin | dict.fromkeys(("m", "lower", "upper"), margin["m"] + change)
            assert not unseat.check(certificate | {"margins": [wrong]}), place
    other = certificate["alternatives"][0]
    assert not unseat.check(certificate | {"alternatives": [other | {"winners": [4, 5, 6]}]})


def test_other_ballots_with_the_same_totals_are_another_election():
    ours = {("a", "b", "c"): 3, ("c", "b", "a"): 1}
    theirs = {("a", "b", "c"): 2, ("a", "c", "b"): 1, ("b", "c", "a"): 1}
    assert unseat.tally(ours, "borda") == unseat.tally(theirs, "borda")
    certificate = unseat.certificate(unseat.audit(ours, "borda", 1))
    assert unseat.check(certificate, ours)
    assert "honest ballots are not those" in unseat.check(certificate, theirs).reason


def test_it_says_when_another_count_seats_others():
    found = unseat.audit({("a", "b", "c"): 3, ("b", "c", "a"): 2}, "borda", 1).to_dict()
    assert found["truncate"] is False
    differing = [other["rule"] for other in found["alternatives"] if not other["same"]]
    assert differing == ["dowdall", "plurality"]


def test_the_finding_claims_no_more_than_is_proven(lunch):
    assert headline(lunch)[0] == "The closest seat is that of Tacos."
    pizza, unsettled = lunch.winners[0], unseat.Margin(1, status="timeout")
    found = replace(lunch, seats=lunch.seats | {pizza: lunch.seats[pizza] | {"change": unsettled}})
    assert headline(found)[0] == "No seat is closer than that of Tacos."
    found = replace(found, levels=lunch.levels | {"change": [unsettled]})
    assert headline(found)[0].endswith("that of Tacos; another may be closer.")
    assert "cannot" not in " ".join(headline(found))


def test_a_long_list_is_cut_and_says_so(cli):
    run = cli("audit", LUNCH, "--rule", "borda", "-k", 3, "--nearest", 2, "--json")
    audited = [seat["candidate"] for seat in run.json["seats"] if seat["audited"]]
    assert (audited, len(run.json["seats"])) == (["Curry", "Tacos"], 7)
    assert "Only the 2 candidates nearest the last seat were audited, of 7" in run.err


@pytest.mark.parametrize("flags", [["--certificate", "my proof.json"], []])
def test_the_pages_commands_check_it(flags, cli, write, tmp_path):
    write("votes.csv", "id,1st,2nd\n1,a,b\n2,a,c\n3,b,a\n4,a,b\n")
    question = ["votes.csv", "--rule", "3,1", "-k", 1, "--ignore-column", "id", "--no-truncate"]
    assert cli("audit", *question, "--html", "p.html", *flags).status == 0
    page = (tmp_path / "p.html").read_text()
    assert unseat.read("votes.csv").sha256 in page
    assert "fewer of that kind" not in page
    commands = unescape(page.rpartition("<pre>")[2].partition("</pre>")[0]).splitlines()
    runs = [cli(*shlex.split(command)[1:]) for command in commands]
    assert [run.status for run in runs] == [0] * (2 - bool(flags))
    assert "it holds exactly these honest ballots" in runs[-1].out


@pytest.mark.parametrize(
    "question",
    [("audit",), ("solve", "--action", "change"), ("margin", "--action", "delete")],
)
def test_totals_get_a_clear_error(question, cli):
    run = cli(question[0], EUROVISION, *question[1:])
    assert (run.status, "needs the ballots themselves" in run.err) == (2, True)


@pytest.mark.parametrize("action", ["change", "delete"])
@pytest.mark.parametrize(
    "question", [("solve", "-m", 6), ("margin", "--level", 1), ("target", "--seat", "Curry")]
)
def test_the_edited_election_reads_back(action, question, cli):
    flags = ["--rule", "borda", "-k", 3, "--action", action, "--election-out", "after.soi"]
    said = cli(question[0], LUNCH, *flags, *question[1:], "--json").json
    removed = sum(pack["count"] for pack in said.get("margins", [said])[0]["removed"])
    after = cli("tally", "after.soi", "--rule", "borda", "-k", 3, "--json").json
    assert after["voters"] == 40 - removed * (action == "delete")
    assert "Curry" in [after["candidates"][c] for c in after["winners"]]
    if question[0] != "margin":
        assert "Honest ballots to remove" in cli(question[0], LUNCH, *flags, *question[1:]).out


def test_a_tie_is_not_called_another_winner():
    found = unseat.audit({("a", "b", "c"): 1, ("b", "a", "c"): 1, ("c", "b", "a"): 1}, "borda", 1)
    (said,) = counting(found)
    assert ("1 would leave the last seat tied" in said, "someone else" in said) == (True, False)


@pytest.mark.parametrize(("nearest", "cut"), [(2, True), (4, False)])
def test_levels_are_said_to_be_left_out_only_if_some_are(nearest, cut):
    audit = unseat.audit({("a", "b", "c", "d"): 3}, "borda", 2, nearest=nearest)
    assert any("new winner" in line for line in left_out(audit)) == cut


def test_another_count_says_who_comes_in_and_who_goes_out():
    """Borda gives Ann 6 and Bo 7, but Ann has three first places to Bo's two."""
    audit = unseat.audit({("Ann", "Bo", "Cy"): 3, ("Bo", "Cy", "Ann"): 2}, "borda", 1)
    page = audit.to_html()
    assert ("Ann in; Bo out" in page, "Bo in; Ann out" in page) == (True, False)
