"""Check a certificate with bare Python: python3 verify/checker CERTIFICATE [--strict]."""

import argparse
import sys
from importlib import import_module
from pathlib import Path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certificate", type=Path)
    parser.add_argument("--strict", action="store_true", help="accept nothing on a solver's word")
    parser.add_argument("--budget", type=int, help="the operations that checking may take")
    arguments = parser.parse_args()
    folder = Path(__file__).resolve().parent
    sys.path[0] = str(folder.parent)  # so that this folder is a package, wherever it is copied
    checker = import_module(__package__ or folder.name)
    try:
        data = checker.parse(arguments.certificate.read_bytes())
    except (OSError, ValueError) as error:
        print(f"cannot read {arguments.certificate}: {error}", file=sys.stderr)
        return 2
    verdict = checker.check(data, arguments.strict, arguments.budget)
    encoding = sys.stdout.encoding
    print("\n".join(verdict.lines()).encode(encoding, "backslashreplace").decode(encoding))
    return int(not verdict.valid)


if __name__ == "__main__":
    sys.exit(main())
