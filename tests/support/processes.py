"""Waiting for files and processes that other processes make and end."""

import time
from contextlib import suppress

import psutil


def eventually(condition, seconds=60):
    """Return the condition's value once it is true, or when time is up."""
    end = time.monotonic() + seconds
    while not (value := condition()) and time.monotonic() < end:
        time.sleep(0.02)
    return value


def pids_in(path):
    return [int(word) for word in path.read_text().split()] if path.exists() else []


def is_running(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


def survivors(pids, seconds=20):
    """Return those that have not ended in time, after killing them."""
    eventually(lambda: not any(map(is_running, pids)), seconds)
    left = list(filter(is_running, pids))
    for pid in left:
        psutil.Process(pid).kill()
    return left
