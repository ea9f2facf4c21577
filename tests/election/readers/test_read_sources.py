"""The same cells give the same election, whatever holds them."""

import datetime
import io
import json
from decimal import Decimal
from fractions import Fraction

import polars as pl
import pytest

import unseat

from support.paths import DATA, ROOT
from support.reading import ballots, has_note, load, read_table, refusal, scores, table, warnings
from support.workbooks import ERROR, ods, xls, xlsx

BOOKS = pytest.mark.parametrize("book", [xlsx, xls, ods])
FOR_A, FOR_B = ([["1st", "2nd"], list(order)] for order in ("AB", "BA"))


@BOOKS
def test_a_visible_sheet_is_preferred_to_a_hidden_one(book):
    for sheets in ({"Hidden": FOR_B, "Votes": FOR_A}, {"Votes": FOR_A, "Hidden": FOR_B}):
        assert ballots(load("a.bin", book(**sheets))) == {"A>B": 1}
    assert ballots(load("a.bin", book(**sheets), sheet="hidden")) == {"B>A": 1}
    assert ballots(load("a.bin", book(Cover=[["Results", 1]], Hidden=FOR_B))) == {"B>A": 1}
    message = refusal("a.bin", book(One=FOR_A, Two=FOR_B), "several sheets")
    assert (
        "--sheet Two if this is right (1 voter, 2 candidates, led under Borda by 'B', 'A')"
        in message
    )


@BOOKS
def test_a_workbook_keeps_its_numbers_times_and_errors(book):
    totals = [["Name", "Total"], ["A", 1.234], ["B", 0.1 + 0.2]]
    assert load("a.bin", book(S=totals)).scores == (Fraction("1.234"), Fraction("0.3"))
    laps = [["A", "B"], [datetime.time(0, 59, 3), datetime.time(1, 0, 2)]]
    assert load("a.bin", book(S=laps), "sum", best="low").tally("sum") == [3543, 3602]
    failed = book(S=[[], ["A", "B", "C"], [1, 2, 3], [2, 1, ERROR], [2, 1, 3]])
    refusal("a.bin", failed, f"sheet 'S', row 4: '{ERROR}' in column 'C'")
    refusal("a.xls", failed[:600], "damaged")


def parquet(frame, **metadata):
    frame.write_parquet(file := io.BytesIO(), metadata=metadata)
    return file.getvalue()


def test_parquet_as_pandas_saves_it():
    lunch = unseat.read(ROOT / "examples/lunch.csv")
    saved = unseat.read(DATA / "files/lunch.parquet")
    assert (saved.orders, saved.voter_names) == (lunch.orders, lunch.voter_names)
    unnamed, races = "__index_level_0__", {"R1": [1, 2, 3], "R2": [2, 1, 3]}
    pandas = json.dumps({"index_columns": [unnamed]})
    named = parquet(pl.DataFrame(races | {unnamed: ["A", "B", "C"]}), pandas=pandas)
    assert scores(load("a.parquet", named)) == {"A": 3, "B": 3, "C": 0}
    rows = parquet(pl.DataFrame({"A": [1, 2], "B": [2, 1], unnamed: [3, 1]}), pandas=pandas)
    assert load("a.parquet", rows).candidates == ("A", "B")
    refusal("a.parquet", named[:-20], "damaged")


@pytest.mark.parametrize(
    "column",
    [
        pl.Series([0.1, None, 1.125], dtype=pl.Float32),
        pl.Series([0.1, float("nan"), 1.125]),
        pl.Series([Decimal("0.1"), None, Decimal("1.125")]),
        pl.Series([datetime.timedelta(seconds=0.1), None, datetime.timedelta(seconds=1.125)]),
    ],
    ids=lambda column: str(column.dtype),
)
def test_numbers_in_polars_and_parquet(column):
    names = pl.Series(["A", "B", "C"], dtype=pl.Categorical)
    frame = pl.DataFrame({"Model": names, "t": column, "u": [2, 2, 2]})
    expected = [Fraction("2.1"), 2, Fraction("3.125")]
    assert unseat.tally(frame, "sum", shape="voters") == expected
    assert load("a.parquet", parquet(frame), "sum", shape="voters").tally("sum") == expected


