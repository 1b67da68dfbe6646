#!/usr/bin/env python3
"""Prints what MaRSOS costs in error and saves in work. See docs/papers/marsos.md.

Every figure comes from `axprof-host exec`, so a workload is any options that it takes:

    scripts/marsos_tables.py 'words: --input book.txt --format words'
"""

import argparse
import json
import math
import shlex
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

DEFAULT_N = 1000
TARGETS = (100, DEFAULT_N, 10000)


@dataclass(frozen=True)
class Trial:
    """Some runs of one configuration, compared with the exact result."""

    errors: list[float]
    sampled_errors: list[float]
    covered: list[bool]
    missed: float
    shuffled: float
    kept: float
    fuel_saved: float


class Workload:
    """A job on some data. Its error is in each key's mean, or count if tuples have no values."""

    def __init__(self, description: str, plugin: str, runs: int) -> None:
        self.label, _, options = description.partition(":")
        self.command = ["axprof-host", "exec", plugin, "--json", "-", *shlex.split(options)]
        self.runs = runs
        exact = self.execute("sampling=exact", 0)
        output = exact["output"]
        has_values = any(mean != 1 for mean, _, _ in output["mean"].values())
        self.statistic = "mean" if has_values else "count"
        self.truth: dict[str, float] = {k: v[0] for k, v in output[self.statistic].items()}
        self.read: int = output["tuples"]["read"]
        self.exact_fuel: int = exact["fuel"]

    def execute(self, parameter: str, run: int) -> Any:
        command = [*self.command, "--param", parameter, "--run-number", str(run)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{shlex.join(command)}\n{done.stderr}")
        return json.loads(done.stdout)

    def trial(self, parameter: str) -> Trial:
        errors, sampled_errors, covered, totals = [], [], [], []
        for run in range(self.runs):
            result = self.execute(parameter, run)
            output = result["output"]
            estimates, tuples = output[self.statistic], output["tuples"]
            for key, truth in self.truth.items():
                if key not in estimates:
                    errors.append(1.0)
                    continue
                estimate, low, high = map(float, estimates[key])
                errors.append(relative_error(estimate, truth))
                if output["rate"][key] < 1:
                    sampled_errors.append(errors[-1])
                    covered.append(low <= truth <= high)
            missed, saved = len(self.truth) - len(estimates), 1 - result["fuel"] / self.exact_fuel
            totals.append((missed, tuples["shuffled"], tuples["kept"], saved))
        missed_keys, shuffled, kept, fuel_saved = map(fmean, zip(*totals, strict=True))
        return Trial(errors, sampled_errors, covered, missed_keys, shuffled, kept, fuel_saved)


def relative_error(estimate: float, truth: float) -> float:
    if estimate == truth:
        return 0.0
    return abs(estimate / truth - 1) if truth else math.inf


def share(flags: Sequence[bool]) -> str:
    if not flags:
        return "–"
    return "100%" if all(flags) else f"{min(fmean(flags), 0.9999):.2%}"


def within_two_percent(errors: Iterable[float]) -> str:
    return share([error <= 0.02 for error in errors])


def percentile_95(errors: Sequence[float]) -> str:
    return f"{sorted(errors)[math.ceil(0.95 * len(errors)) - 1]:.1%}" if errors else "–"


def measure(workload: Workload) -> dict[str, dict[str, str]]:
    """The workload's row in each table."""
    by_n = {f"n = {n:,}": workload.trial(f"n={n}") for n in TARGETS}
    marsos = by_n[f"n = {DEFAULT_N:,}"]
    uniform, alone = workload.trial("sampling=uniform"), workload.trial("feedback=false")
    return {
        "Error (Figures 6 and 7)": {
            "Of": workload.statistic,
            "Keys": f"{len(workload.truth):,}",
            "Within 2%": within_two_percent(marsos.errors),
            "Missed": f"{marsos.missed:,.0f}",
            "Uniform: within 2%": within_two_percent(uniform.errors),
            "Uniform: missed": f"{uniform.missed:,.1f}".removesuffix(".0"),
            "Sampled keys": f"{len(marsos.covered) / workload.runs:,.0f}",
            "Those within 2%": within_two_percent(marsos.sampled_errors),
            "Those covered": share(marsos.covered),
        },
        "Work (Figure 4)": {
            "Tuples read": f"{workload.read:,}",
            "Shuffled": f"{marsos.shuffled:,.0f}",
            "Shuffled, no feedback": f"{alone.shuffled:,.0f}",
            "Kept": f"{marsos.kept:,.0f}",
            "Dropped by mappers": f"{1 - marsos.shuffled / workload.read:.0%}",
            "Fuel saved": f"{marsos.fuel_saved:z.0%}",
            "Fuel saved, no feedback": f"{alone.fuel_saved:z.0%}",
        },
        "Fuel saved (Figure 8)": {n: f"{it.fuel_saved:z.0%}" for n, it in by_n.items()},
        "95th percentile of error, of all keys / of sampled keys (Figure 9)": {
            n: f"{percentile_95(it.errors)} / {percentile_95(it.sampled_errors)}"
            for n, it in by_n.items()
        },
    }


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("workloads", nargs="+", metavar="'LABEL: OPTIONS'")
    parser.add_argument("--runs", type=int, default=1, help="runs to pool for each figure")
    parser.add_argument("--plugin", default="marsos", help="a bundled name or a path")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")

    tables: dict[str, list[dict[str, str]]] = {}
    for description in arguments.workloads:
        workload = Workload(description, arguments.plugin, arguments.runs)
        for title, row in measure(workload).items():
            tables.setdefault(title, []).append({"Workload": workload.label, **row})
    for title, rows in tables.items():
        print(f"### {title}\n")
        for cells in (rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)):
            print(f"| {' | '.join(cells)} |")
        print()


if __name__ == "__main__":
    main()
