#!/usr/bin/env python3
"""Times Phil inside the sandbox, with fuel on and loading left out, on pathological_OSKI."""

import argparse
import json
import subprocess

MATRIX = "pathological_oski(size = 1000000)"
SETTINGS = [(4, 0.25), (12, 3.0)]


def milliseconds(host: str, plugin: str, block: int, epsilon: float, run: int) -> float:
    """The time of one estimate, in a fresh instance."""
    command = [host, "exec", plugin, "--generate", MATRIX, "--run-number", str(run), "--json", "-"]
    command += ["--param", f"B={block}", "--param", f"epsilon={epsilon}"]
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return 1e3 * float(json.loads(printed)["timing"]["run_seconds"])


def main() -> int:
    """Prints the least time at each setting. Returns 1 if a peer is faster."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--host", default="axprof-host", help="the program to run")
    parser.add_argument("--plugin", default="phil", help="a .wasm file, or a bundled name")
    parser.add_argument("--runs", type=int, default=7, help="runs to take the least time of")
    parser.add_argument(
        "--peer-ms",
        type=float,
        nargs=2,
        metavar=("B4", "B12"),
        help="another implementation's times on this machine, at the two settings",
    )
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")

    slower = False
    for (block, epsilon), peer in zip(SETTINGS, options.peer_ms or [None, None], strict=True):
        runs = range(options.runs)
        least = min(milliseconds(options.host, options.plugin, block, epsilon, n) for n in runs)
        ratio = f", {least / peer:.2f} of the peer's {peer} ms" if peer else ""
        print(f"B = {block}, epsilon = {epsilon}: {least:.1f} ms{ratio}")
        slower |= bool(peer and least > peer)
    return int(slower)


if __name__ == "__main__":
    raise SystemExit(main())
