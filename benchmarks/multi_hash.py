#!/usr/bin/env python3
"""Measures the multi-hash model's speed in the sandbox, and the memory that a trace takes."""

import argparse
import os
import shlex
import subprocess
import sys
from collections.abc import Iterable
from resource import struct_rusage

EVENTS = 4_000_000
REPEATS = 5


def execute(command: list[str], status: int = 0, text: Iterable[bytes] = ()) -> struct_rusage:
    """Runs `command` on `text`, expects it to exit with `status`, and returns what it used."""
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as child:
        assert child.stdin is not None
        child.stdin.writelines(text)
        child.stdin.close()
        _, code, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(code) != status:
        sys.exit(f"`{shlex.join(command)}` did not exit with {status}")
    return usage


def least_cpu_seconds(command: list[str], status: int) -> float:
    usages = (execute(command, status) for _ in range(REPEATS))
    return min(usage.ru_utime + usage.ru_stime for usage in usages)


def speed(host: list[str]) -> None:
    """The model's time is what a run takes beyond one that is refused once its input is loaded."""
    command = [*host, "--generate", f"profile_events(count = {EVENTS})"]
    loading = least_cpu_seconds([*command, "--param", f"interval={EVENTS + 1}"], 1)
    for interval, threshold in ((10_000, 1), (1_000_000, 0.1)):
        setting = ["--param", f"interval={interval}", "--param", f"threshold={threshold}"]
        rate = EVENTS / (least_cpu_seconds([*command, *setting], 0) - loading) / 1e6
        print(f"{interval:,} events at {threshold}%: {rate:.0f} million events a CPU second")


def memory(host: list[str]) -> None:
    """Each trace repeats a loop, and so has one edge for each pass."""
    command = [*host, "--input", "-", "--format", "lackey-edges"]
    for thousands, instructions in ((10, 2), (1000, 2), (1000, 20), (2000, 2)):
        loop = b"".join(b"I  %08x,4\n" % (0x400000 + 4 * at) for at in range(instructions))
        peak = execute(command, text=[loop * 1001] * thousands).ru_maxrss * 1024
        text = len(loop) * 1001 * thousands
        print(f"{thousands:,} thousand tuples, {text / 1e6:.0f} MB of text: {peak / 1e6:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plugin", default="multi-hash", help="a bundled name or a path")
    host = ["axprof-host", "exec", parser.parse_args().plugin]
    speed(host)
    memory(host)


if __name__ == "__main__":
    main()
