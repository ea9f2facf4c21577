"""Flags on their way in, and spelt out again in the commands that a page gives."""

from pathlib import Path

import pytest

from unseat.cli.answer_files import _weight, proof_commands
from unseat.cli.options import Source, check_outputs
from unseat.election.errors import InputError
from unseat.election.instance import Bloc, Instance


def test_the_commands_that_write_and_check_a_proof():
    source = Source("far/a.soi", rule="borda", k=2, truncate=False, ties="high")
    check = "a.soi --rule borda --ties high -k 2 --strict"
    assert proof_commands("audit", source, Path("far/p.json"), 2) == [
        f"unseat check p.json {check}"
    ]
    assert proof_commands("audit", source, None, 2, ["--nearest", "4"]) == [
        "unseat audit a.soi --rule borda -k 2 --no-truncate --ties high --nearest 4 "
        "--certificate proof.json",
        f"unseat check proof.json {check}",
    ]


def test_weights_and_blocs_make_one_coalition():
    assert Source("-", weights="3", bloc=["5", "2x1.5:3,1"]).conventions["coalition"] == [
        {"weight": "3"},
        {"count": "5"},
        {"count": "2", "weight": "1.5", "points": "3,1"},
    ]


@pytest.mark.parametrize(
    ("flags", "noted"),
    [
        ({"rule": "3,2,1"}, True),
        ({"rule": "3,2,1", "ties": "low"}, True),
        ({"rule": "2,1,0"}, False),
        ({"rule": "3,2,1", "unranked": "last"}, False),
        ({"rule": "3,2,1", "ties": "high"}, False),
    ],
)
def test_the_user_is_told_if_the_unranked_get_points(flags, noted, write, capsys):
    names = "".join(f"# ALTERNATIVE NAME {n}: c{n}\n" for n in (1, 2, 3))
    for ballot, short in (("1,2", True), ("1,2,3", False)):
        path = write("a.soi", f"# NUMBER ALTERNATIVES: 3\n{names}2: {ballot}\n")
        assert Source(str(path), **flags).election.x == 3
        assert ("points of last place" in capsys.readouterr().err) == (noted and short)


def test_two_outputs_may_not_share_a_file(tmp_path):
    with pytest.raises(InputError, match="already uses"):
        check_outputs([tmp_path / "a", tmp_path / "b", tmp_path / "a"])


def test_a_heavy_ballot_is_written_as_several_only_if_it_is_a_multiple():
    blocs = tuple(Bloc(1, points) for points in ((2, 0, -4), (6, 0, -12), (3, 0, -6), (4, 1, -8)))
    instance = Instance((0, 0, 0), (2, 0, -4), 1, 4, coalition=blocs)
    assert [_weight(instance, bloc) for bloc in (0, 1)] == [1, 3]
    for bloc in (2, 3):
        with pytest.raises(InputError, match="cannot hold"):
            _weight(instance, bloc)
    assert _weight(Instance((0, 0), (0, 0), 1, 1), 0) == 1
