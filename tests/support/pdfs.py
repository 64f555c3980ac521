"""Writes small PDFs, and compares what Batten makes of them with Poppler's own picture."""

import io
import json
import subprocess
import zlib
from pathlib import Path

import numpy as np
from PIL import Image, ImageFilter
from program import run

FIRST_EXTRA = 5


def encode(value):
    """An object is its text, or for a stream the pair of its dictionary's entries and its data."""
    if isinstance(value, str):
        return value.encode()
    data = value[1] if isinstance(value[1], bytes) else value[1].encode()
    return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (value[0].encode(), len(data), data)


def assemble(objects, compress=False):
    """The first object is the catalogue. With `compress`, all that are no streams go into an object stream."""
    packed = [n for n, value in enumerate(objects, 1) if compress and isinstance(value, str)]
    if packed:
        index, body = "", ""
        for n in packed:
            index, body = f"{index}{n} {len(body)} ", body + objects[n - 1] + "\n"
        objects = [*objects, (f"/Type/ObjStm/N {len(packed)}/First {len(index)}/Filter/FlateDecode",
                              zlib.compress((index + body).encode()))]
    out, table = b"%PDF-1.6\n", bytes(7)
    for n, value in enumerate(objects, 1):
        kind, place, order = (2, len(objects), packed.index(n)) if n in packed else (1, len(out), 0)
        table += bytes([kind]) + place.to_bytes(4, "big") + order.to_bytes(2, "big")
        out += b"" if n in packed else b"%d 0 obj\n%s\nendobj\n" % (n, encode(value))
    count = len(objects) + 1
    references = encode((f"/Type/XRef/Size {count}/W[1 4 2]/Root 1 0 R", table))
    return out + b"%d 0 obj\n%s\nendobj\nstartxref\n%d\n%%%%EOF\n" % (count, references, len(out))


def write_pdf(content, resources="", *extras, page="", name="a.pdf"):
    """One page of 240 by 120 points. The extra objects are numbered from FIRST_EXTRA."""
    Path(name).write_bytes(assemble([
        "<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 240 120]{page}/Resources<<{resources}>>/Contents 4 0 R>>",
        ("", content), *extras]))


def photo(mode="RGB", kind="JPEG", orientation=1, size=(96, 64)):
    """The file of a smooth picture whose four corners differ."""
    x, y = np.meshgrid(np.linspace(0, 255, size[0]), np.linspace(0, 255, size[1]))
    image = Image.fromarray(np.dstack([x, y, 255 - x * y / 255]).astype(np.uint8)).convert(mode)
    exif, file = Image.Exif(), io.BytesIO()
    exif[0x112] = orientation
    image.save(file, kind, **({"exif": exif} if orientation > 1 else {}))
    return file.getvalue()


def on_white(name):
    image = Image.open(name).convert("RGBA")
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")


def poppler_picture(name):
    subprocess.run(["pdftocairo", "-png", "-singlefile", "-cropbox", "-r", "192", name, "poppler"], check=True)
    return on_white("poppler.png")


def count_wrong_pixels(a, b):
    """Those that are over 12 levels from all their neighbours in the other picture."""
    assert a.size == b.size
    wrong = 0
    for one, other in (a, b), (b, a):
        least = np.asarray(other.filter(ImageFilter.MinFilter(3)), int)
        most = np.asarray(other.filter(ImageFilter.MaxFilter(3)), int)
        wrong = wrong | (np.asarray(one) < least - 12) | (np.asarray(one) > most + 12)
    return np.count_nonzero(wrong.any(2))


def read(name, *options):
    """The drawing, which must open cleanly."""
    run("export", name, "-o", "read.batten", *options)
    return json.loads(Path("read.batten").read_text())


def leaves(node):
    return [leaf for member in node["shapes"] for leaf in leaves(member)] if "shapes" in node else [node]


def assert_looks_as_in_poppler(name="a.pdf", drawing="read.batten", most_wrong=30):
    run("export", drawing, "-o", "batten.png", "--dpi", 192)
    want = poppler_picture(name)
    assert len(want.getcolors(1 << 24)) > 1
    assert count_wrong_pixels(on_white("batten.png"), want) <= most_wrong
