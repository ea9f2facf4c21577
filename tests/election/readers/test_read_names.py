"""Voters' names, keeping them out, and two spellings of one name."""

import random

import pytest

import unseat
from unseat.election.readers.spellings import misspellings

from support.paths import DATA
from support.reading import (
    BLT,
    ballots,
    has_note,
    load,
    options,
    read_table,
    refusal,
    scores,
    table,
    warnings,
)


def cast_by(election):
    """Map each voter's name to their number of ballots and their first choice."""
    pairs = zip(election.voter_names, election.orders, strict=True)
    return {name: f"{count}{election.candidates[order[0][0]]}" for name, (count, order) in pairs}


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("Voter,1st,2nd / Di,A,B / Ed,B,A / Flo,A,B", "", {"Di": "1A", "Ed": "1B", "Flo": "1A"}),
        ("Paper,A,B,Name / Post,1,2,Di / Sun,2,1,Ed / Mail,1,2,", "--shape candidates",
         {"Di": "1A", "Ed": "1B", "": "1A"}),
        ("Club,Count,Ranking / Owls,3,A>B / Elks,2,2*B>A", "", {"Owls": "3A", "Elks": "4B"}),
        ("Juror,A(1),B(1),A(2),B(2) / Di,1,0,0,1 / Ed,0,1,1,0", "", {"Di": "1A", "Ed": "1B"}),
        ("Driver,Spa,Monza / A,1,2 / B,2,1", "--shape voters", {"Spa": "1A", "Monza": "1B"}),
        ("race,driver,place / Spa,A,1 / Spa,B,2 / Baku,B,1 / Baku,A,2", "",
         {"Spa": "1A", "Baku": "1B"}),
        ("race,driver,place / 1,A,1 / 1,B,2 / 2,B,1 / 2,A,2", "", {"race 1": "1A", "race 2": "1B"}),
        ("ID,A,B / 1,1,2 / 2,2,1", "--voter-column ID", {"1": "1A", "2": "1B"}),
        ("Voter,1st,2nd / Di,A,B / Ed,B,A", "--alias Di=Dina", {"Dina": "1A", "Ed": "1B"}),
    ],
)  # fmt: skip
def test_voters_keep_their_names(text, flags, expected):
    named, anonymous = read_table(text, flags), read_table(text, f"{flags} --anonymous")
    assert cast_by(named) == expected
    assert (anonymous.voter_names, ballots(anonymous)) == (None, ballots(named))


@pytest.mark.parametrize(
    "text",
    [
        "Voter,1st,2nd / 1,A,B / 2,B,A",
        "Timestamp,1st,2nd / 3 May,A,B / 4 May,B,A",
        "Sent,1st,2nd / 2031-05-03,A,B / 2031-05-04,B,A",
        "Ballot ID,1st,2nd / b1,A,B / b2,B,A",
        "Username,1st,2nd / di@example.org,A,B / ed@example.org,B,A",
        "1st,2nd,Why / A,B,cheap / B,A,near",
        "ballot,candidate,rank / 1,A,1 / 1,B,2 / 2,B,1 / 2,A,2",
    ],
)
def test_what_is_no_name(text):
    assert read_table(text).voter_names is None


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Name,Secret,Secret error,Secret size / A,9,1,1 / B,8,2,2", "--shape voters --best high"),
        ("Name,Secret,Secrets / A,1,1 / B,3,2 / C,4,3", "--shape voters"),
        ("Name,Secret,Secrets / A,1,x / B,2,2", "--shape voters"),
        ("Name,Secret,Secrets / A,1,2 / B,2,1", ""),
        ("Name,A,B,C,D / Secret,1,2,3,4 / Ed,2,1,3,3 / Flo,3,4,1,2 / Gus,3,4,2,1", ""),
        ("race,driver,place / Secret,A,1 / Secret,C,3 / Secrte,B,2 / Spa,A,1 / Spa,B,2", ""),
        (
            "judge,song,score / Secret,A,1 / Secret,A,2 / Di,B,2 / Di,A,2",
            "--shape long --best high",
        ),
    ],
)
def test_no_message_names_an_anonymous_voter(cli, write, text, flags):
    words = ["tally", write("a.csv", table(text)), "--rule", "borda", *flags.split()]
    named, anonymous = cli(*words), cli(*words, "--anonymous")
    assert "Secr" in named.err
    assert "Secr" not in anonymous.out + anonymous.err
    assert (anonymous.status, anonymous.err.count("warning")) == (
        named.status,
        named.err.count("warning"),
    )


