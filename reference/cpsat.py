"""The definition as one CP-SAT model: any candidate may take any position, and any k may win."""

from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Refusal, Result
from unseat.reference.cpsat_model import MAX_COUNTS, MAX_SUM, Model
from unseat.reference.reduction import reduce


def solve(instance: Instance, deadline: Deadline) -> Result:
    """Maximise the number of seated outsiders, over ballots of every length that is allowed."""
    election = reduce(instance, MAX_COUNTS)
    if instance.x * max(election.reach, instance.m) > MAX_SUM:
        raise Refusal("too-large", "the totals pass 2^53 even in lowest terms")
    model = Model(instance, election.ladders, deadline)
    for index, bloc in enumerate(instance.blocs):
        if bloc.size:
            model.cp.add(model.cast_by(index) == bloc.size)
    totals = [model.cp.new_int_var(base, base + election.reach, "") for base in election.base]
    for candidate, base in enumerate(election.base):
        deadline.check()
        model.cp.add(totals[candidate] == base + model.gain(candidate))
    return model.most_outsiders(totals, max(election.base) + election.reach, election.tie_order)