def test_lists_in_polars_and_a_lazy_frame():
    frame = pl.DataFrame({"ranking": [["A", "B"], ["C", "B"]]})
    assert ballots(unseat.read(frame)) == {"A>B": 1, "C>B": 1}
    with pytest.raises(unseat.InputError, match="collect"):
        unseat.read(frame.lazy())


@pytest.mark.parametrize(
    "records",
    [
        [{"1st": "A", "2nd": "B"}, {"2nd": None, "1st": "B"}],
        [{"B": 2, "A": 1.0}, {"B": 1}],
        [{"id": 7, "ranks": {"A": 1, "B": 2}}, {"id": 8, "ranks": {"B": 1}}],
        [{"ranking": ["A", "B"]}, {"ranking": ["B"]}],
    ],
)
def test_json_records(records):
    lines = "".join(json.dumps(record) + "\n" for record in records)
    for name, text in (("a.json", json.dumps(records, indent=1)), ("a.jsonl", lines)):
        for saved in (name, "a.txt"):
            assert ballots(load(saved, text)) == {"A>B": 1, "B": 1}


def test_json_numbers_keep_their_digits_and_bad_records_are_refused():
    text = '[{"name": "A", "total": 1.234}, {"name": "B", "total": 1.000000000000000000001e-1}]'
    assert load("a.json", text).scores == (Fraction("1.234"), Fraction(10**21 + 1, 10**22))
    refusal("a.json", '[{"a": 1}, 3]', "record 2: expected an object")
    refusal("a.json", '[\n{"a": 1},\n{"a"', "line 3: not valid JSON")
    refusal("a.jsonl", '{"a": 1}\n\n{"a"\n', "line 3: not valid JSON")
    refusal("a.json", "[" * 100_000, "nested too deeply")


@pytest.mark.parametrize(
    "text",
    [
        "Driver   Race 1  Race 2 / Ann Lee  1       2 / Bo       2       1 / Cy Wu    3       3",
        "         R1 R2 / Ann Lee   1  2 / Bo        2  1 / Cy Wu     3  3",
        "Name    R1 R2 / ------- -- -- / Ann Lee  1  2 / Bo       2  1 / Cy Wu    3",
        "\t\tR1\tR2 / Ann Lee\t1\t2 / Bo\t\t2\t1 / Cy Wu\t\t3\t3",
        "| Name | R1 | R2 | / |---|--:|--:| / | Ann Lee | 1 | 2 | / |Bo|2|1| / |Cy Wu|3||",
        "Season / R1,R2 / Ann Lee,1,2 / Bo,2,1 / Cy Wu,3,3",
        "Name\xa0\xa0\xa0\xa0 R1 R2 / Ann Lee   1  2 / Bo        2  1 / Cy Wu     3",
        "R1,R2 / Ann Lee,1,2 / Bo,2,1 / Cy Wu,3,",
    ],
)
def test_aligned_text_and_a_header_that_is_one_short(text):
    election = load("a.txt", table(text), shape="voters")
    assert scores(election) == {"Ann Lee": 3, "Bo": 3, "Cy Wu": 0}


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.txt", "1st 2nd 3rd / A B C / B A C", {"A>B>C": 1, "B>A>C": 1}),
        ("a.txt", "A B / 1 1 2 / 2 2 1 / 3 1 2", {"A>B": 2, "B>A": 1}),
        ("a.txt", "Voter\tA\tB\tC / v\t\t1\t2 / w\t1\t2", {"B>C": 1, "A>B": 1}),
        ("a.csv", "Your first choice / Ann B Lee / Bo C Wu", {"Ann B Lee": 1, "Bo C Wu": 1}),
        ("a.csv", "Our poll / Ranking / A>B / B>A", {"A>B": 1, "B>A": 1}),
        ("a.csv", "Ranking / A  >  B / B  >  A", {"A>B": 1, "B>A": 1}),
    ],
)
def test_spaces_and_tabs_part_cells_only_where_that_is_certain(name, text, expected):
    assert ballots(load(name, table(text))) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ('"1,200 * A>B" / 2x B>A / A=B', {"A>B": 1200, "B>A": 2, "A=B": 1}),
        ("A > B * 3 / 2: B > A / 2: B > A", {"A>B": 3, "B>A": 4}),
        ("1: A > 2: B / 1. B > 2. A", {"A>B": 1, "B>A": 1}),
        ("9:30>10:15 / 10:15>9:30", {"9:30>10:15": 1, "10:15>9:30": 1}),
    ],
)
def test_a_count_beside_a_ranking(cells, expected):
    assert ballots(read_table(f"Ranking / {cells}")) == expected


