"""Make the copy, and go on inside its own environment, where `unseat` is the copy."""

import argparse
import os
import sys
from pathlib import Path

from . import __doc__ as description
from .checkout import Checkout


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.mutation",
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("commit")
    parser.add_argument("folder", type=Path, help="for the copy and the outcomes")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--mutants", type=int, default=200)
    parser.add_argument("--cap", type=float, default=20, help="CPU seconds for one mutant")
    parser.add_argument("--under", default="", help="mutate only paths that start with this")
    arguments = parser.parse_args()
    checkout = Checkout(arguments.folder.resolve())
    if Path(sys.prefix) != checkout.environment:
        checkout.prepare(arguments.commit)
        python = checkout.environment / "bin" / "python"
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        os.execv(python, [python, "-P", "-m", "mutation", *sys.argv[1:]])

    from .campaign import run

    run(checkout, arguments.seed, arguments.mutants, arguments.cap, arguments.under)


main()
