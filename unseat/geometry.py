"""The paper's geometry: which totals can a coalition's ballots hand to a set of targets?"""

from unseat.oracle.geometry import (
    extend_to_base,
    in_envelope,
    passes_lattice_test,
    passes_mixed_step_test,
    prefix_capacities,
    realize,
)

__all__ = [
    "extend_to_base",
    "in_envelope",
    "passes_lattice_test",
    "passes_mixed_step_test",
    "prefix_capacities",
    "realize",
]
