"""Draws SVG files with Batten and with librsvg, and compares the pictures."""

import io
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image
from program import run, svg


def on_white(name):
    image = Image.open(name).convert("RGBA")
    return np.array(Image.alpha_composite(Image.new("RGBA", image.size, "white"), image), dtype=int)[..., :3]


def by_librsvg(name):
    return on_white(io.BytesIO(subprocess.run(["rsvg-convert", name], capture_output=True, check=True).stdout))


def by_batten(body, *options):
    """Leaves the drawing in a.svg. The run must be clean."""
    Path("a.svg").write_text(body if body.startswith("<svg xmlns") else svg(body))
    run("export", "a.svg", "-o", "a.png", *options)
    return on_white("a.png")


def count_wrong(got, want, reach=1, levels=24):
    """The pixels whose colour is outside the range that the other picture has within `reach` of them."""
    def strays(a, b):
        padded = np.pad(b, ((reach, reach), (reach, reach), (0, 0)), mode="edge")
        shifts = range(2 * reach + 1)
        near = np.array([padded[y:y + b.shape[0], x:x + b.shape[1]] for y in shifts for x in shifts], np.int16)
        return ((a < near.min(0) - levels) | (a > near.max(0) + levels)).any(2)
    return np.count_nonzero(strays(got, want) | strays(want, got))