def test_a_page_names_the_voters_unless_they_are_anonymous(cli, write, tmp_path):
    path = write("a.csv", table("Name,Spa,Monza,Baku / A,1,1,2 / B,2,2,1 / C,3,3,3"))
    for flags, named in (([], True), (["--anonymous"], False)):
        outcome = cli("audit", path, "--rule", "borda", "-k", 1, "--html", "a.html", *flags)
        shown = outcome.out + outcome.err + (tmp_path / "a.html").read_text()
        assert (outcome.status, "Monza" in shown) == (0, named)


@pytest.mark.parametrize(
    ("rare", "common", "warned"),
    [
        ("Westbrook, Russel", "Westbrook, Russell", True),
        ("Jokic", "Jokić", True),
        ("Le Bron James (Cle)", "LeBron James (Cle.)", True),
        ("Ann", "Anne", True),
        ("Modle-7B", "Model-7B", True),
        ("Model-8B", "Model-7B", False),
        ("Model-7M", "Model-7B", False),
        ("Model 7", "Model 77", False),
        ("Team B", "Team A", False),
        ("Jon", "Jan", False),
        ("C++", "C", False),
        ("Vrelni", "Verlin", False),
    ],
)
def test_which_rare_names_are_slips(rare, common, warned):
    lines = f"2:[{common}]>Zed\n1:[{rare}]>Zed\n"
    assert bool(warnings(load("a.abif", lines))) == warned


def test_a_slip_is_one_edit_or_one_swap():
    """Compare with the set of all that one slip can make of a word."""
    rng, word = random.Random(0), "abcaab"
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    near = {a + letter + b[drop:] for a, b in cuts for letter in ("", *"abc") for drop in (0, 1)}
    near |= {a + b[1] + b[0] + b[2:] for a, b in cuts if len(b) > 1}
    others = {"".join(rng.choices("abc", k=rng.randint(4, 7))) for _ in range(600)}
    for other in sorted((near | others) - {word}):
        assert bool(misspellings([word, other], [(0, 0, 2), (1, 1, 1)], ())) == (other in near)


def test_a_slip_is_rare_and_never_beside_its_name():
    assert not warnings(load("a.abif", "3:Mark>Zed\n2:Mary>Zed\n"))
    assert not warnings(load("a.abif", "9:Mark>Zed\n1:Mary>Mark\n"))
    lines = "4:Mark>Zed\n6:Mars>Zed\n2:Mary>Zed\n"
    assert warnings(load("a.abif", lines)) == [
        "'Mary' (2 ballots) may be a misspelling of 'Mars' (6): give --alias Mary=Mars if it is"
    ]
    assert not warnings(load("a.abif", lines, alias=("Mary=Mary",)))
    many = "".join(f"2:Mark {n}\n1:Mary {n}\n" for n in range(7))
    assert warnings(load("a.abif", many))[5:] == ["the same goes for 2 more names"]


def test_an_alias_joins_candidates_in_every_kind_of_file():
    joined = load("a.blt", BLT, alias=("Cy=Zoë",))
    assert (ballots(joined), joined.k) == ({"Zoë>Bo": 4, "Zoë": 2, "": 1}, 2)
    assert has_note(joined, "read 'Cy' as 'Zoë'")
    chain = "--alias B=C --alias C=Dee"
    assert scores(read_table("Name,Total / A,5 / B,3 / C,1", chain)) == {"A": 5, "Dee": 4}
    split = table("Name,R1,R2,R3 / A,5,1,2 / B,3,,4 / C,,2,1")
    summed = load("a.csv", split, "sum", shape="voters", **options(chain))
    assert (scores(summed, "sum"), scores(summed)) == ({"A": 8, "Dee": 10}, {"A": 1, "Dee": 2})
    path = DATA / "files/misspelt-name.csv"
    assert unseat.tally(path, "plurality", alias={"Velrin": "Verlin"}) == [3, 2, 0]
    refusal("a.blt", BLT, "named 'Zoëy' (did you mean 'Zoë'?)", alias=("Zoëy=Bo",))


@pytest.mark.parametrize(
    ("alias", "cause"),
    [
        ("Bo", "must be FROM=TO"),
        ("Bo= ", "must be FROM=TO"),
        (["Bo=Cy", "Cy=Bo"], "back to itself"),
        (["Bo=Cy", "Bo=Di"], "two names"),
    ],
)
def test_bad_aliases(write, alias, cause):
    with pytest.raises(unseat.InputError, match=cause):
        unseat.read(write("a.abif", "1:Bo>Cy\n"), alias=alias)
