#!/usr/bin/env python3
"""Measures the speed of a whole check, as ratios. See docs/reference/performance.md."""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from measuring import Bench, execute

REPOSITORY = Path(__file__).resolve().parent.parent

# By the paper's method the number of runs depends on --effect alone: 204 at 0.2, as 1 / effect².
FIXED_RUNS = "--method paper --max-runs 1e7"
COIN = "Output real; ACC Expectation over runs [ Output ] == coins / 2;"
PEER_COIN = f"""{COIN} Input list of real; PARAM coins = 10, 100, 1000; TIME coins;
    GENERATE distinct_integers(count = coins, min = 0, max = 1000000);"""
# This effect gives 204 inputs, as many as AxProf takes.
PEER_EFFECT = 0.1784
PEER_HYPERLOGLOG = """Input list of real; Output real;
    PARAM k = 8, 10; PARAM n = 10000, 50000, 100000;
    GENERATE distinct_integers(count = n, min = 0, max = 1000000);
    ACC Probability over inputs [ abs(n - Output) < n * 1.04 / sqrt(2^k) ] > 0.65;"""

# Parameters with which one run takes some milliseconds.
ALGORITHMS = {
    "coin": "coins=10000000",
    "hyperloglog": "n=2000000 k=12",
    "bloom": "capacity=500000 p=0.01",
    "count-min": "n=1000000 epsilon=0.001 delta=0.01",
    "reservoir": "n=2000000 size=1000",
    "lsh": "n=50000 k=8 l=4 metric=l1",
    "minhash": "n=20000 k=4 l=4 universe=1000000000",
    "matmul": "n=400 rate=0.5",
    "blackscholes": "n=200000",
    "sor": "n=400",
    "scale": "n=500",
}


def against_axprof(bench: Bench, python: Path, checkout: Path) -> None:
    """Whole processes, from start to exit. AxProf runs once."""

    def peer_seconds(script: Path) -> float:
        # AxProf writes under outputs/ and then its script's folder, which must exist.
        (bench.folder / "outputs" / script.parent.relative_to("/")).mkdir(parents=True)
        path = {"PYTHONPATH": str(checkout / "AxProf")}
        return execute([python, script, bench.native], bench.folder, environment=path).seconds

    coin = partial(bench.run, "coin --method paper", PEER_COIN)
    sketch = partial(
        bench.run, f"hyperloglog --method paper --effect {PEER_EFFECT}", PEER_HYPERLOGLOG
    )
    if {check["runs"] for check in sketch().json["checks"]} != {204}:
        sys.exit("axprof-host did not take 204 inputs, so the comparison would be unfair")
    ours = bench.medians(lambda: coin().seconds, lambda: sketch().seconds)
    theirs = peer_seconds(checkout / "tutorial/tutorial.py")
    bench.show("AxProf / axprof-host, coin tutorial", [theirs, ours[0]], ">= 50")
    theirs = peer_seconds(REPOSITORY / "benchmarks/peer.py")
    bench.show("AxProf / axprof-host, HyperLogLog", [theirs, ours[1]], ">= 300")


def seconds_a_run(bench: Bench, coins: int, effect: float) -> float:
    """The mean time to make an instance of `coin`, load it, run it and drop it."""
    options = f"{FIXED_RUNS} --effect {effect} --jobs 1"
    timing = bench.run(f"coin --param coins={coins} {options}", COIN).json["timing"]
    return float(timing["plugin_seconds"] / timing["runs_started"])


def instance(bench: Bench) -> None:
    """A run that flips no coin."""
    pair = bench.medians(
        lambda: float(execute([bench.native, "spawn"], bench.folder).printed),
        lambda: seconds_a_run(bench, 0, 0.02),
    )
    bench.show("spawning `true` / a fresh instance", [1e6 * it for it in pair], ">= 40", "µs")


