"""Writing a file changes its content and nothing else."""

import os
import stat
from pathlib import Path

import pytest

from unseat.election.errors import InputError
from unseat.election.storage import write_atomically

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs modes, links and /dev/fd")


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_a_replaced_file_keeps_its_mode_and_its_links(mode, write, tmp_path):
    file, link = write("file", "old"), tmp_path / "link"
    file.chmod(mode)
    link.symlink_to("file")
    write_atomically(link, "new")
    assert (file.read_text(), stat.S_IMODE(file.stat().st_mode)) == ("new", mode)
    assert (link.is_symlink(), sorted(os.listdir(tmp_path))) == (True, ["file", "link"])


def test_a_new_file_has_the_usual_mode(write, tmp_path):
    write_atomically(tmp_path / "ours", "")
    assert (tmp_path / "ours").stat().st_mode == write("usual", "").stat().st_mode


def test_a_replaced_file_keeps_its_owner(write):
    if os.getuid():
        pytest.skip("only root may give a file away")
    file = write("file", "old")
    os.chown(file, 1234, 4321)
    write_atomically(file, "new")
    assert (file.stat().st_uid, file.stat().st_gid) == (1234, 4321)


def test_an_open_stream_is_written_where_it_stands(write, tmp_path):
    log = write("log", "before\n")
    with log.open("a") as stream:
        (tmp_path / "stdout").symlink_to(f"/dev/fd/{stream.fileno()}")
        write_atomically(tmp_path / "stdout", "one\n")
        write_atomically(Path(f"/dev/fd/{stream.fileno()}"), "two\n")
        stream.write("after\n")
    assert log.read_text() == "before\none\ntwo\nafter\n"


def test_a_circle_of_links_is_bad_input(tmp_path):
    (tmp_path / "a").symlink_to("a")
    with pytest.raises(InputError, match="symbolic links"):
        write_atomically(tmp_path / "a", "")
