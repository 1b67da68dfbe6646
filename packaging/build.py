#!/usr/bin/env python3
"""Builds a wheel and a plain archive of axprof-host, for the system that it runs on.

It needs Rust and the packages in requirements.txt. On Linux, Zig links the program against
glibc 2.17, so that it also starts on systems as old as those of manylinux2014.
"""

import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTICES = [ROOT / "README.md", ROOT / "LICENSE", ROOT / "host/scaffold/interpreters/NOTICE"]


def build_wheel(folder: Path, is_local: bool, options: list[str]) -> Path:
    """Builds the wheel in `folder`, which must be empty."""
    command = [sys.executable, "-m", "maturin", "build", "--out", str(folder)]
    if "--profile" not in options:
        command.append("--release")
    if sys.platform == "linux":
        portable = ["--zig", "--compatibility", "manylinux2014"]
        command += ["--compatibility", "linux"] if is_local else portable
    # Maturin looks for Zig through the `python3` on the path.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    built = subprocess.run([*command, *options], cwd=ROOT, env={**os.environ, "PATH": path})
    if built.returncode != 0:
        sys.exit("maturin failed; it is installed by `pip install -r packaging/requirements.txt`")
    return next(folder.glob("*.whl"))


def build_archive(wheel: Path, out: Path) -> Path:
    """Packs the very program that is in `wheel`, with its notices."""
    _, version, *_, platform = wheel.stem.split("-")
    name = f"axprof-host-{version}-{platform.split('.')[-1]}"
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(wheel) as members:
        folder = Path(scratch, name)
        folder.mkdir()
        member = next(it for it in members.namelist() if ".data/scripts/" in it)
        program = folder / Path(member).name
        program.write_bytes(members.read(member))
        program.chmod(0o755)
        for notice in NOTICES:
            shutil.copy(notice, folder)
        kind = "zip" if sys.platform == "win32" else "gztar"
        return Path(shutil.make_archive(str(out / name), kind, scratch, name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="default: dist")
    parser.add_argument(
        "--local",
        action="store_true",
        help="link against this machine's own libraries, and so reuse what Cargo has built",
    )
    parser.add_argument("options", nargs="*", help="more for `maturin build`, after --")
    given = parser.parse_args()
    out = given.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        wheel = Path(shutil.copy(build_wheel(Path(scratch), given.local, given.options), out))
    print(wheel, build_archive(wheel, out), sep="\n")


if __name__ == "__main__":
    main()
