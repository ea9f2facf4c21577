"""Faults seeded in the Coq checker. Each must break a proof. Run `make verified` first.

Every fault makes a rule too lenient, and leaves the checker a well-typed program.
"""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Row

PROOFS = Path(__file__).parents[1] / "proofs"


class Fault(NamedTuple):
    effect: str
    file: str
    right: str
    wrong: str


FAULTS = [
    Fault(
        "more ballots are removed than were cast",
        "Recount.v",
        "times <=? fst line",
        "times <=? S (fst line)",
    ),
    Fault("a place takes one ballot too many", "Places.v", "(used <=? m)", "(used <=? S m)"),
    Fault(
        "a counting inequality may be an equation",
        "Added/Counting.v",
        "(held <? need)",
        "(held <=? need)",
    ),
    Fault(
        "two ceilings may leave room for one point",
        "Added/Separation.v",
        "down c <? 1)",
        "down c <? 2)",
    ),
    Fault(
        "a multiplier may be negative", "Added/Weights.v", "=> 0 <=? z) used", "=> -1 <=? z) used"
    ),
    Fault(
        "a tree may leave a case open",
        "Edits/Tree.v",
        'require false "the tree leaves',
        'require true "the tree leaves',
    ),
    Fault("a split's second case is skipped", "Edits/Tree.v", ":: branch here s true ::", "::"),
    Fault(
        "the edits may just reach a leaf's need",
        "Edits/Weights.v",
        "(most <? need sum_)",
        "(most <=? need sum_)",
    ),
    Fault("a cutoff is rounded too far", "Edits/Weights.v", "(total + 1)", "(total + 2)"),
    Fault(
        "a change moves a lead no more than a deletion",
        "Edits/Seats.v",
        "(edits + when (replaces P) edits)",
        "edits",
    ),
    Fault(
        "a ballot that stops early must rank the last",
        "Edits/BestBallot.v",
        "if stops_early P then 0 else profit 0%nat",
        "profit 0%nat",
    ),
    Fault(
        "an equal tie rank needs a higher total",
        "Edits/PairRows.v",
        "when (rank P above <? rank",
        "when (rank P above <=? rank",
    ),
    Fault(
        "a cover row's price may be negative", "Edits/PairRows.v", "(0 <=? price)", "(-1 <=? price)"
    ),
    Fault(
        "an open seat adds its greater need",
        "Edits/Rivals.v",
        "Z.min if_seated 0",
        "Z.max if_seated 0",
    ),
    Fault(
        "a tie for the last seat counts as missing it",
        "EveryChoice.v",
        "get 0 totals c <? last_in",
        "get 0 totals c <=? last_in",
    ),
    Fault(
        "a tie with the first outsider counts as a seat",
        "EveryChoice.v",
        "(first_out <? get 0 totals c)",
        "(first_out <=? get 0 totals c)",
    ),
    Fault(
        "the largest choices of a claim are not tested",
        "EveryChoice.v",
        "(deletions (tried T) <? gone)",
        "(deletions (tried T) <=? gone)",
    ),
    Fault(
        "no two equal ballots are deleted",
        "EveryChoice.v",
        " && deleting row later fewer (S gone) rest",
        "",
    ),
    Fault(
        "every choice starts with the first kind of ballot",
        "EveryChoice.v",
        " && further kinds gone totals",
        " && true",
    ),
    Fault(
        "a level's failure stands for a lower one",
        "EveryChoice.v",
        "(low <=? high)",
        "(high <=? low)",
    ),
]


def _broken_proof(fault: Fault, copy: Path) -> str | None:
    """Name the lemma whose proof fails. An error outside a proof would show nothing."""
    path = copy / fault.file
    source = path.read_text(encoding="utf-8")
    if fault.right not in source:
        raise ValueError(f"{fault.file} no longer has {fault.right!r}")
    faulty = source.replace(fault.right, fault.wrong, 1)
    path.write_text(faulty, encoding="utf-8")
    command = ["coqc", "-q", "-noglob", "-Q", ".", "Unseat", fault.file]
    run = subprocess.run(command, cwd=copy, capture_output=True, text=True, check=False)
    error = re.search(r"line (\d+), .*\nError", run.stderr)
    if error is None:
        return None
    *above, line = faulty.splitlines()[: int(error[1])]
    since_last_proof = "\n".join(above).rpartition("Qed.")[2] + line
    lemma = re.search(r"(?:Lemma|Theorem|Corollary) (\w+).*Proof\b", since_last_proof, re.DOTALL)
    return lemma[1] if lemma else None


def seeded_faults() -> Iterator[Row]:
    for fault in FAULTS:
        with tempfile.TemporaryDirectory() as folder:
            lemma = _broken_proof(fault, shutil.copytree(PROOFS, Path(folder) / "proofs"))
        measured = f"`{lemma}` fails" if lemma else "no proof fails"
        yield Row(f"In Coq, {fault.effect}", measured, "a proof fails", lemma is not None)
