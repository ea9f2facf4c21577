"""PrefLib files that we write, read back by preflibtools and by our own reader."""

import pytest
from preflibtools.instances import OrdinalInstance
from preflibtools.instances.sanity import metadata

from unseat.election.errors import InputError
from unseat.election.export import preflib_text
from unseat.election.readers import read
from unseat.election.tally import tally_orders

NAMES = ["Zoë", "Bo", "Cy"]
POINTS = (5, 2, -1)
STRICT = [(2, ((2,), (0,), (1,))), (1, ((0,), (1,), (2,))), (3, ((2,), (0,), (1,)))]
PARTIAL = [*STRICT, (4, ((1,),)), (2, ())]
TIED = [*STRICT, (1, ((1, 0), (2,))), (1, ((0, 1), (2,)))]
ORDERS = {"soc": STRICT, "soi": PARTIAL, "toc": TIED, "toi": PARTIAL + TIED}
FITS = {"soc": "soc soi toc toi", "soi": "soi toc toi", "toc": "toc toi", "toi": "toc toi"}


@pytest.mark.parametrize(("kind", "extension"), [(k, e) for k in FITS for e in FITS[k].split()])
def test_round_trip(tmp_path, kind, extension):
    path = tmp_path / f"out.{extension}"
    path.write_bytes(preflib_text(NAMES, iter(ORDERS[kind]), str(path), "Two\nlines").encode())
    ours, theirs = read(path), OrdinalInstance(str(path))
    assert (ours.candidates, ours.title) == (tuple(NAMES), "Two lines")
    assert (theirs.data_type, theirs.file_name) == (extension, path.name)
    assert not metadata(theirs)
    their_orders = [
        (count, tuple(tuple(c - 1 for c in group) for group in order))
        for order, count in theirs.multiplicity.items()
    ]
    voters = sum(count for count, _ in ORDERS[kind])
    assert ours.voters == theirs.num_voters == sum(theirs.multiplicity.values()) == voters
    for ties in ("low", "average", "high"):
        expected = tally_orders(ORDERS[kind], POINTS, ties)
        assert ours.tally(POINTS, ties) == tally_orders(their_orders, POINTS, ties) == expected


@pytest.mark.parametrize("kind", ORDERS)
def test_with_no_extension_the_type_is_the_most_restrictive(kind):
    assert f"# DATA TYPE: {kind}\n" in preflib_text(NAMES, ORDERS[kind], "-")


@pytest.mark.parametrize(
    ("kind", "name"), [("soi", "a.soc"), ("toc", "a.soi"), ("toi", "a.soc"), ("soc", "a.csv")]
)
def test_a_wrong_extension_is_told_the_right_one(kind, name):
    with pytest.raises(InputError, match=rf"end the name in \.{kind}$"):
        preflib_text(NAMES, ORDERS[kind], name)


def test_equal_orders_merge_and_a_last_tie_can_go_unranked():
    orders = [(1, ((0,), (1, 2))), (0, ((1, 2),)), (2, ((0,),))]
    assert preflib_text(NAMES, orders, "a.soi").endswith("Cy\n3: 1\n")


def test_awkward_names_and_no_voters(tmp_path):
    path = tmp_path / "a.soc"
    path.write_bytes(preflib_text(["A\r\n1: 2", "B", "B", " ", "C\u2028D"], [], path.name).encode())
    election = read(path)
    assert election.candidates == ("A 1: 2", "B", "B (3)", "Candidate 4", "C D")
    assert election.voters == 0


@pytest.mark.parametrize("extension", ORDERS)
@pytest.mark.parametrize("orders", [[(1, ((0,), (1, 2)))], [(1, ((0,), (1,)))], *ORDERS.values()])
def test_where_the_unranked_get_zero_a_file_keeps_every_tally_or_is_refused(
    tmp_path, orders, extension
):
    tightest = preflib_text(NAMES, orders, "-").split("DATA TYPE: ")[1][:3]
    path = tmp_path / f"a.{extension}"
    if extension not in (tightest, "toi") and tightest != "soc":
        with pytest.raises(InputError, match=rf"end the name in \.{tightest}$"):
            preflib_text(NAMES, orders, path.name, unranked="zero")
        return
    path.write_bytes(preflib_text(NAMES, orders, path.name, unranked="zero").encode())
    assert read(path).tally(POINTS, "low", "zero") == tally_orders(orders, POINTS, "low", "zero")