def overhead(bench: Bench) -> None:
    """Each plugin's own spec, on one thread."""
    for name in ("hyperloglog", "count-min", "reservoir", "lsh"):
        checks = (bench.run(f"{name} --jobs 1") for _ in range(bench.repeats))
        check = sorted(checks, key=lambda it: it.seconds)[bench.repeats // 2]
        timing = check.json["timing"]
        guests = timing["plugin_seconds"] + timing["generator_seconds"]
        bench.show(f"whole check / guests alone, {name}", [check.seconds, guests], "<= 1.3")


def sandbox(bench: Bench) -> None:
    """One run on one input, with reading and loading left out on both sides."""
    pairs = []
    for name, parameters in ALGORITHMS.items():
        pairs.append([1e3 * it for it in sandboxed_and_native(bench, name, parameters.split())])
        bench.show(f"sandbox / native, {name}", pairs[-1], "<= 2.5", "ms")
    means = [geometric_mean(side) for side in zip(*pairs, strict=True)]
    bench.show("sandbox / native, geometric mean", means, "<= 1.5", "ms")


def sandboxed_and_native(bench: Bench, name: str, parameters: list[str]) -> list[float]:
    """The seconds of the same run in both builds."""
    host: list[str | Path] = [bench.host, "exec", name, "--json", "-"]
    host += [f"--param={it}" for it in parameters]
    values = execute([*host, "--save-input", "input"], bench.folder).json["params"]
    native: list[str | Path] = [bench.native, name, "input", "seed=1"]
    native += [f"{key}={json.dumps(value)}" for key, value in values.items()]
    return bench.medians(
        lambda: execute(host, bench.folder).json["timing"]["run_seconds"],
        lambda: float(execute(native, bench.folder).printed.split()[0]),
    )


def wall_seconds(bench: Bench, arguments: str, spec: str) -> Callable[[], float]:
    """A measure of a whole process, by the paper's method."""
    return lambda: bench.run(f"{arguments} {FIXED_RUNS}", spec).seconds


def jobs(bench: Bench) -> None:
    """Coins are added until a run takes the time wanted, its instance included."""
    empty = seconds_a_run(bench, 0, 0.02)
    each = seconds_a_run(bench, 1_000_000, 0.2) / 1e6
    for name, seconds, effect in (("20 µs", 20e-6, 0.008), ("10 ms", 10e-3, 0.25)):
        check = f"coin --param coins={max(1, round((seconds - empty) / each))} --effect {effect}"
        one, two, apart = bench.medians(
            *(wall_seconds(bench, f"{check} --jobs {count}", COIN) for count in (1, 2)),
            partial(bench.seconds_for_two, f"{check} --jobs 1 {FIXED_RUNS}", COIN),
        )
        bench.show(f"one job / two, runs of {name}", [one, two], ">= 1.8")
        bench.show("  what the machine gives two processes", [one, apart / 2])


def scaling(bench: Bench) -> None:
    """Ten times as much of one thing."""
    plain = """GENERATE distinct_integers(count = n);
        ACC Probability over inputs [ Output <= 2 * n ] >= 0.5;"""
    with_oracle = plain.replace("2 * n", "2 * |uniques(Input)|")
    short, long = "hyperloglog --param n=100000", "hyperloglog --param n=1000000"
    few, many = "coin --param coins=100 --effect 0.02", "coin --param coins=100 --effect 0.006325"
    for name, spec, more, less in (
        ("input, from 10,000", plain, short, "hyperloglog --param n=10000"),
        ("input, from 100,000", plain, long, short),
        ("input, from 100,000, `uniques`", with_oracle, long, short),
        ("runs", COIN, many, few),
        ("configurations", COIN, "coin --param 'coins=1 to 300'", "coin --param 'coins=1 to 30'"),
    ):
        pair = bench.medians(wall_seconds(bench, more, spec), wall_seconds(bench, less, spec))
        bench.show(f"ten times the {name}", pair, "<= 11")
    peaks = [bench.peak_bytes(f"{it} {FIXED_RUNS}", COIN) for it in (many, few)]
    bench.show("ten times the runs, peak memory", [it / 1e6 for it in peaks], "<= 1.1", "MB")


PARTS = {part.__name__: part for part in (instance, overhead, sandbox, jobs, scaling)}


def build(folder: Path, *arguments: str) -> Path:
    """Builds one program in the release profile, and returns its path."""
    cargo = ["cargo", "build", "--release", "--message-format=json", *arguments]
    messages = map(json.loads, execute(cargo, folder).printed.splitlines())
    return Path(next(it["executable"] for it in messages if it.get("executable")))


def main() -> int:
    """Prints the ratios. Returns 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="*", choices=PARTS, default=PARTS, help="default: all")
    parser.add_argument("--axprof", type=Path, metavar="DIR", help="a working checkout of AxProf")
    parser.add_argument("--python", type=Path, default=sys.executable, help="one that runs AxProf")
    parser.add_argument("--host", type=Path, help="the program to measure (default: build it)")
    parser.add_argument("--repeats", type=int, default=7, help="measures to take the median of")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")

    host = options.host.resolve() if options.host else build(REPOSITORY, "--bin=axprof-host")
    native = build(REPOSITORY / "plugins", "--package=experiments", "--example=native")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(host, native, Path(folder), options.repeats)
        for name in options.only:
            PARTS[name](bench)
        if options.axprof:
            against_axprof(bench, options.python.absolute(), options.axprof.resolve())
    return int(bench.missed > 0)


if __name__ == "__main__":
    sys.exit(main())
