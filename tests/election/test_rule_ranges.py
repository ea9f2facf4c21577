from fractions import Fraction

import pytest

from unseat.election.errors import InputError
from unseat.election.rule_ranges import expanded
from unseat.election.rules import rule_points


@pytest.mark.parametrize(
    ("rule", "rules"),
    [
        ("geometric:2..4", ["geometric:2", "geometric:3", "geometric:4"]),
        ("approval:10..10", ["approval:10"]),
        ("geometric:0.1..0.35:0.1", ["geometric:0.1", "geometric:0.2", "geometric:0.3"]),
        ("geometric:1/3..1:1/3", ["geometric:1/3", "geometric:2/3", "geometric:1"]),
        (r"C:\..\r.py:f:-1..0", [r"C:\..\r.py:f:-1", r"C:\..\r.py:f:0"]),
        ("../1..2/r.py:f", ["../1..2/r.py:f"]),
    ],
)
def test_a_range_is_spelt_out(rule, rules):
    assert expanded([rule]) == rules


def test_a_function_is_given_each_value_exactly(write):
    file = write("r.py", "f = lambda x, top: [top] + [0] * (x - 1)")
    points = [rule_points(rule, 2) for rule in expanded([f"{file}:f:0.9..1:0.1"])]
    assert points == [(Fraction(9, 10), 0), (1, 0)]
    assert expanded(["approval", "geometric"], [1, "2..3"])[2:4] == ["approval:3", "geometric:1"]


@pytest.mark.parametrize(
    ("rules", "parameters", "cause"),
    [
        (["geometric:1..2:0"], None, "must rise"),
        (["geometric:1..1/0"], None, "the range in"),
        ([], [1], "a rule to give it to"),
        (["geometric"], [], "at least one value"),
        ([(2, 1, 0)], [1], "take no parameter"),
    ],
)
def test_bad_ranges(rules, parameters, cause):
    with pytest.raises(InputError, match=cause):
        expanded(rules, parameters)
