"""Each limit of a public function admits its last value, and refuses the next."""

from importlib import import_module

import pytest

import unseat
from unseat.api.inputs import seconds
from unseat.election.errors import InputError

VOTES = {(0, 1, 2, 3): 2}
FOUR = unseat.make_instance(VOTES, "borda", 2, 2)


@pytest.mark.parametrize(
    ("module", "limit", "last", "ask"),
    [
        ("margin", "MAX_LEVELS", 2, lambda: unseat.margin(FOUR)),
        ("margin", "MAX_LEVELS", 2, lambda: unseat.envelope(FOUR)),
        ("margin", "MAX_TARGET_CANDIDATES", 4, lambda: unseat.target(FOUR, seat=2)),
        ("sweep", "MAX_LEVELS", 2, lambda: unseat.sweep(FOUR, steps=9)),  # m is only 2
        ("ranks", "MAX_RANKED", 4, lambda: unseat.ranks(VOTES, "borda", 0)),
    ],
)
def test_the_size_of_a_question(module, limit, last, ask, monkeypatch):
    monkeypatch.setattr(import_module(f"unseat.api.{module}"), limit, last)
    ask()
    monkeypatch.setattr(import_module(f"unseat.api.{module}"), limit, last - 1)
    with pytest.raises(InputError, match=f"(at most|over the) {last - 1}"):
        ask()


@pytest.mark.parametrize(
    ("keyword", "least", "ask"),
    [
        ("steps", 1, lambda **given: unseat.sweep(FOUR, **given)),
        ("nearest", 2, lambda **given: unseat.audit(VOTES, "borda", 2, **given)),
        (
            "budget",
            1,
            lambda **given: unseat.check(unseat.certificate(unseat.solve(FOUR)), **given),
        ),
        ("workers", 1, unseat.fuzz),
        ("workers", 1, unseat.bench),
        ("memory_limit", 1, unseat.bench),
        ("k", 1, unseat.bench),
        ("cases", 1, lambda **given: unseat.check_rule("borda", 2, **given)),
    ],
)
def test_the_least_that_a_number_may_be(keyword, least, ask):
    with pytest.raises(InputError, match=f"{keyword} must be {least} or more"):
        ask(**{keyword: least - 1})


def test_a_sweep_has_twenty_steps_and_no_size_twice():
    assert list(unseat.sweep([1, 0], "borda", 1, 100)) == list(range(0, 101, 5))
    assert list(unseat.sweep([1, 0], "borda", 1, 0)) == [0]


def test_a_percentage_ends_at_a_hundred(monkeypatch):
    def run_campaign(plan, cases, time, min_checked, **_):
        raise LookupError(cases, time, min_checked)

    monkeypatch.setattr("unseat.verify.fuzzing.campaign.run_campaign", run_campaign)
    with pytest.raises(InputError, match="percentage"):
        unseat.fuzz(min_checked=101)
    for given, passed_on in (
        ({"min_checked": 100}, (1000, None, 100)),
        ({"time": 2}, (None, 2, 10)),
    ):
        with pytest.raises(LookupError) as stopped:
            unseat.fuzz(**given)
        assert stopped.value.args == passed_on


@pytest.mark.parametrize("wrong", [0, True, "1", float("nan")])
def test_a_time_limit_is_a_number_above_zero(wrong):
    assert seconds(0.5) == 0.5
    with pytest.raises(InputError, match="seconds above 0"):
        seconds(wrong)
