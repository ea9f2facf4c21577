"""Proofs that count: the neediest targets need more than the best rungs hold."""

from typing import Any

from ..fields import integer, only_keys, require
from .ladders import Ladder, Side

_INEQUALITY = ("method", "targets", "need", "supply")


def prefix(side: Side, proof: Any) -> None:
    """Any t targets get at most the t best rungs of each ballot between them."""
    only_keys(proof, _INEQUALITY, "the proof")
    _require_shortfall(side, proof)


def pigeonhole(side: Side, proof: Any) -> None:
    """The ballots' best j rungs reach at most j targets each. The others share the next rungs."""
    only_keys(proof, (*_INEQUALITY, "rungs"), "the proof")
    top = integer(proof, "rungs")
    excused = top * sum(ladder.ballots for ladder in side.ladders)
    require(0 < excused < len(side.needs), "the number of rungs set aside is out of range")
    needs = side.needs[excused:]
    ladders = [Ladder(ballots, rungs[top : top + len(needs)]) for ballots, rungs in side.ladders]
    _require_shortfall(Side(needs, ladders), proof)


def matching(side: Side, proof: Any) -> None:
    """One ballot does best to give its rungs, in order, to the needs in order."""
    only_keys(proof, ("method",), "the proof")
    require([ladder.ballots for ladder in side.ladders] == [1], "matching needs exactly one ballot")
    pairs = zip(side.needs, side.ladders[0].rungs, strict=True)
    require(any(need > rung for need, rung in pairs), "one ballot meets every need")


def _require_shortfall(side: Side, proof: Any) -> None:
    targets = integer(proof, "targets")
    require(1 <= targets <= len(side.needs), "the inequality's number of targets is out of range")
    need = targets * side.free + side.step * sum(side.in_steps().needs[:targets])
    supply = sum(ballots * sum(rungs[:targets]) for ballots, rungs in side.ladders)
    stated = integer(proof, "need"), integer(proof, "supply")
    require(need > supply and (need, supply) == stated, "the inequality does not hold")
