"""Fractional scales, which need Wayland and GTK 4.14. Debian 13 has both, with sway and grim installed."""

import io
import shutil
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from desk import wait_for
from PIL import Image
from program import BATTEN, curve, environment, write

FILL = (0x20, 0x40, 0x80)


def has_new_gtk():
    return subprocess.run(["pkg-config", "--atleast-version=4.14", "gtk4"]).returncode == 0


pytestmark = pytest.mark.skipif(not (shutil.which("sway") and shutil.which("grim") and has_new_gtk()),
                                reason="needs sway, grim and GTK 4.14")


def screenshot(name, scale, home):
    """The screen once the drawing is on it, and what Batten wrote to standard error."""
    Path("sway.conf").write_text(f"xwayland disable\noutput * mode 1800x1200 scale {scale}\n")
    env = environment(HOME=str(home), XDG_RUNTIME_DIR=str(home), WLR_BACKENDS="headless", WLR_RENDERER="pixman",
                      GTK_A11Y="none", DBUS_SESSION_BUS_ADDRESS="disabled:", ADW_DISABLE_PORTAL="1")
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    programs = [subprocess.Popen(["sway", "-c", "sway.conf"], env={**env, "G_DEBUG": ""}, **quiet)]

    def grab():
        time.sleep(1)
        picture = subprocess.run(["grim", "-t", "ppm", "-"], env=env, capture_output=True, check=True).stdout
        return np.asarray(Image.open(io.BytesIO(picture)), int)

    try:
        env["WAYLAND_DISPLAY"] = wait_for(lambda: list(home.glob("wayland-?")), "sway")[0].name
        programs.append(subprocess.Popen([BATTEN, name], env=env, stderr=subprocess.PIPE, text=True))
        wait_for(lambda: (grab() == FILL).all(2).sum() > 10_000, "the drawing")
        pixels = grab()
    finally:
        for program in reversed(programs):
            program.kill()
        written = [program.communicate()[1] for program in programs]
    return pixels, written[-1]


@pytest.mark.parametrize("scale", [1.25, 1.5])
def test_no_seams_and_no_jagged_edges(scale, tmp_path):
    wedge = curve((5, 10), (195, 20), (195, 90), (5, 90), closed=True, scheme="linear")
    pixels, written = screenshot(write("a.batten", wedge, fill="#204080", stroke=None), scale, tmp_path)
    rows, columns = np.nonzero((pixels == FILL).all(2))
    left, right, top, bottom = columns.min() + 3, columns.max() - 3, rows.min() - 5, rows.max() - 3
    below_edge = top + (bottom - top) // 5
    assert not written and (pixels[below_edge:bottom, left:right] == FILL).all()
    # Resampling would make steps in the height of the slanted edge.
    heights = (255 - pixels[top:below_edge, left:right, 0]).sum(0) / (255 - FILL[0])
    places = np.arange(len(heights))
    assert np.abs(heights - np.polyval(np.polyfit(places, heights, 1), places)).max() < 0.15
