"""Solvers in any language: a program that reads an instance a line, and prints an answer a line.

This runs in the plug-in's child process, so the program is killed with it.
"""

import json
import platform
import queue
import shlex
import shutil
import subprocess
import threading
from contextlib import suppress
from functools import cache
from typing import IO

from unseat.election.errors import InputError, quote
from unseat.election.instance import Instance
from unseat.election.result import Refusal, Result
from unseat.election.storage import parse_json
from unseat.verify.running import pool
from unseat.verify.running.plugins.answers import read_answer
from unseat.verify.running.plugins.naming import PROGRAM
from unseat.verify.running.process import Hung
from unseat.verify.running.watchdog import kill_tree

EXIT_SECONDS = 1
"""How long a program has to end once its input is closed."""


def words_of(solver: str) -> list[str]:
    """Split the command as a shell would. Nothing is expanded, and no shell runs it."""
    splitter = shlex.shlex(solver.partition(":")[2], posix=True)
    splitter.whitespace_split, splitter.commenters = True, ""
    if platform.system() == "Windows":  # its paths have backslashes, and may have apostrophes
        splitter.escape, splitter.quotes = "", '"'
    try:
        words = list(splitter)
    except ValueError as error:
        raise InputError(f"solver {quote(solver)}: {str(error).lower()}") from None
    if not words:
        raise InputError('exec: needs a command, as in "exec:./my-solver --fast"')
    found = shutil.which(words[0])
    if found is None:
        raise InputError(f"solver {quote(solver)}: there is no program {quote(words[0])} to run")
    return [found, *words[1:]]


class Program:
    """Starts with its first instance, and again after it has ended or printed nonsense."""

    def __init__(self, solver: str) -> None:
        match = PROGRAM.match(solver)
        assert match
        self.accepts = match["accepts"].split("+")[1:]
        self._words = words_of(solver)
        self._process: subprocess.Popen[bytes] | None = None
        self._lines: queue.Queue[bytes | None] = queue.Queue()

    def __call__(self, instance: Instance) -> Result | None:
        line = self._ask(json.dumps(instance.to_dict()).encode() + b"\n")
        try:
            try:
                answer = parse_json(line, "") if line.startswith(b"{") else json.loads(line)
            except (ValueError, RecursionError):
                raise Refusal("crashed", "bad answer: it is not JSON, or repeats a key") from None
            return None if answer is None else read_answer(answer, instance)
        except Refusal as refusal:
            self._kill()  # its real answer may follow, and would be taken for the next
            raise Refusal("crashed", f"{refusal}; it printed {_shown(line)}") from None

    def _ask(self, request: bytes) -> bytes:
        with suppress(queue.Empty):
            extra = self._lines.get_nowait()
            self._kill()
            if extra:
                why = f"bad answer: after its last answer it also printed {_shown(extra)}"
                raise Refusal("crashed", why)
        fresh = self._process is None
        process = self._process or self._start()
        assert process.stdin
        with suppress(OSError):  # it has ended, which reading finds out
            process.stdin.write(request)
            process.stdin.flush()
        if line := self._lines.get():
            return line
        status = process.wait()
        self._kill()
        if status or fresh:
            raise Refusal("crashed", f"the program ended with status {status} and no answer")
        return self._ask(request)  # it answers once and ends

    def _start(self) -> subprocess.Popen[bytes]:
        try:
            process = subprocess.Popen(self._words, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError as error:
            raise Refusal("crashed", f"the program does not start: {error.strerror}") from None
        self._process, self._lines = process, queue.Queue(maxsize=2)
        threading.Thread(target=_listen, args=(process.stdout, self._lines), daemon=True).start()
        pool.endings.add(self._finish)
        return process

    def _finish(self) -> None:
        """Close its input, so that it can end by itself."""
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()
            try:
                self._process.wait(EXIT_SECONDS)
            except subprocess.TimeoutExpired:
                raise Hung from None  # the parent then kills this process, with the program
        self._kill()

    def _kill(self) -> None:
        process, self._process, self._lines = self._process, None, queue.Queue()
        if process and process.stdin:
            if process.poll() is None:
                kill_tree(process.pid)
            process.wait()
            with suppress(OSError):
                process.stdin.close()


def _listen(stream: IO[bytes], lines: queue.Queue[bytes | None]) -> None:
    """Pass on each line that is not blank, and then None. A flood of lines is cut off."""
    with stream, suppress(queue.Full):
        for line in filter(None, map(bytes.strip, stream)):
            lines.put(line, timeout=EXIT_SECONDS)
        lines.put(None, timeout=EXIT_SECONDS)


def _shown(line: bytes) -> str:
    text = line[:200].decode(errors="backslashreplace")
    return f"{text}…" if len(line) > 200 else text


program = cache(Program)
"""One process holds one running copy of each program."""
