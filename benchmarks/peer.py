"""Has AxProf check a native HyperLogLog. check.py runs this with AxProf on the module path."""

import subprocess
import sys
import time
from math import sqrt  # noqa: F401 (AxProf looks here for the functions that a spec calls)
from typing import TypedDict

import AxProf

CONFIGURATIONS = {"k": [8, 10], "n": [10_000, 50_000, 100_000]}
INPUTS = 204
SPEC = """
Input list of real; Output real; abs real; sqrt real;
ACC Probability over inputs [ abs(n-Output) < (n*1.04)/sqrt(2^k) ] > 0.65
"""


class Result(TypedDict):
    """What AxProf asks of one run."""

    acc: float
    time: float
    space: int


def run(input_file: str, configuration: dict[str, int]) -> Result:
    """Runs the program that the first argument names."""
    parameters = [f"k={configuration['k']}", "sparse=false", f"seed={time.time_ns()}"]
    printed = subprocess.check_output([sys.argv[1], "hyperloglog", input_file, *parameters])
    seconds, estimate = map(float, printed.split())
    return Result(acc=estimate, time=seconds, space=0)


def generator_arguments(configuration: dict[str, int], _input_number: int) -> list[int]:
    """The count of distinct numbers, and their range."""
    return [configuration["n"], 0, 1_000_000]


if __name__ == "__main__":
    generator = AxProf.distinctIntegerGenerator
    AxProf.checkProperties(
        CONFIGURATIONS, 1, INPUTS, generator, generator_arguments, run, spec=SPEC
    )
