"""Measures the error rates of TIME and SPACE verdicts on the real subjects in tests/growth.

    python3 calibration/growth.py BINARY HALF [--only WORD]... [--grid N]... [--seed N]

prints each wrong verdict and then a table, and exits 1 if a rate misses its target.
"""

import argparse
import csv
import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

CORPUS = Path(__file__).resolve().parent.parent / "tests" / "growth"

GRIDS = [
    [1000, 2000, 4000, 8000, 16000],
    [100, 1000, 10000],
    list(range(1000, 10001, 1000)),
    [10000, 40000, 70000, 100000],
]

INPUTS = {
    "random": "uniform(count = n, min = 1, max = 1000000, whole = true)",
    "small": "uniform(count = n, min = 1, max = n, whole = true)",
    "distinct": "distinct_integers(count = n, min = 1, max = 1000000000)",
    "counting": "linear(count = n, start = 1)",
}

# Pairs of a true bound and a tighter one that differ by a logarithm.
LOGARITHMIC = {("log(n)", "1"), ("n * log(n)", "n"), ("n * log(n)^2", "n * log(n)")}

# For each kind of bound: its right verdict, and the largest share of each other verdict.
TARGETS = {
    "True bounds": ("pass", {"fail": 0.002, "inconclusive": 0.01}),
    "Too tight by a power": ("fail", {"not fail": 0.02}),
    "Too tight by a logarithm": ("fail", {"not fail": 0.1}),
}


@dataclass(frozen=True)
class Claim:
    """One bound on one subject."""

    text: str
    kind: str


def claims(subject: dict[str, str]) -> Iterator[Claim]:
    """The true bounds of `subject`, and the next tighter ones."""
    for resource in ("time", "space"):
        true, tighter = subject[resource], subject[f"tighter {resource}"]
        yield Claim(f"{resource.upper()} {true}", "True bounds")
        if tighter:
            gap = "logarithm" if (true, tighter) in LOGARITHMIC else "power"
            yield Claim(f"{resource.upper()} {tighter}", f"Too tight by a {gap}")


def scaled(grid: list[int], most: int) -> list[int]:
    """`grid`, divided by ten until it ends at `most` or under."""
    return grid if grid[-1] <= most else scaled([size // 10 for size in grid], most)


def verdicts(
    command: list[str], folder: Path, subject: dict[str, str], grid: list[int]
) -> Iterator[tuple[Claim, str, str]]:
    """Each claim on `subject`, with its verdict and what the report says of it."""
    lines = [
        "Input list of real",
        "Output real",
        f'PARAM algorithm = "{subject["algorithm"]}"',
        f"PARAM n = {', '.join(map(str, grid))}",
        f"GENERATE {INPUTS[subject['input']]}",
        *(claim.text for claim in claims(subject)),
    ]
    (folder / "corpus.axspec").write_text("".join(f"{line};\n" for line in lines))
    arguments = [subject["file"], "--spec", "corpus.axspec", "--json", "-"]
    ended = subprocess.run([*command, *arguments], cwd=folder, capture_output=True, text=True)
    if ended.returncode not in (0, 1, 3):
        sys.exit(f"{subject['file']} {subject['algorithm']} did not run:\n{ended.stderr}")
    checks = sorted(json.loads(ended.stdout)["checks"], key=lambda check: check["claim_number"])
    for claim, check in zip(claims(subject), checks, strict=True):
        if check.get("failed_run"):
            sys.exit(f"{subject['file']} {subject['algorithm']} broke: {check['summary']}")
        yield claim, check["verdict"], "; ".join([check["summary"], *check.get("notes", [])])


def table(counts: dict[str, Counter[str]]) -> bool:
    """Prints the rates, and returns whether all meet their targets."""
    print("\n| Bounds | Checks | Pass | Fail | Inconclusive | Met |\n" + "| --- " * 6 + "|")
    all_met = True
    for kind, (_, most) in TARGETS.items():
        found, total = counts[kind], counts[kind].total()
        amounts = {**found, "not fail": total - found["fail"]}
        met = all(amounts.get(verdict, 0) <= share * total for verdict, share in most.items())
        cells = [kind, total, found["pass"], found["fail"], found["inconclusive"]]
        print("| " + " | ".join(map(str, cells)) + f" | {'yes' if met else 'NO'} |")
        all_met &= met
    return all_met


def main() -> int:
    """Returns the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("half", choices=["tuning", "held-out"])
    parser.add_argument("--only", action="append", help="subjects whose file:algorithm has this")
    parser.add_argument("--grid", action="append", type=int, choices=range(len(GRIDS)))
    parser.add_argument("--seed", default="1")
    parser.add_argument("--all", action="store_true", help="print the right verdicts too")
    given = parser.parse_args()
    command = [str(given.binary.resolve()), "run", "--seed", given.seed]
    counts: dict[str, Counter[str]] = {kind: Counter() for kind in TARGETS}
    with tempfile.TemporaryDirectory() as scratch:
        # A build writes beside its source.
        folder = Path(shutil.copytree(CORPUS / given.half, Path(scratch) / "corpus"))
        for subject in csv.DictReader((folder / "subjects.csv").read_text().splitlines()):
            name = f"{subject['file']}:{subject['algorithm']}"
            if not any(word in name for word in given.only or [""]):
                continue
            grids = [scaled(GRIDS[at], int(subject["most"])) for at in given.grid or range(4)]
            # Two grids that scale to the same sizes would count one verdict twice.
            for grid in dict.fromkeys(map(tuple, grids)):
                for claim, verdict, said in verdicts(command, folder, subject, list(grid)):
                    counts[claim.kind][verdict] += 1
                    if given.all or verdict != TARGETS[claim.kind][0]:
                        where = f"{name}, n = {grid[0]} to {grid[-1]}"
                        print(f"{verdict}: {claim.text} of {where}: {said}", flush=True)
    return 0 if table(counts) else 1


if __name__ == "__main__":
    sys.exit(main())
