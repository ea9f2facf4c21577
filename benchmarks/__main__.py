"""Run benchmarks, and print their rows as a Markdown table."""

import argparse
from pathlib import Path

from benchmarks import agreement, arrays, faults, solving, tools

SUITES = {
    "speed": [
        arrays.billion,
        arrays.middle,
        arrays.mapped,
        solving.paper,
        solving.planted,
        solving.irregular,
        tools.sampling,
        tools.reading,
        tools.startup,
        tools.workers,
    ],
    "limits": [solving.hardest],
    "agreement": [agreement.random_instances, agreement.real_elections],
    "faults": [faults.paper_faults, faults.seeded_faults],
}
SINGLE = {bench.__name__: [bench] for suite in SUITES.values() for bench in suite}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="+", choices=[*SUITES, *SINGLE])
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="real elections")
    arguments = parser.parse_args()
    print("| Work | Measured | Target | Met |\n| --- | --- | --- | --- |")
    for name in arguments.names:
        for bench in (SUITES | SINGLE)[name]:
            needs_data = bench in (tools.reading, agreement.real_elections)
            if needs_data and not arguments.data.is_dir():
                print(f"| {bench.__name__} | left out: no folder {arguments.data} | | |")
                continue
            for work, measured, target, met in bench(arguments.data) if needs_data else bench():
                verdict = {True: "yes", False: "**missed**", None: ""}[met]
                print(f"| {work} | {measured} | {target} | {verdict} |", flush=True)


main()
