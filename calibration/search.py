"""Measures how often `search` finds the faults in tests/search, and how often it accuses their twins.

    python3 calibration/search.py BINARY [--faulty SEEDS] [--sound SEEDS] [--budget X] [--only WORD]

prints a table, and exits 1 if a row misses its target.
"""

import argparse
import csv
import json
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

SUBJECTS = Path(__file__).resolve().parent.parent / "tests" / "search"

# The least share of seeds that must find a fault, and the most that may accuse a sound subject.
LEAST_FOUND = 0.95
MOST_ACCUSED = 0.01


def finding(command: list[str], folder: Path) -> str | None:
    """What the search that `command` starts has found, if anything."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode > 1:
        sys.exit(done.stderr)
    found: str | None = json.loads(done.stdout)["checks"][0]["search"]["found"]
    return found


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--faulty", type=int, default=20, help="seeds for each faulty subject")
    parser.add_argument("--sound", type=int, default=100, help="seeds for each sound one")
    parser.add_argument("--budget", default="1")
    parser.add_argument("--only", default="", help="a word of the rows to measure")
    given = parser.parse_args()
    binary, is_met = str(given.binary.resolve()), True
    print("| Subject | Faulty | Accused | CPU seconds | Most often found |\n" + "| --- " * 5 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(SUBJECTS, Path(scratch, "search")))
        for row in csv.DictReader((folder / "subjects.csv").read_text().splitlines()):
            name, is_faulty = f"{row['source']} {row['method']}", row["is faulty"] == "yes"
            seeds = given.faulty if is_faulty else given.sound
            if given.only not in name or seeds == 0:
                continue
            subprocess.run([binary, "build", row["source"]], cwd=folder, capture_output=True)
            command = [binary, "search", row["source"], "--spec", f"{row['spec']}.axspec"]
            command += ["--param", f'method="{row["method"]}"', "--budget", given.budget]
            started = processor_seconds()
            each = ([*command, "--json", "-", "--seed", str(it + 1)] for it in range(seeds))
            found = Counter(filter(None, (finding(it, folder) for it in each)))
            share, seconds = found.total() / seeds, (processor_seconds() - started) / seeds
            is_met &= share >= LEAST_FOUND if is_faulty else share <= MOST_ACCUSED
            usual = found.most_common(1)[0][0] if found else ""
            cells = [name, row["is faulty"], f"{found.total()} of {seeds}", f"{seconds:.1f}", usual]
            print("| " + " | ".join(cells) + " |", flush=True)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
