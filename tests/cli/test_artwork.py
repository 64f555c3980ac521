"""A file with one of everything, through each export, against librsvg and poppler."""

import base64
import gzip
import io
import struct
import subprocess
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from program import SOURCE, attempt, capped, run, svg

ARTWORK = SOURCE / "tests/fuzz/seeds/artwork.svg"


def pixels(name):
    image = Image.open(name).convert("RGBA")
    return np.array(Image.alpha_composite(Image.new("RGBA", image.size, "white"), image), dtype=int)[..., :3]


def by_librsvg(name):
    return pixels(io.BytesIO(subprocess.run(["rsvg-convert", name], capture_output=True, check=True).stdout))


def share_that_differs(picture):
    """From the artwork, in blocks of 4 by 4 pixels, since programs smooth edges differently."""
    difference = (picture - by_librsvg(ARTWORK)).reshape(150, 4, 150, 4, 3).mean((1, 3))
    return (np.abs(difference).max(2) > 40).mean()


def test_png():
    run("export", ARTWORK, "-o", "a.png")
    assert share_that_differs(pixels("a.png")) < 0.002


def test_pdf():
    run("export", ARTWORK, "-o", "a.pdf")
    subprocess.run(["pdftocairo", "-png", "-r", "96", "-singlefile", "a.pdf", "a"], check=True)
    assert share_that_differs(pixels("a.png")) < 0.005
    assert "Harbour & bay" in subprocess.run(["pdftotext", "a.pdf", "-"], capture_output=True, text=True).stdout


def test_plain_svg():
    run("export", ARTWORK, "-o", "a.svg", "--plain")
    assert share_that_differs(by_librsvg("a.svg")) < 0.002
    assert "Harbour & bay" in ElementTree.parse("a.svg").getroot().itertext()


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1"])
def test_the_bytes_survive_the_native_format(encoding):
    text = ARTWORK.read_text().replace("UTF-8", encoding).replace("Boat", "Bötchen").replace("\n", "\r\n")
    Path("a.svg").write_bytes(text.encode(encoding))
    run("export", "a.svg", "-o", "a.batten")
    run("export", "a.batten", "-o", "b.svg")
    assert Path("b.svg").read_bytes() == text.encode(encoding)


def test_a_compressed_file_is_unpacked_as_it_was():
    Path("a.svgz").write_bytes(gzip.compress(ARTWORK.read_bytes()))
    run("export", "a.svgz", "-o", "a.svg")
    assert Path("a.svg").read_bytes() == ARTWORK.read_bytes()


@pytest.mark.parametrize("name, more", [("a.dxf", []), ("a.csv", ["2 texts", "3 clips"])])
def test_formats_of_curves_say_what_they_leave_out(name, more):
    result = attempt("export", ARTWORK, "-o", name)
    assert result.returncode == 0
    assert all(part in result.stderr for part in (name, "1 image", "2 gradients", "filter", "mask", *more))


def test_scripts_are_kept_unless_plain():
    Path("a.svg").write_text(svg('<script>alert(1)</script><path onclick="alert(2)" d="M0 0h9v9z"/>'))
    for options in ["kept.svg"], ["plain.svg", "--plain"]:
        assert "script" in attempt("export", "a.svg", "-o", *options).stderr
    assert Path("kept.svg").read_text().count("alert") == 2 and "alert" not in Path("plain.svg").read_text()


@pytest.mark.parametrize("body", [
    "{image}",
    '<pattern id="p" width="1" height="1">{image}</pattern><rect width="99" height="99" fill="url(#p)"/>',
    '<filter id="f"><feImage href="{link}"/></filter><rect width="99" height="99" filter="url(#f)"/>',
])
def test_a_linked_image_is_not_loaded(body):
    Image.new("RGB", (9, 9), "red").save("red.png")
    link = Path("red.png").resolve().as_uri()
    Path("a.svg").write_text(svg(body.format(image=f'<image href="{link}" width="99" height="99"/>', link=link)))
    result = attempt("export", "a.svg", "-o", "a.png")
    assert result.returncode == 0 and "red.png" in result.stderr
    assert (pixels("a.png")[50, 50] == 255).all()


def huge_png(side):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0))
    rows = chunk(b"IDAT", zlib.compress(bytes((side // 8 + 1) * side), 1))
    data = base64.b64encode(b"\x89PNG\r\n\x1a\n" + header + rows + chunk(b"IEND", b"")).decode()
    return f'<image href="data:image/png;base64,{data}" width="40" height="40"/>'


def square(attributes):
    return f'<rect width="40" height="40" {attributes}/>'


def nested_patterns(depth):
    levels = "".join(
        f'<pattern id="p{i}" width="1" height="1">' + square(f'fill="url(#p{i + 1})"') * 10 + "</pattern>"
        for i in range(depth))
    return levels + square('fill="url(#p0)"')


def filtered(primitives, region=""):
    return f'<filter id="f" {region}>{primitives}</filter>' + square('filter="url(#f)"')


def tiled(content, size):
    return (f'<pattern id="p" patternUnits="userSpaceOnUse" width="{size}" height="{size}">{content}</pattern>'
            + square('fill="url(#p)"'))


COSTLY = {
    "image": (lambda: huge_png(30_000), True),
    "image in a pattern": (lambda: tiled(huge_png(30_000), 40), True),
    "many patterns": (lambda: nested_patterns(9), True),
    "deep patterns": (lambda: nested_patterns(40), True),
    "primitives": (lambda: filtered('<feGaussianBlur stdDeviation="2"/>' * 5000), True),
    "octaves": (lambda: filtered('<feTurbulence baseFrequency=".1" numOctaves="100000000"/>'), True),
    "region": (lambda: filtered('<feGaussianBlur stdDeviation="9000"/>',
                                'x="-9000" y="-9000" width="18000" height="18000"'), False),
    "tile": (lambda: tiled(square(""), 30_000), False),
}


@pytest.mark.parametrize("output", ["a.png", "a.pdf"])
@pytest.mark.parametrize("case", COSTLY)
def test_a_costly_part_leaves_the_rest_drawn(case, output):
    body, past_a_limit = COSTLY[case]
    Path("a.svg").write_text(svg(body() + '<rect x="60" y="60" width="30" height="30" fill="#00f"/>'))
    result = capped("export", "a.svg", "-o", output)
    assert result.returncode == 0 and ("past the limits" in result.stderr) == past_a_limit
    if output == "a.pdf":
        subprocess.run(["pdftocairo", "-png", "-r", "96", "-singlefile", "a.pdf", "a"], check=True)
    assert list(pixels("a.png")[75, 75]) == [0, 0, 255]


def test_mixed_encodings_are_reported_and_kept():
    mixed = svg("<text>Möwe</text>\n<text>CAFE</text>").encode().replace(b"CAFE", b"Caf\xe9")
    Path("a.svg").write_bytes(mixed)
    assert "a.svg:2: the text mixes UTF-8" in attempt("export", "a.svg", "-o", "b.svg").stderr
    assert Path("b.svg").read_bytes() == mixed
