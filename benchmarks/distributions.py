#!/usr/bin/env python3
"""Measures the speed and memory of a claim about a distribution: docs/check/distributions.md."""

import argparse
import sys
import tempfile
from pathlib import Path

from measuring import Bench, execute

DRAWS = 10**7
DRAWS_A_RUN = 10_000
NORMALS = "sampler --claim normal --param rolls=0 --param counts=0"

# It prints the seconds of the draw and the test, so starting Python and importing SciPy are free.
PEER = f"""
import time, numpy, scipy.stats
started = time.perf_counter()
scipy.stats.kstest(numpy.random.default_rng(1).standard_normal({DRAWS}), "norm")
print(time.perf_counter() - started)
"""


def normals(draws: int) -> str:
    """The arguments that draw and test exactly so many normal numbers."""
    return f"{NORMALS} --budget 1000 --max-runs {draws // DRAWS_A_RUN}"


def against_scipy(bench: Bench, python: Path) -> None:
    """The whole process on one thread, against the two calls alone."""
    arguments = f"{normals(DRAWS)} --jobs 1"
    if bench.run(arguments).json["checks"][0]["distribution"]["draws"] != DRAWS:
        sys.exit(f"axprof-host did not test {DRAWS} draws, so the comparison would be unfair")
    pair = bench.medians(
        lambda: float(execute([python, "-c", PEER], bench.folder).printed),
        lambda: bench.run(arguments).seconds,
    )
    bench.show("NumPy and kstest / axprof-host, 10^7 normals", pair, ">= 1")


def default_pass(bench: Bench) -> None:
    """The bundled sampler at the default budget: three laws share the budget."""
    checks = bench.run("sampler --budget 1").json["checks"]
    distance = max(check["statistics"][0].get("margin", 1) for check in checks)
    bench.show("largest distance not ruled out / 0.002", [distance, 0.002], "<= 1", "")
    seconds = bench.medians(lambda: bench.run("sampler --budget 1").seconds)
    bench.show("that check / 3 s", [*seconds, 3], "<= 1")


def memory(bench: Bench) -> None:
    """The host's peak memory."""
    peaks = [bench.peak_bytes(normals(draws), None) for draws in (10 * DRAWS, DRAWS)]
    bench.show("10^8 draws / 10^7, peak memory", [it / 1e6 for it in peaks], "<= 1.1", "MB")


def main() -> int:
    """Prints the ratios. Returns 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--host", type=Path, required=True, help="a release build of axprof-host")
    parser.add_argument("--python", type=Path, default=sys.executable, help="one that has SciPy")
    parser.add_argument("--repeats", type=int, default=5, help="measures to take the median of")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")

    with tempfile.TemporaryDirectory() as folder:
        host = options.host.resolve()
        bench = Bench(host, host, Path(folder), options.repeats)
        against_scipy(bench, options.python.absolute())
        default_pass(bench)
        memory(bench)
    return int(bench.missed > 0)


if __name__ == "__main__":
    sys.exit(main())
