"""A command prints all that its function's result has to tell, in parts that stand apart."""

import pytest

import unseat

VOTES = "voter,1st,2nd,3rd\np,a,b,c\nq,a,b,c\nr,a,c,b\ns,b,a,c\n"


def in_order(parts, text):
    """Whether the parts follow one another in the text, however its lines are broken."""
    rest = " ".join(text.split())
    for part in filter(None, (" ".join(part.split()) for part in parts)):
        _, found, rest = rest.partition(part)
        if not found:
            return False
    return True


@pytest.mark.parametrize(
    ("command", "keywords", "paragraphs"),
    [
        ("margin", {"k": 1}, 3),
        ("sweep", {"k": 1, "m": 3}, 3),
        ("envelope", {"k": 1, "m": 3}, 3),
        ("target", {"k": 1, "seat": "b"}, 5),  # also who moves, and the ballots
        ("ranks", {"m": 1}, 5),
        ("audit", {"k": 1}, 7),
    ],
)
def test_the_table_is_printed_whole(command, keywords, paragraphs, cli, write):
    path = write("votes.csv", VOTES)
    flags = [f"-{key}{v}" if len(key) == 1 else f"--{key}={v}" for key, v in keywords.items()]
    run = cli(command, path, "--rule", "borda", *flags)
    table = getattr(unseat, command)(unseat.read(path), "borda", **keywords).table()
    cells = [cell for row in (table.headers, *table.rows) for cell in row]
    assert (run.status, in_order(["votes.csv: 3 candidates", *cells], run.out)) == (0, True)
    assert run.out.count("\n\n") + 1 == paragraphs


@pytest.mark.parametrize(("flags", "sizes"), [([], [0, 20]), (["-m", 7], [0, 7])])
def test_a_sweep_ends_at_a_fifth_of_the_voters_unless_told(flags, sizes, cli, write):
    path = write("votes.csv", "count,1st,2nd\n60,a,b\n40,b,a\n")
    run = cli("sweep", path, "--rule", "borda", "-k", 1, "--steps", 1, "--json", *flags)
    assert [row["m"] for row in run.json["sweep"]] == sizes


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("target -k 1 --seat b -m 2", "ignored -m"),
        ("margin -k 2 --election-out all.soc", "choose its --level"),
        ("solve -k 1 -m 1 --election-out all.soc", "totals and no ballots"),
        ("solve -k 1 -m 1 --solver bound --ballots-out new.soc", "no ballots to write"),
        ("tally -k 4", "ignored -k"),
        ("tally -k 0", "ignored -k"),
    ],
)
def test_a_flag_that_cannot_be_honoured_is_not_passed_over(words, said, cli, write):
    path = write("i.json", {"scores": [3, 2, 1, 0], "candidates": [*"abcd"], "points": "borda"})
    command, *flags = words.split()
    assert said in cli(command, path, *flags).err


@pytest.mark.parametrize(("best", "order"), [("high", ["Ann", "Bo"]), ("low", ["Bo", "Ann"])])
def test_a_tally_of_sums_lists_the_best_first_and_marks_a_single_winner(cli, write, best, order):
    table = write("series.csv", "Name,R1,R2,R3\nAnn,70,81,92\nBo,64,73,95\n")
    flags = ["--shape", "voters", "--best", best, "--rule", "sum", "-k", 1]
    rows = [line.split() for line in cli("tally", table, *flags).out.splitlines()]
    rows = [row for row in rows if row[:1] in (["1"], ["2"])]
    assert [(row[1], "winner" in row) for row in rows] == [(order[0], True), (order[1], False)]
