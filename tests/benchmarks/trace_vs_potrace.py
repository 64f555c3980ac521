"""Times `batten trace` against Potrace, on the tutorial's logo at several sizes.

usage: trace_vs_potrace.py BATTEN

Potrace cannot read PNG, so it is given the same pixels uncompressed. Needs: potrace python3-pil.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from png_vs_rsvg import seconds

EXAMPLES = Path(__file__).resolve().parents[2] / "data" / "examples"


def main(batten: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        png, pgm, svg = (f"{folder}/a.{suffix}" for suffix in ("png", "pgm", "svg"))
        for side in 2000, 4000:
            subprocess.run([batten, "export", EXAMPLES / "logo.batten", "-o", png, "--width", str(side * 4 // 3),
                            "--background", "white"], check=True)
            square = Image.open(png).crop((side // 6, 0, side // 6 + side, side)).convert("L")
            square.save(png)
            square.save(pgm)
            ours, theirs = seconds(batten, "trace", png, "-o", svg), seconds("potrace", "-s", pgm, "-o", svg)
            print(f"{side:,} px square: {1000 * ours:.0f} ms, "
                  f"{ours / theirs:.1f} times Potrace ({1000 * theirs:.0f} ms)")


if __name__ == "__main__":
    main(sys.argv[1])
