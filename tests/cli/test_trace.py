"""`batten trace` on images as people have them."""

import json
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps
from program import SOURCE, attempt, capped, points_of, run

BOX = (20.25, 10.5, 70.75, 40.25)


def ink():
    large = Image.new("L", (400, 240))
    ImageDraw.Draw(large).rectangle([4 * BOX[0], 4 * BOX[1], 4 * BOX[2] - 1, 4 * BOX[3] - 1], fill=255)
    return large.reduce(4)


def clear(colour):
    image = Image.new("RGBA", (100, 60), colour)
    image.putalpha(ink())
    return image


def turned(name):
    exif = Image.Exif()
    exif[0x112] = 6
    ImageOps.invert(ink()).rotate(90, expand=True).save(name, exif=exif, quality=95)


KINDS = {
    "grey.png": ("#000000", lambda name: ImageOps.invert(ink()).save(name)),
    "light.png": ("#ffffff", lambda name: ink().save(name)),
    "white-on-clear.png": ("#ffffff", lambda name: clear("white").save(name)),
    "palette.png": ("#ff0000", lambda name: clear("red").quantize(32).save(name)),
    "deep.png": ("#ffffff", lambda name: Image.fromarray(np.asarray(ink()).astype("uint16") * 257).save(name)),
    "cmyk.jpg": ("#000000", lambda name: ImageOps.invert(ink()).convert("CMYK").save(name, quality=95)),
    "turned.jpg": ("#000000", turned),
    "turned.png": ("#000000", turned),
}


def traced(name, *options):
    run("trace", name, "-o", "a.batten", *options)
    return json.loads(Path("a.batten").read_text())


@pytest.mark.parametrize("name", KINDS)
def test_every_kind_of_file_gives_the_same_box(name):
    colour, save = KINDS[name]
    save(name)
    drawing = traced(name)
    (shape,) = drawing["shapes"]
    places = np.array([(point["x"], point["y"]) for point in shape["curves"][0]["points"]])
    assert (drawing["page"]["width"], drawing["page"]["height"], shape["fill"], len(places)) == (100, 60, colour, 4)
    assert [*places.min(0), *places.max(0)] == pytest.approx(BOX, abs=0.06)


def test_an_enlargement_gives_what_its_original_does():
    ink().resize((1200, 720), Image.Resampling.BICUBIC).save("a.png")
    assert len(traced("a.png")["shapes"][0]["curves"][0]["points"]) == 4


def test_colours_are_a_group_of_named_shapes():
    image = Image.new("RGB", (100, 60), "white")
    image.paste("#2060e0", (10, 10, 60, 50))
    image.paste("#ffd000", (60, 10, 90, 50))
    image.save("a.png")
    (group,) = traced("a.png", "--colours", "auto")["shapes"]
    assert [shape["name"] for shape in group["shapes"]] == ["Blue #2060e0", "Yellow #ffd000"]


def claim_size(name, side):
    data = bytearray(Path(name).read_bytes())
    data[16:24] = struct.pack(">II", side, side)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    Path(name).write_bytes(data)


def cut_short(name):
    Path(name).write_bytes(Path(name).read_bytes()[:-30])


@pytest.mark.parametrize("name, spoil, cause", [
    ("a.png", cut_short, "cut short"),
    ("a.jpg", cut_short, "cut short"),
    ("a.png", lambda name: claim_size(name, 30000), "30000 by 30000"),
    ("a.png", lambda name: claim_size(name, 8000), "damaged"),
    ("a.png", lambda name: Path(name).write_text("no picture at all"), "not a PNG or JPEG"),
    ("a.png", lambda name: Image.fromarray(np.random.RandomState(1).randint(0, 256, (400, 400), "uint8")).save(name),
     "too many edges"),
])
def test_what_cannot_be_traced_is_refused(name, spoil, cause):
    ink().save(name)
    spoil(name)
    result = capped("trace", name, "-o", "a.svg")
    assert result.returncode == 1 and name in result.stderr and cause in result.stderr and not Path("a.svg").exists()


def test_a_blank_picture_is_no_error():
    Image.new("L", (50, 50), 200).save("a.png")
    result = attempt("trace", "a.png", "-o", "a.svg")
    assert result.returncode == 0 and "blank" in result.stderr


@pytest.mark.parametrize("left, top", [(352, 0), (310, 7), (198, 141), (196, 180)])
def test_ringing_beside_an_arc_makes_no_fold_or_step(left, top):
    Image.open(SOURCE / "docs/images/pin.png").crop((left, top, left + 96, top + 96)).save("a.png")
    run("trace", "a.png", "-o", "a.batten")
    assert not [p for p in points_of("a.batten") if p.get("corner") and 1 < p["x"] < 95 and 1 < p["y"] < 95]
