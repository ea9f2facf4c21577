"""What a journal keeps, passes over and forgets."""

import pytest

from unseat.election.errors import InputError
from unseat.verify.running.journal import Journal


def test_damaged_lines_are_passed_over_and_only_the_first_result_rewrites(tmp_path):
    path = tmp_path / "journal"
    path.write_text('["a", 1]\n["b"]\n[2, 3]\n"xy"\n["c", 4, 5]\n["d", ')
    journal = Journal(path)
    assert (journal.others, journal.get("a"), journal.others) == (1, 1, 0)
    journal.add({"e": 6})
    assert path.read_text().splitlines()[1:] == ['["a", 1]', '["e", 6]']
    path.write_text("")
    journal.add({"f": 7})
    assert (path.read_text(), journal.others) == ('["f", 7]\n', 0)


def test_a_finished_job_leaves_only_the_results_of_others(tmp_path):
    path = tmp_path / "journal"
    Journal(path).forget_used()
    Journal(path).add({"ours": 1, "theirs": 2})
    for key in ("ours", "theirs"):
        journal = Journal(path)
        assert journal.get(key)
        journal.forget_used()
        assert Journal(path).get(key) is None
    assert not path.exists()


def test_a_journal_that_cannot_be_read_or_written_is_bad_input(tmp_path):
    path = tmp_path / "journal"
    journal = Journal(path)
    journal.add({"a": 1})
    path.unlink()
    path.mkdir()
    with pytest.raises(InputError, match="cannot write"):
        journal.add({"b": 2})
    with pytest.raises(InputError, match="cannot read"):
        Journal(path)
