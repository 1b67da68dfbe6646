#!/usr/bin/env python3
"""Runs bundled plugins on many seeds under both methods, and prints how often each passes.

    scripts/seed_sweep.py                          every bundled plugin and faulty variant
    scripts/seed_sweep.py lsh faulty/lsh-whole-offsets --seeds 5

It exits with 1 if, under the default method, a correct plugin does not pass or a fault is not
caught on more than one seed in 20.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_low
from typing import Any

FAULTY = "faulty/"
ACCURACY = ("--claim", "ACC")
PAPER = (*ACCURACY, "--method", "paper")
SEEDS_PER_MISS = 20
VERDICT_CODES = (0, 1, 3)


@dataclass(frozen=True)
class Outcome:
    """What one `axprof-host run` found."""

    passed: bool
    runs_to_catch: int | None
    """The runs behind the quickest failed check of accuracy. A trap does not count."""
    cpu_seconds: float


def child_seconds() -> float:
    """The CPU time of all commands so far."""
    times = os.times()
    return times.children_user + times.children_system


def ask(host: str, *arguments: str) -> Any:
    """The JSON that one command prints."""
    command = [host, *arguments, "--json", "-"]
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    except OSError as error:
        sys.exit(f"cannot start {host}: {error}; name the binary with --host")
    if done.returncode not in VERDICT_CODES:
        sys.exit(f"{' '.join(command)}\n{done.stderr}")
    return json.loads(done.stdout)


def run(host: str, name: str, seed: int, options: Sequence[str]) -> Outcome:
    """Checks one plugin on one seed."""
    before = child_seconds()
    report = ask(host, "run", name, "--seed", str(seed), *options)
    caught = [
        check["runs"]
        for check in report["checks"]
        if (check["kind"], check["verdict"]) == ("accuracy", "fail")
        and not (check["failed_run"] or {}).get("fault")
    ]
    seconds = child_seconds() - before
    return Outcome(report["verdict"] == "pass", min(caught, default=None), seconds)


def row(*cells: object) -> None:
    """Prints a row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles: str) -> None:
    """Starts a Markdown table."""
    print()
    row(*titles)
    row(*["---"] * len(titles))


@dataclass(frozen=True)
class Sweep:
    """The seeds from 1 to `seeds`, on one binary."""

    host: str
    seeds: int

    def outcomes(self, name: str, options: Sequence[str] = ()) -> list[Outcome]:
        """One outcome for each seed."""
        return [run(self.host, name, seed, options) for seed in range(1, self.seeds + 1)]

    def share(self, count: int) -> str:
        """A count of seeds, for a table."""
        return f"{count} of {self.seeds}"

    def correct(self, name: str) -> int:
        """Prints a correct plugin's row, and returns on how many seeds it did not pass."""
        default = self.outcomes(name)
        passes = sum(outcome.passed for outcome in default)
        by_paper = sum(outcome.passed for outcome in self.outcomes(name, PAPER))
        seconds = median_low(outcome.cpu_seconds for outcome in default)
        row(f"`{name}`", self.share(passes), f"{seconds:.1f}", self.share(by_paper))
        return self.seeds - passes

    def catches(self, name: str, options: Sequence[str]) -> list[int]:
        """The runs that it took to catch a fault, for each seed that caught it."""
        runs = (outcome.runs_to_catch for outcome in self.outcomes(name, options))
        return [count for count in runs if count is not None]

    def faulty(self, name: str) -> int:
        """Prints a faulty variant's row, and returns on how many seeds it was not caught."""
        default, paper = self.catches(name, ACCURACY), self.catches(name, PAPER)
        cells: list[object] = [f"`{name.removeprefix(FAULTY)}`"]
        for runs in (default, paper):
            cells += [self.share(len(runs)), median_low(runs) if runs else "-"]
        row(*cells)
        return self.seeds - len(default)


def main() -> int:
    """Prints both tables."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", help="bundled names [default: all]")
    parser.add_argument("--seeds", type=int, default=20, help="how many [default: 20]")
    parser.add_argument("--host", default="axprof-host", help="the binary to run")
    arguments = parser.parse_args()
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    sweep = Sweep(arguments.host, arguments.seeds)
    names: list[str] = arguments.names or [
        entry["source"] for entry in ask(sweep.host, "list") if entry["algorithm"]
    ]

    misses: list[int] = []
    if faulty := [name for name in names if name.startswith(FAULTY)]:
        header("Variant", "Default: caught", "Runs", "Paper: caught", "Runs")
        misses += map(sweep.faulty, faulty)
    if correct := [name for name in names if not name.startswith(FAULTY)]:
        header("Plugin", "Default: passes", "CPU seconds", "Paper: passes")
        misses += map(sweep.correct, correct)
    return int(any(count * SEEDS_PER_MISS > sweep.seeds for count in misses))


if __name__ == "__main__":
    sys.exit(main())
