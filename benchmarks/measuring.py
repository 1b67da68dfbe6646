"""Runs the programs that a benchmark compares, and prints its ratios."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

# A check that fails or is inconclusive has still been made.
VERDICTS = (0, 1, 3)


@dataclass(frozen=True)
class Process:
    """A process that has ended."""

    seconds: float
    printed: str

    @property
    def json(self) -> Any:
        """What it printed, as JSON."""
        return json.loads(self.printed)


def execute(
    command: Sequence[str | Path],
    folder: Path,
    codes: Sequence[int] = (0,),
    environment: Mapping[str, str] | None = None,
) -> Process:
    """Runs `command` in `folder`, and exits unless its code is among `codes`."""
    variables = {**os.environ, **(environment or {})}
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        ended = subprocess.run(command, cwd=folder, env=variables, stdout=out, stderr=errors)
        seconds = time.perf_counter() - started
        if ended.returncode not in codes:
            errors.seek(0)
            sys.exit(f"`{shlex.join(map(str, command))}` failed:\n{errors.read()}")
        out.seek(0)
        return Process(seconds, out.read())


@dataclass
class Bench:
    """The programs under test, a folder to run them in, and the targets missed so far."""

    host: Path
    native: Path
    folder: Path
    repeats: int
    missed: int = 0

    def medians(self, *measures: Callable[[], float]) -> list[float]:
        """The median of each measure. They take turns, so that a busy spell slows all alike."""
        rounds = [[measure() for measure in measures] for _ in range(self.repeats)]
        return [median(figures) for figures in zip(*rounds, strict=True)]

    def command(self, arguments: str, spec: str | None) -> list[str | Path]:
        """`axprof-host run`, with `spec` in place of the plugin's own.

        It stops at its first verdicts, unless `arguments` give a budget.
        """
        command: list[str | Path] = [self.host, "run", *shlex.split(arguments)]
        command += ["--json", "-", *([] if "--budget" in command else ["--budget", "0"])]
        if spec is not None:
            (self.folder / "bench.axspec").write_text(spec)
            command += ["--spec", "bench.axspec"]
        return command

    def run(self, arguments: str, spec: str | None = None) -> Process:
        """Makes a check."""
        return execute(self.command(arguments, spec), self.folder, VERDICTS)

    def seconds_for_two(self, arguments: str, spec: str) -> float:
        """Makes a check twice, in two processes at once."""
        command = self.command(arguments, spec)
        with ThreadPoolExecutor() as threads:
            both = [threads.submit(execute, command, self.folder, VERDICTS) for _ in range(2)]
            return max(one.result().seconds for one in both)

    def peak_bytes(self, arguments: str, spec: str | None) -> int:
        """A check's peak memory, by GNU time: that of a child of Python starts at Python's own."""
        timed: list[str | Path] = ["time", "--quiet", "--format=%M", "--output=peak"]
        execute(timed + self.command(arguments, spec), self.folder, VERDICTS)
        return 1024 * int((self.folder / "peak").read_text())

    def show(self, name: str, pair: Sequence[float], target: str = "", unit: str = "s") -> None:
        """Prints the ratio of `pair`, and whether it meets `target`, such as ">= 40"."""
        ratio, verdict = pair[0] / pair[1], ""
        if target:
            relation, bound = target.split()
            met = ratio >= float(bound) if relation == ">=" else ratio <= float(bound)
            self.missed += not met
            verdict = "met" if met else "MISSED"
        figures = f"{pair[0]:.3g} / {pair[1]:.3g} {unit}"
        print(f"{name:<46} {figures:>26} = {ratio:7.2f}  {target:<7} {verdict}", flush=True)
