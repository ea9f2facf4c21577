"""Dropping the voters that an answer names, from the file itself, gives what the answer says."""

import re

import pytest

from unseat.election.orders import Pack
from unseat.election.voters import named_voters

ROWS = {
    "a blank name": "Voter,Ranking\n,Bo>Ann>Cy\nSouth,Bo>Cy>Ann\nEast,Ann>Cy>Bo\nWest,Ann>Bo>Cy\n",
    "counts": "Voter,Count,Ranking\nNorth,4,Ann>Bo>Cy\nNil,0,Bo>Ann>Cy\nSouth,5,Bo>Cy>Ann\n"
    "East,2,Cy>Ann>Bo\n,1,Ann>Cy>Bo\nWest,2,Ann>Cy>Bo\n",
    "one name twice": "Voter,Ranking\nKim,Ann>Bo>Cy\nKim,Bo>Cy>Ann\nLee,Cy>Ann>Bo\nMo,Bo>Ann>Cy\n",
    "equal ballots apart": "Voter,Ranking\nKim,Ann>Bo>Cy\nLee,Bo>Cy>Ann\nLee,Ann>Bo>Cy\n"
    "Mo,Cy>Bo>Ann\nKim,Bo>Cy>Ann\nNat,Bo>Ann>Cy\n",
}
COLUMNS = "Model,Math,Math,Code\nAnn,9,1,5\nBo,1,7,5.5\nCy,4,4,3\n"
LABEL = re.compile(r"(.+?)(?: \((?:line|column) (\d+)\))?(?: \((\d+) of \d+ ballots\))?")


def located(label, names):
    """Return the position that a label points to, and how many ballots go unless it is all."""
    name, number, taken = LABEL.fullmatch(label).groups()
    (position,) = [int(number) - 2] if number else [n for n, own in enumerate(names) if own == name]
    assert (names[position] or "unnamed") == name
    return position, taken and int(taken)


def without_rows(text, labels):
    header, *rows = (line.split(",") for line in text.splitlines())
    for position, taken in [located(label, [row[0] for row in rows]) for label in labels]:
        row = rows[position]
        rows[position] = [row[0], str(int(row[1]) - taken), row[2]] if taken else None
    return "".join(",".join(row) + "\n" for row in [header, *rows] if row)


def without_columns(text, labels):
    rows = [line.split(",") for line in text.splitlines()]
    gone = {1 + located(label, rows[0][1:])[0] for label in labels}
    return "".join(",".join(c for n, c in enumerate(row) if n not in gone) + "\n" for row in rows)


CASES = {name: (text, without_rows, ["--rule", "borda"]) for name, text in ROWS.items()}
CASES["one column's name twice"] = (
    COLUMNS,
    without_columns,
    ["--rule", "sum", "--shape", "voters", "--best", "high"],
)


def voters(found):
    return [label for item in found["removed"] or () for label in item["voters"]]


@pytest.mark.parametrize("case", CASES)
def test_the_named_voters_give_the_stated_place_or_seat(case, cli, write):
    text, without, flags = CASES[case]
    path, moved = write("votes.csv", text), 0

    def places_without(labels):
        tally = cli("tally", write("rest.csv", without(text, labels)), *flags, "--json").json
        scores = dict(zip(tally["candidates"], tally["scores"], strict=True))
        return {c: 1 + sum(s > own for s in scores.values()) for c, own in scores.items()}

    for m in (1, 2):
        found = cli("ranks", path, *flags, "-m", m, "--json").json
        for entry in found["ranks"]:
            for end in (entry["best"], entry["worst"]):
                assert places_without(voters(end))[entry["candidate"]] == end["place"]
                moved += end["place"] != entry["place"]
    for drop in found["single_drops"]:
        places = places_without(drop["removed"]["voters"])
        assert sorted(c for c, place in places.items() if place == 1) == sorted(drop["first"])
    leader = min(found["ranks"], key=lambda entry: entry["place"])["candidate"]
    asked = ["-k", 1, "--action", "delete", "--remove", leader, "--json"]
    assert places_without(voters(cli("target", path, *flags, *asked).json))[leader] > 1
    assert moved >= 4


def test_rows_with_the_same_name_and_marks_are_named_together(cli, write):
    text = "Voter,Ranking\nKim,Bo>Ann\nLee,Ann>Bo\nKim,Ann>Bo\nKim,Bo>Ann\n"
    drops = cli("ranks", write("votes.csv", text), "--rule", "borda", "-m", 1, "--json").json
    assert [drop["removed"]["voters"] for drop in drops["single_drops"]] == [
        ["Kim (line 2 and its copies) (1 of 2 ballots)"],
        ["Lee"],
        ["Kim (line 4)"],
    ]


def test_a_name_that_looks_like_a_label_is_told_apart_too():
    named = named_voters(["A", "A", "A (voter 1)"], [Pack(1, ())] * 3)
    assert [v.label for v in named] == ["A (voter 1)", "A (voter 2)", "A (voter 1) (voter 3)"]
