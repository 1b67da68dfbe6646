#!/usr/bin/env python3
"""Measures `grade` on a class in six languages, and the autograder. See docs/grade/grading.md."""

import argparse
import csv
import itertools
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from measuring import Bench, execute

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "tests/fixtures/grading"
LANGUAGES = ["py", "js", "c", "cpp", "rs", "go"]

# The marks for `sample`, `uniform`, `linear` and `streaming` that each kind of solution deserves.
MARKS = {
    "none": "2 4 2 2",
    "biased": "2 0 2 2",
    "hoards": "2 4 2 0",
    "short": "0 0 2 2",
    "crashes": "0 0 0 0",
    "broken": "0 0 0 0",
    "endless": "0 0 0 0",
}
# Two in five are correct.
KINDS = list(MARKS) + ["none"] * 3

GRADESCOPE_MEGABYTES = 384
# Ten minutes of a quarter of a processor.
GRADESCOPE_SECONDS = 150


def enrol(path: Path, size: int) -> dict[str, str]:
    """Writes a zip as Canvas would, and returns the marks that each student deserves."""
    deserved = {}
    solutions = itertools.cycle(itertools.product(KINDS, LANGUAGES))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (kind, language) in zip(range(size), solutions, strict=False):
            source = (FIXTURES / f"program.{language}").read_text()
            source = source.replace('"none"', f'"{kind}"').replace("12345", str(20000 + number))
            student = f"student{number:03}{kind}{language}_{1000 + number}"
            source += "\n)(" if kind == "broken" else ""
            archive.writestr(f"{student}_{5000 + number}_sample.{language}", source)
            deserved[student] = MARKS[kind]
    return deserved


def processor_seconds() -> float:
    """Of all the children that have ended."""
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def a_class(bench: Bench, size: int, options: list[str]) -> None:
    """Grades one zip twice. The first time, no submission is in the cache."""
    deserved = enrol(bench.folder / "class.zip", size)
    grade: list[str | Path] = [bench.host, "grade", "--spec", "source/assignment.axspec"]
    execute([*grade, "--prepare", ",".join(LANGUAGES)], bench.folder)
    books = []
    for name in ("first", "second"):
        before = processor_seconds()
        command = [*grade, "class.zip", "--out", "out", "--jobs", "2", *options]
        seconds = execute(command, bench.folder, (0, 3)).seconds
        bench.show(f"{size} submissions, {name} time / 10 minutes", [seconds, 600], "<= 1")
        bench.show("their processor time / two cores' worth", [processor_seconds() - before, 1200])
        with (bench.folder / "out/grades.csv").open() as table:
            marks = {row[0]: " ".join(row[3:7]) for row in list(csv.reader(table))[1:]}
        wrong = {it: marks.get(it) for it in deserved if marks.get(it) != deserved[it]}
        bench.show("with the marks they deserve / all", [size - len(wrong), size], ">= 1", "")
        for student, found in wrong.items():
            print(f"  {student} has {found}")
        books.append((bench.folder / "out/grades.json").read_bytes())
    bench.show("distinct gradebooks / 1", [len(set(books)), 1], "<= 1", "")


def resident_bytes(process: str) -> int:
    """Of a process and all below it. Pages that they share count once for each."""
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        lists = [it.read_text() for it in Path(f"/proc/{process}/task").glob("*/children")]
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGESIZE") + sum(map(resident_bytes, " ".join(lists).split()))


def autograder(bench: Bench) -> None:
    """One correct submission in Python and one in C, as Gradescope would run them."""
    variables = {**os.environ, "AUTOGRADER_ROOT": str(bench.folder)}
    (bench.folder / "source/axprof-host").symlink_to(bench.host)
    (bench.folder / "submission").mkdir()
    execute(
        ["source/setup.sh"], bench.folder, (0,), {**variables, "AUTOGRADER_LANGUAGES": "python,c"}
    )
    for language in ("py", "c"):
        upload = bench.folder / f"submission/sample.{language}"
        upload.write_text((FIXTURES / f"program.{language}").read_text())
        before, peak = processor_seconds(), 0
        command = [bench.folder / "source/run_autograder"]
        with subprocess.Popen(command, env=variables, stdout=subprocess.DEVNULL) as running:
            while running.poll() is None:
                peak = max(peak, resident_bytes(str(running.pid)))
                time.sleep(0.005)
        upload.unlink()
        score = json.loads((bench.folder / "results/results.json").read_text())["score"]
        bench.show(f"autograder, .{language}: score / 10", [score, 10], ">= 1", "")
        bench.show("  peak memory / limit", [peak / 1e6, GRADESCOPE_MEGABYTES], "<= 1", "MB")
        used = processor_seconds() - before
        bench.show("  processor time / limit", [used, GRADESCOPE_SECONDS], "<= 1")


def main() -> int:
    """Prints the ratios. Returns 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--host", type=Path, required=True, help="a release build of axprof-host")
    parser.add_argument("--size", type=int, default=200, help="of the class; 0 leaves it out")
    parser.add_argument("options", nargs="*", help="more for `grade`, after --")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        host = options.host.resolve()
        bench = Bench(host, host, Path(folder), 1)
        execute([host, "new", "source", "--assignment"], bench.folder)
        autograder(bench)
        if options.size > 0:
            a_class(bench, options.size, options.options)
    return int(bench.missed > 0)


if __name__ == "__main__":
    sys.exit(main())
