"""Asking the checker that is proven right in Coq for a second verdict. See docs/verified.md."""

import json
import shutil
import subprocess
from pathlib import Path
from typing import Any

from unseat.election.errors import InputError
from unseat.verify.checker import Verdict

NAME = "unseat-verified"
BUILT = Path(__file__).resolve().parents[1] / "build" / NAME
"""Where `make verified` leaves the program, in a clone of the source."""


def program() -> Path:
    """Find the program in this clone, or else on the PATH."""
    found = shutil.which(BUILT) or shutil.which(NAME)
    if found is None:
        raise InputError(
            f"{NAME} is not built: run `make verified` in a clone of unseat's source,"
            " which needs Coq and OCaml (see docs/verified.md)"
        )
    return Path(found)


def confirmed(verdict: Verdict, certificate: dict[str, Any], operations: int | None) -> Verdict:
    """Return the Python checker's strict `verdict` if the proven checker gives the same.

    Otherwise the certificate fails, and the reason gives what each of them said.
    """
    budget = [] if operations is None else ["--budget", str(operations)]
    command = [str(program()), *budget, "--lines"]
    try:
        text = json.dumps(certificate, allow_nan=False, default=float)  # seconds are decimals
        run = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"cannot give the certificate to {command[0]}: {error}") from None
    said = run.stdout.strip().removesuffix(".") or f"no verdict (exit status {run.returncode})"
    accepted = run.returncode == 0 and said == "Valid"
    if accepted and verdict.valid:
        line = "The checker that is proven right in Coq accepts these claims too."
        return verdict.adding(line)
    if not accepted and not verdict.valid:
        return verdict
    ours = verdict.lines()[0].removesuffix(".") if accepted else "Valid"
    return Verdict(False, f"the checkers disagree. In Python: {ours}. From {NAME}: {said}")
