import pytest

import unseat

from support.paths import ROOT

LUNCH = ROOT / "examples" / "lunch.csv"
CLUB = {"Ash": 30, "Beech": 20, "Cedar": 20, "Elm": 5}


def test_the_official_winners_set_k(cli):
    asked = unseat.make_instance(CLUB, "borda", m=1, official=["Beech", "Ash"], title="Trees")
    assert (asked.k, asked.origin.official, asked.origin.title) == (2, True, "Trees")
    assert not unseat.make_instance(CLUB, "borda", 2, 1).origin.official
    run = cli("margin", LUNCH, "--rule", "borda", "--official", "Pizza", "--title", "Our lunch")
    assert run.out.startswith("Our lunch: 7 candidates, 1 seat\n")


@pytest.mark.parametrize(
    ("official", "k", "cause"),
    [
        (["Ash", "Elm"], None, "seats 'Beech' in place of the official 'Elm': check --rule"),
        (["Ash", "Cedar"], None, "seats 'Beech' in place of the official 'Cedar'. They are tied"),
        (["Ash", "Ash"], None, "names 'Ash' twice"),
        ("Ash", 2, "k is 2, but --official names 1"),
        ("Oak", None, "no candidate is 'Oak'"),
    ],
)
def test_a_count_that_seats_others_is_refused(official, k, cause):
    with pytest.raises(unseat.InputError, match=cause):
        unseat.margin(CLUB, "borda", k, official=official)


@pytest.mark.parametrize("question", [("tally",), ("audit", "-k", 3), ("margin",)])
def test_no_rule_is_suggested_as_the_elections_own(question, cli):
    run = cli(question[0], LUNCH, *question[1:])
    assert (run.status, "borda" in run.err.lower(), "out of scope" in run.err) == (2, False, True)
