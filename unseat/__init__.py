"""How many winners of a Top-k election can a coalition of voters force out?

The public interface is the names below, `unseat.geometry` and `unseat.testing`. Every other module
is internal.
"""

from unseat.api.audit import audit
from unseat.api.bench import bench
from unseat.api.check import check
from unseat.api.harness import check_rule, compare, fuzz, replay
from unseat.api.inputs import make_instance, read
from unseat.api.questions import envelope, margin, sweep, tally, target
from unseat.api.solve import certificate, solve
from unseat.election.ballots import Ballot
from unseat.election.election import Election
from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.result import Margin, Result

__all__ = [
    "Ballot",
    "Election",
    "InputError",
    "Instance",
    "Margin",
    "Result",
    "audit",
    "bench",
    "certificate",
    "check",
    "check_rule",
    "compare",
    "envelope",
    "fuzz",
    "make_instance",
    "margin",
    "read",
    "replay",
    "solve",
    "sweep",
    "tally",
    "target",
]
