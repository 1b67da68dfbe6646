"""Spread `axprof-host run` over a Dask cluster, and merge the shards into one report.

    python sweep.py --shards 16 --json report.json -- plugin.wasm --spec claims.axspec

What follows `--` is given to `axprof-host run`. The exit code is that of the whole check.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from distributed import Client, KilledWorker, LocalCluster, as_completed

# The exit codes with which a report was written: pass, fail and inconclusive.
VERDICTS = (0, 1, 3)
BAD_USAGE = 2
RETRIES = 3

# The bytes of each file, by its path from the working folder.
Files = dict[str, bytes]


class SweepError(Exception):
    """A problem that trying again would not mend."""


def gather_files(arguments: Iterable[str], extra: Iterable[str]) -> Files:
    """Read each file that an argument names, the spec beside a plugin, and the extra files."""
    named = [Path(word.partition("=")[2] if word.startswith("--") else word) for word in arguments]
    named += [path.with_suffix(".axspec") for path in named if path.suffix == ".wasm"]
    paths = [path for path in named if path.is_file()] + [Path(name) for name in extra]
    for path in paths:
        if path.is_absolute() or ".." in path.parts:
            raise SweepError(f"{path} cannot be shipped; give a path below the working folder")
    return {str(path): path.read_bytes() for path in paths}


def run_shard(program: str, arguments: Sequence[str], shard: str, files: Files) -> tuple[int, str]:
    """On a worker: make one shard. Return its exit code, and its report or else its error."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(content)
        command = [program, "run", *arguments, "--shard", shard, "--jobs", "1", "--json", "-"]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    if done.returncode < 0:
        # Raising makes Dask try the shard again, which may help when it was killed.
        raise ChildProcessError(f"shard {shard} ended by signal {-done.returncode}")
    return done.returncode, done.stdout or done.stderr


def sweep(client: Client, options: argparse.Namespace, folder: Path) -> list[Path]:
    """Make every shard on the cluster, and return the files that they are saved in."""
    # As a task's result, the files go to each worker once, and the scheduler can supply them again.
    files = client.submit(dict, gather_files(options.arguments, options.file), pure=False)
    shards = [f"{index}/{options.shards}" for index in range(1, options.shards + 1)]
    futures = [
        client.submit(run_shard, options.program, options.arguments, shard, files, retries=RETRIES)
        for shard in shards
    ]
    saved: list[Path] = []
    for future in as_completed(futures):
        code, text = future.result()
        if code not in VERDICTS or not text.startswith("{"):
            raise SweepError(text.removeprefix("error: ").strip())
        saved.append(folder / f"{len(saved)}.json")
        saved[-1].write_text(text, encoding="utf-8")
        print(f"{len(saved)} of {len(shards)} shards done", file=sys.stderr, flush=True)
    return saved


def connect(address: str | None) -> Client:
    """Connect to the scheduler at `address`, or start a cluster on this machine."""
    if address is not None:
        return Client(address)
    local = LocalCluster(host="127.0.0.1", threads_per_worker=1, dashboard_address="127.0.0.1:0")
    return Client(local)


def parse_options() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("--scheduler", metavar="ADDRESS", help="default: start a local cluster")
    parser.add_argument("--shards", type=int, default=16, help="how many parts (default: 16)")
    parser.add_argument("--json", required=True, metavar="FILE", help="where the report goes")
    parser.add_argument("--file", action="append", default=[], help="also ship this, as for USE")
    parser.add_argument("--program", default="axprof-host", help="its name on every machine")
    parser.add_argument("arguments", nargs="+", help="the arguments of `axprof-host run`")
    options = parser.parse_args()
    if options.shards < 1:
        parser.error("--shards must be 1 or more")
    if shutil.which(options.program) is None:
        parser.error(f"there is no program {options.program}; install it, or give --program")
    return options


def main() -> int:
    """Run the sweep, and return the exit code."""
    options = parse_options()
    try:
        with connect(options.scheduler) as client, tempfile.TemporaryDirectory() as folder:
            shards = sweep(client, options, Path(folder))
            merge = [options.program, "merge", *map(str, shards), "--json", options.json]
            return subprocess.run(merge).returncode
    except (SweepError, OSError, KilledWorker) as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_USAGE


if __name__ == "__main__":
    sys.exit(main())
