"""Small files that could make the SVG reader recurse or grow without bound."""

import base64
import struct
import subprocess
import zlib
from pathlib import Path

import pytest
from program import capped, run, svg


def in_pattern(body):
    return svg(f'<pattern id="p" width="1" height="1">{body}</pattern><rect width="99" height="99" fill="url(#p)"/>')


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def test_a_picture_with_thousands_of_orientations_is_named():
    turned = chunk(b"eXIf", b"MM\0*" + struct.pack(">IHHHIHHI", 8, 1, 0x112, 3, 1, 6, 0, 0))
    png = (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0)) + turned * 9000
           + chunk(b"IDAT", zlib.compress(b"\0\0")) + chunk(b"IEND", b""))
    link = "data:image/png;base64," + base64.b64encode(png).decode()
    Path("a.svg").write_text(in_pattern(f'<image width="9" height="9" href="{link}"/>'))
    result = capped("export", "a.svg", "-o", "a.png")
    assert result.returncode == 0 and "past the limits" in result.stderr


def test_an_emoji_in_a_pattern_stays_text_beside_outlines():
    if not subprocess.run(["fc-list", ":color=true:charset=1f98a"], capture_output=True).stdout:
        pytest.skip("no colour emoji font is installed")
    text = '<text y="30" font-family="DejaVuSans-Bold">a\U0001f98a</text>'
    Path("a.svg").write_text(in_pattern(text), encoding="utf-8")
    run("export", "a.svg", "-o", "b.svg", "--plain")
    assert ">\U0001f98a</text>" in Path("b.svg").read_text(encoding="utf-8")


def test_nested_underlines_do_not_multiply_the_letters():
    start = '<tspan text-decoration="underline overline line-through">'
    words = ("i" * 1999 + "\n") * 20
    spans = start * 240 + words + "</tspan>" * 240
    Path("a.svg").write_text(svg(f'<text rotate="9" style="white-space:pre">{spans}</text>'))
    result = capped("export", "a.svg", "-o", "a.batten")
    assert (result.returncode, result.stderr) == (0, "")
