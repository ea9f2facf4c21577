"""HiGHS keeps one pool of workers for each thread, so each test runs in a new thread."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

import unseat
from unseat.oracle.highs import new_model, run_model

from support.paths import ROOT

OK = highspy.HighsStatus.kOk


def callers_run(threads):
    return new_model({"threads": threads}).run()


def own_run():
    model = new_model({})
    model.addVar(0, 7)
    model.changeColCost(0, -1)
    run_model(model)
    assert model.getSolution().col_value == [7]


def reference_run():
    assert unseat.solve([4, 3, 2, 1], "borda", 2, 1, solver="pulp").k_star == 1


def in_new_thread(function):
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(function).result()


@pytest.mark.parametrize("ours", [own_run, reference_run])
def test_the_caller_may_ask_for_two_threads_afterwards(ours):
    assert in_new_thread(lambda: ours() or callers_run(2)) == OK


def test_the_callers_pool_is_used_and_kept():
    statuses = in_new_thread(lambda: (callers_run(2), own_run(), callers_run(3)))
    assert statuses == (OK, None, highspy.HighsStatus.kError)


def test_no_other_module_makes_a_model_of_its_own():
    sources = [*(ROOT / "oracle").rglob("*.py"), *(ROOT / "baselines").rglob("*.py")]
    assert [path.name for path in sources if "highspy.Highs(" in path.read_text()] == ["highs.py"]
