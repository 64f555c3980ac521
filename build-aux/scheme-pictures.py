"""Has Batten export the pictures of docs/schemes.md.

usage: scheme-pictures.py BATTEN
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

POINTS = [(20, 110), (45, 30), (105, 45), (125, 115), (175, 110), (190, 25), (240, 70)]
# The keys of each scheme's second curve.
VARIANTS: dict[str, dict[str, int]] = {
    "fair": {"tension": -3}, "tension": {"tension": 8}, "catmull-rom": {"tension": 8},
    "recursive": {"tension": 3}, "hopi": {"tension": 8},
    "sinc": {}, "linear": {}, "bspline": {"degree": 7}, "tension-bspline": {"tension": 8}, "bezier": {}}


def shape(colour: str, width: float, scheme: str, tension: int = 0, **keys: int) -> dict[str, object]:
    points = [{"x": x, "y": y, "tension": tension} for x, y in POINTS]
    curve: dict[str, object] = {"scheme": scheme, "points": points}
    curve.update(keys)
    return {"stroke": colour, "stroke-width": width, "curves": [curve]}


def main(batten: str) -> None:
    images = Path(__file__).resolve().parents[1] / "docs" / "images"
    dots = {"stroke": "#1c3a5e", "stroke-width": 7,
            "curves": [{"scheme": "linear", "points": [{"x": x, "y": y}] * 2} for x, y in POINTS]}
    for scheme, variant in VARIANTS.items():
        second = [shape("#d1495b", 1.5, scheme, **variant)] if variant else []
        shapes = [shape("#d0d0d0", 1, "linear"), *second, shape("#2f7f8f", 2.5, scheme), dots]
        with tempfile.NamedTemporaryFile("w", suffix=".batten") as file:
            json.dump({"batten": 1, "page": {"width": 260, "height": 145}, "shapes": shapes}, file)
            file.flush()
            subprocess.run([batten, "export", file.name, "-o", images / f"scheme-{scheme}.svg", "--plain",
                            "--background", "white"], check=True)


if __name__ == "__main__":
    main(sys.argv[1])
