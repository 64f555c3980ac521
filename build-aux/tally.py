"""Counts the cases in meson's test log. A program that fails, or a missing log, counts as a failure."""

import json
import re
import sys
from pathlib import Path


def tally(log: Path) -> tuple[int, int]:
    results = [json.loads(line) for line in log.read_text().splitlines()] if log.exists() else []
    passed, failed = 0, 0 if results else 1
    for result in results:
        passed += len(re.findall(r"^ok \d+ |::.* PASSED\b", result["stdout"], re.M))
        if result["result"] != "OK":
            failed += max(len(re.findall(r"^not ok \d+ |^(?:FAILED|ERROR) ", result["stdout"], re.M)), 1)
    return passed, failed


if __name__ == "__main__":
    counts = tally(Path(sys.argv[1]))
    print("%d passed, %d failed" % counts)
    sys.exit(counts[1] > 0)
