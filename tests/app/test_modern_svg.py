"""What Batten draws through a substitute can be moved and copied, and pictures of any format arrive."""

import base64
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image
from desk import wait_for
from pictures import count_wrong, on_white
from program import attempt

ICON = base64.b64encode(b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4">'
                        b'<circle cx="2" cy="2" r="2"/></svg>')
ORIGINAL = f"""<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300" style="background-color:#eef">
<!-- kept -->
<foreignObject x="20" y="20" width="80" height="80"><div xmlns="http://www.w3.org/1999/xhtml"
 style="background:conic-gradient(red,blue);height:100%;width:100%"/></foreignObject>
<image x="120" y="20" width="80" height="80" href="data:image/svg+xml;base64,{ICON.decode()}"/>
<rect x="220" y="20" width="80" height="80" style="clip-path:inset(9px round 20px);fill:oklch(.6 .2 140)"/>
<filter id="f" width="2" height="2"><feDropShadow dx="9" dy="9"/></filter>
<rect x="20" y="130" width="80" height="80" fill="gold" filter="url(#f)"/>
<rect x="100" y="130" width="60" height="60" style="translate:50px 9px;scale:1.1"/>
</svg>
"""


def picture_of(name):
    result = attempt("export", name, "-o", "a.png")
    assert (result.returncode, result.stderr) == (0, "")
    return on_white("a.png")


def saved(desk):
    desk.expect("• a.svg")
    desk.keys("ctrl+s")
    desk.expect("a.svg")
    return Path("a.svg").read_text()


def test_moved_and_copied_parts_are_saved_as_they_look(desk):
    Path("a.svg").write_text(ORIGINAL)
    before = picture_of("a.svg")
    desk.start("a.svg", title="a.svg")
    desk.settle()
    desk.keys("v", "ctrl+a", "shift+Right")
    text = saved(desk)
    assert all(part in text for part in ("conic-gradient", ICON.decode(), "inset(", "feDropShadow"))
    assert count_wrong(picture_of("a.svg"), np.roll(before, 10, 1)) == 0
    desk.keys("ctrl+x")
    assert "<rect" not in saved(desk)
    desk.keys("ctrl+v")
    assert "<!-- kept -->" in saved(desk)
    assert count_wrong(picture_of("a.svg"), np.roll(before, 10, 1)) == 0


def shows_lime(desk):
    return (np.abs(desk.pixels() - (127, 255, 127)) < 12).all(2).sum() > 5000


def test_a_pasted_webp_becomes_the_reference_image(desk):
    Image.new("RGB", (90, 60), "lime").save("a.webp", lossless=True)
    desk.start()
    with subprocess.Popen(["xclip", "-quiet", "-selection", "clipboard", "-t", "image/webp", "a.webp"],
                          env=desk.env, stderr=subprocess.DEVNULL) as owner:
        try:
            desk.settle()
            desk.keys("ctrl+v")
            wait_for(lambda: shows_lime(desk), "the picture")
        finally:
            owner.terminate()
