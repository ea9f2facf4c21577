"""The ways to build ballots, in the order of trial. A new one is a module and a row here."""

from collections.abc import Callable
from sys import maxsize
from typing import NamedTuple

from unseat.election.deadline import Deadline
from unseat.election.sequences import IntArray
from unseat.oracle.building import dealing, drawing, lattice, repair, serving
from unseat.oracle.lift import Deal, Lift


class Builder(NamedTuple):
    name: str
    build: Callable[[Lift, IntArray, int, Deadline], Deal | None]
    """Takes the needs, and its own effort, from 0 up. Its deal may fall short of the needs."""
    efforts: range
    """The efforts of a climb at which it is tried."""
    quick: bool = False
    """Whether it goes before the search for a refutation. The others are slow to fail."""


BUILDERS = (
    Builder("dealing", dealing.build, range(1), quick=True),
    Builder("brief repair", repair.build_briefly, range(1, 2), quick=True),
    Builder("serving", serving.build, range(1, maxsize)),
    Builder("lattice", lattice.build, range(2, maxsize)),
    Builder("drawing", drawing.build, range(1, maxsize)),
    Builder("repair", repair.build, range(1, maxsize)),
)
