"""Which idle processes are kept and used again, and each one's memory. None is started here."""

import pytest

from unseat.verify.running import pool, process
from unseat.verify.running.process import Hung


class Pretended(pool.PooledProcess):
    running, reply = True, True

    def call(self, *_, **__):
        if isinstance(self.reply, Exception):
            raise self.reply
        return self.reply

    def close(self):
        super().close()
        self.running = False


@pytest.fixture(autouse=True)
def empty_pool(monkeypatch):
    monkeypatch.setattr(pool, "_idle", [])


def test_the_longest_idle_makes_way_and_the_latest_is_borrowed(monkeypatch):
    monkeypatch.setattr(pool, "MOST_IDLE", 3)
    children = [Pretended(purpose, for_user=False) for purpose in "aaab"]
    for child in children:
        child.give_back()
    assert [child.running for child in children] == [False, True, True, True]
    assert [pool.borrow("a"), pool.borrow("a")] == [children[2], children[1]]
    assert pool.borrow("a") not in children
    pool.close_idle()
    assert not children[3].running


@pytest.mark.parametrize("reply", [False, Hung()])
def test_a_process_that_is_stale_or_silent_is_closed(reply):
    child = Pretended("a", for_user=False)
    child.loaded.add("a")
    child.give_back()
    child.reply = reply
    assert pool.borrow("a") is not child
    assert (child.running, child.loaded) == (False, set())


@pytest.mark.parametrize("for_user", [False, True])
def test_a_users_code_is_not_kept_once_the_environment_changes(for_user, monkeypatch):
    child = Pretended("a", for_user)
    assert child.wake()
    monkeypatch.setenv("A_NEW_SETTING", "1")
    assert child.wake() is not for_user


@pytest.mark.parametrize(("workers", "megabytes"), [(1, 4096), (4, 2048), (64, 512)])
def test_the_workers_share_half_of_the_memory_within_limits(workers, megabytes, monkeypatch):
    monkeypatch.setattr(process, "installed_memory", lambda: 16 * 1024**3)
    assert process.fair_megabytes(workers) == megabytes
