"""Each candidate's best and worst place, when at most m ballots are deleted, changed or added.

A candidate can reach place k or better exactly when it can be seated among k, with ties in its
favour. It can fall below place k exactly when it can be unseated, with ties against it. So each end
of a range is a search over k, and each step is a question that the other solvers answer.

    ranges         the search over k
    trials         one step, under each action
    swaps          a quick search for good deletions
    single_drops   the standings without each one voter
"""

from unseat.oracle.places.ranges import place_ranges

__all__ = ["place_ranges"]
