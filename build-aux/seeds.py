#!/usr/bin/env python3
"""Runs the property tests on fresh seeds, and prints a command that repeats each failure.

    build-aux/seeds.py [--seeds N] [--build FOLDER] [NAME...]

NAME is a C test such as `tiles`; without any, all are run. Only the cases that draw random numbers are repeated.
"""

import argparse
import os
import secrets
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1] / "tests"
# tests/support/support.c prints this.
RANDOM_MARK = "# This case draws random numbers."


def run(command: list[str]) -> "subprocess.CompletedProcess[str]":
    environment = {**os.environ, "G_TEST_SRCDIR": str(TESTS), "G_DEBUG": "fatal-warnings"}
    return subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace")


def random_cases(program: str) -> list[str]:
    cases = [line for line in run([program, "-l"]).stdout.splitlines() if line.startswith("/")]
    return [case for case in cases if RANDOM_MARK in run([program, "-p", case]).stdout]


def fails(program: str, cases: list[str]) -> bool:
    seed = "--seed=R02S" + secrets.token_hex(16)
    result = run([program, seed, *(word for case in cases for word in ("-p", case))])
    if result.returncode:
        print(program, seed, "\n   ", result.stdout.strip().rpartition("\n")[2], flush=True)
    return result.returncode != 0


def count_failures(program: str, seeds: int) -> int:
    cases = random_cases(program)
    if not cases:
        return 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = sum(pool.map(lambda _: fails(program, cases), range(seeds)))
    print(f"{Path(program).name}: {failures} of {seeds} seeds failed", flush=True)
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--seeds", type=int, default=1000)
    parser.add_argument("--build", type=Path, default=TESTS.parent / "build", metavar="FOLDER")
    options = parser.parse_args()
    names = options.names or [path.stem.removeprefix("test-") for path in sorted(TESTS.glob("*/test-*.c"))
                              if path.parent.name != "fuzz"]
    targets = [f"tests/test-{name}" for name in names]
    if subprocess.run(["ninja", "--quiet", "-C", options.build, *targets]).returncode:
        return 1
    return int(sum(count_failures(str(options.build / target), options.seeds) for target in targets) > 0)


if __name__ == "__main__":
    sys.exit(main())