DOMINION = table(
    'Town,5.10 / ,,Levy (Vote For=1),Levy (Vote For=1),"M (Number of positions=1, Number of '
    'ranks=2)",M,M,M / ,,Yes,No,A(1),B(1),A(2),B(2) / CvrNumber,BallotType,,,DEM,REP,DEM,REP / '
    '="1",T1,1,0,0,1,1,0 / ="2",T2,0,1,,,, / ="3",T2,1,0,,,, / ="4",T1,,,0,0,0,0'
)


def test_dominion_keeps_one_contest_and_the_ballots_that_had_it():
    refusal("a.csv", DOMINION, "2 contests ('Levy', 'M')")
    mayor, levy = (load("a.csv", DOMINION, contest=name) for name in ("M", "Levy"))
    assert (ballots(mayor), ballots(levy)) == ({"B>A": 1, "": 1}, {"Yes": 2, "No": 1})
    assert has_note(mayor, "skipped 2 ballots on which the contest does not appear")
    assert [has_note(one, "probably counted by") for one in (mayor, levy)] == [True, False]


def test_cvotes():
    head = "# A poll\n#/Candidates: A ; B;C D\n#/number of seats: 2\n"
    body = "me, you || C D > A = B ^7 * 2 # late\n/EMPTY_RANKING/\nB > Stranger > A\n"
    election = load("a.txt", head + body)
    assert (ballots(election), election.k) == ({"C D>A=B": 2, "": 1, "B>A": 1}, 2)
    assert warnings(election) == ["left out, as not among the Candidates: 'Stranger'"]
    assert has_note(election, "weights were ignored")
    weighted = load("a.cvotes", f"#/Weight Allowed: true\n#/Implicit Ranking: false\n{body}")
    assert (ballots(weighted), weighted.k) == ({"C D>A=B": 14, "": 1, "B>Stranger>A": 1}, None)
    assert [has_note(one, "--unranked zero") for one in (election, weighted)] == [False, True]
    assert load("a.cvotes", "#/Number of Seats: 2\nA > B\n").k is None
    for text, cause in [
        (head, "no ballots"),
        (head + "A >\n", "line 4: expected a ballot"),
        (head + "A > B * x\n", "the count of a ballot must be a whole number"),
        ("A > B\n" + head, "line 3: a parameter must come before"),
        ("#/Weight Allowed: 1\nA > B\n", "true or false"),
    ]:
        refusal("a.cvotes", text, cause)


@pytest.mark.parametrize(
    "totals",
    [
        {
            "=1+1": "11/6",
            "'=Bo": "-1/3",
            "@Cy": "7/3",
            "-Di": "2/3",
            "1/2": "4/3",
            "'t Hart": "1/3",
        },
        {"A": 2.125, "B": 1.375, "C": 3},
        {"1": -3, "2": 1e-05, "3": 4, "4": 5},
        {"A>B": 3, "C>D": 2, "NA": 1},
        {"Total": 9, "Sum": 2},
    ],
)
def test_a_tally_that_is_written_as_csv_reads_back(cli, write, totals):
    path = write("a.json", {"candidates": list(totals), "scores": list(totals.values())})
    for seats in ([], ["-k", 1]):
        written = cli("tally", path, "--csv", *seats).out
        assert not any(line[0] in "=+-@" for line in written.splitlines())
        again = load("a.csv", written)
        assert scores(again) == {name: Fraction(str(total)) for name, total in totals.items()}
        assert not warnings(again)
