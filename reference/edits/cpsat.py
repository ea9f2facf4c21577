"""Changed and deleted ballots as one CP-SAT model: remove any, cast any, and any k may win."""

from unseat.election.ballots import final_standings
from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Result
from unseat.reference.cpsat_model import MovesModel


def solve(instance: Instance, deadline: Deadline) -> Result:
    """Maximise the number of seated outsiders over how many of each honest ballot go."""
    model = MovesModel(instance, deadline)
    totals = [model.cp.new_int_var(0, model.most, "") for _ in model.totals]
    for total, value in zip(totals, model.totals, strict=True):
        model.cp.add(total == value)
    return model.most_outsiders(totals, model.most, final_standings(instance, [0] * instance.x))
