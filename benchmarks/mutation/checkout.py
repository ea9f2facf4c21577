"""A copy of a commit, with an environment in which child processes import that copy too."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import cache_from_source
from pathlib import Path

PARTS = ("election", "oracle", "reference", "baselines", "verify")


class Checkout:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.original, self.tree = folder / "original", folder / "tree"
        self.environment = folder / "environment"
        self._libraries = Path(sysconfig.get_path("purelib", vars={"base": self.environment}))

    def prepare(self, commit: str) -> None:
        """Make the copy if there is none, and undo whatever an interrupted run left in it."""
        name = subprocess.check_output(["git", "rev-parse", commit], text=True)
        stamp = self.folder / "commit"
        if not stamp.exists():
            self.original.mkdir(parents=True)
            archive = subprocess.check_output(["git", "archive", commit])
            subprocess.run(["tar", "x", "-C", self.original], input=archive, check=True)
            shutil.copytree(self.original, self.tree)
            (self.folder / "shared").symlink_to(Path("../shared").resolve())
            self._install()
            stamp.write_text(name)
        if stamp.read_text() != name:
            sys.exit(f"{self.folder} holds commit {stamp.read_text().strip()}, not {commit}")
        for path, text in self.sources().items():
            self._write(path, text)
        shutil.copytree(Path(__file__).parent, self._libraries / "mutation", dirs_exist_ok=True)

    def sources(self) -> dict[str, str]:
        files = (
            file for part in ("unseat", *PARTS) for file in (self.original / part).rglob("*.py")
        )
        return {str(file.relative_to(self.original)): file.read_text() for file in sorted(files)}

    @contextmanager
    def changed(self, texts: dict[str, str]) -> Iterator[None]:
        try:
            for path, text in texts.items():
                self._write(path, text)
            yield
        finally:
            for path in texts:
                self._write(path, (self.original / path).read_text())

    def _write(self, path: str, text: str) -> None:
        """Drop the compiled file too, which goes by size and by whole seconds."""
        (self.tree / path).write_text(text)
        Path(cache_from_source(str(self.tree / path))).unlink(missing_ok=True)

    def _install(self) -> None:
        """Link to the libraries that are installed here, and to the copy in place of `unseat`."""
        venv.create(self.environment, symlinks=True)
        for part in PARTS:
            (self.tree / "unseat" / part).symlink_to(self.tree / part)
        (self._libraries / "unseat").symlink_to(self.tree / "unseat")
        for folder in (Path(path) for path in sys.path if path.endswith("site-packages")):
            for entry in folder.iterdir():
                link = self._libraries / entry.name
                if not link.exists() and not entry.name.endswith(".pth"):
                    link.symlink_to(entry)
        for name in ("unseat", "pytest", "dask"):  # the commands that tests run
            script = self.environment / "bin" / name
            script.write_text(f'#!/bin/sh\nexec "{script.with_name("python")}" -P -m {name} "$@"\n')
            script.chmod(0o755)
