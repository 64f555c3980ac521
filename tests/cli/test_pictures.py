"""Picture formats and EXIF orientation, against Pillow."""

import base64
import io
import struct
import subprocess
from pathlib import Path

import pytest
from PIL import Image, ImageOps
from pictures import by_batten, by_librsvg, count_wrong, on_white
from program import attempt, capped, run, svg

SIDE = 99


def photo(form, orientation=1, **options):
    """Four colours, so that every turn and mirror image differs."""
    image = Image.new("RGB", (96, 64), "red")
    for colour, box in (("blue", (48, 0, 96, 32)), ("lime", (0, 32, 48, 64)), ("black", (48, 32, 96, 64))):
        image.paste(colour, box)
    if orientation > 1:
        options["exif"] = Image.Exif()
        options["exif"][0x112] = orientation
    data = io.BytesIO()
    image.save(data, form, **({"quality": 98, "subsampling": 0} if form == "JPEG" else {}), **options)
    return data.getvalue()


def link(data, kind="image/jpeg"):
    return f'href="data:{kind};base64,{base64.b64encode(data).decode()}"'


def as_png(image):
    data = io.BytesIO()
    image.save(data, "PNG")
    return link(data.getvalue(), "image/png")


WHOLE = f'width="{SIDE}" height="{SIDE}"'
PLACES = {
    "alone": "<image {}/>",
    "under a filter": '<filter id="f"><feOffset/></filter><image filter="url(#f)" {}/>',
    "in a pattern": '<pattern id="p" width="1" height="1"><image {}/></pattern><rect fill="url(#p)" ' + WHOLE + "/>",
    "in a mask": '<mask id="m"><image {}/></mask><rect mask="url(#m)" ' + WHOLE + "/>",
}


def assert_alike_in_every_place(pairs, places):
    """Each pair is an image's attributes, and those of the upright PNG. They are laid out on one sheet, and compared in
    Batten, and in librsvg once Batten has exported them as plain SVG."""
    def sheet(side):
        cells = "".join(f'<g transform="translate({2 * SIDE * x} {2 * SIDE * y})">'
                        + place.replace('id="', f'id="{x}-{y}').replace("url(#", f"url(#{x}-{y}").format(pair[side])
                        + "</g>" for x, pair in enumerate(pairs) for y, place in enumerate(places))
        return svg(cells).replace(WHOLE, f'width="{2 * SIDE * len(pairs)}" height="{2 * SIDE * len(places)}"', 1)
    Path("right.svg").write_text(sheet(1))
    right = by_librsvg("right.svg")
    assert count_wrong(by_batten(sheet(0)), right) == 0
    run("export", "a.svg", "-o", "plain.svg", "--plain")
    assert count_wrong(by_librsvg("plain.svg"), right) == 0


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photo_stands_upright(orientation):
    data = photo("JPEG", orientation)
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    frame = 'x="5" y="9" width="80" height="85" preserveAspectRatio="xMinYMax {}"'
    half = f'width="{upright.width / 2}"'
    sizes = [("", f'width="{upright.width}" height="{upright.height}"'),
             (half, f'{half} height="{upright.height / 2}"'),
             (frame.format("meet"),) * 2, (frame.format("slice"),) * 2]
    assert_alike_in_every_place([(f"{size} {link(data)}", f"{right} {as_png(upright)}") for size, right in sizes],
                                PLACES.values())


def test_a_picture_is_told_by_its_content():
    pairs = []
    for form, orientation in (("JPEG", 6), ("JPEG", 7), ("PNG", 8), ("TIFF", 1), ("TIFF", 6), ("BMP", 1), ("GIF", 1),
                              ("WEBP", 1)):
        upright = ImageOps.exif_transpose(Image.open(io.BytesIO(photo("PNG", orientation))))
        data = photo(form, orientation, **({"lossless": True} if form == "WEBP" else {}))
        pairs.append((f"{WHOLE} {link(data, 'img/png')}", f"{WHOLE} {as_png(upright)}"))
    in_filter = '<filter id="f" x="0" y="0" width="1" height="1"><feImage {}/></filter><rect filter="url(#f)" '
    assert_alike_in_every_place(pairs, [*PLACES.values(), in_filter + WHOLE + "/>"])


def test_a_saved_photo_keeps_its_bytes():
    data = photo("JPEG", 6)
    Path("a.svg").write_text(svg("".join(place.format(link(data)) for place in PLACES.values())))
    run("export", "a.svg", "-o", "a.batten")
    run("export", "a.batten", "-o", "b.svg")
    assert Path("b.svg").read_text() == Path("a.svg").read_text()


@pytest.mark.parametrize("options", [{"lossless": True}, {"quality": 100}, {"lossless": True, "exif": b"II*\0"}])
def test_webp_is_traced(options):
    Path("a.dat").write_bytes(photo("WEBP", **options))
    Image.open("a.dat").save("same.png")
    assert run("trace", "a.dat", "-o", "a.svg") == run("trace", "same.png", "-o", "b.svg")
    assert Path("a.svg").read_text() == Path("b.svg").read_text() and "<path" in Path("a.svg").read_text()


def box(name, content):
    return struct.pack(">I", len(content) + 8) + name + content


def heif_header(brand, side=64):
    size = box(b"ispe", struct.pack(">III", 0, side, side))
    return box(b"ftyp", brand + bytes(4) + b"mif1") + box(b"meta", bytes(4) + box(b"iprp", box(b"ipco", size)))


@pytest.mark.parametrize("data, name, package", [
    (photo("WEBP"), "WebP", "webp-pixbuf-loader"), (photo("TIFF"), "TIFF", "loader"),
    (heif_header(b"avif"), "AVIF", "libavif-gdk-pixbuf"), (heif_header(b"heic"), "HEIC", "heif-gdk-pixbuf"),
    (b"\xff\x0a" + bytes(20), "JPEG XL", "libjxl-gdk-pixbuf")], ids=lambda value: value if type(value) is str else "")
def test_a_missing_loader_is_named(data, name, package):
    Path("loaders").write_text("")
    without = {"GDK_PIXBUF_MODULE_FILE": str(Path("loaders").resolve())}
    Path("a.png").write_bytes(data)
    result = attempt("trace", "a.png", "-o", "out.svg", env=without)
    assert result.returncode == 1 and f"to read {name} pictures" in result.stderr and package in result.stderr
    for place in PLACES.values():
        Path("a.svg").write_text(svg(place.format(f"{WHOLE} {link(data)}")))
        result = attempt("export", "a.svg", "-o", "out.png", env=without)
        assert result.returncode == 0 and result.stderr.count(f"to read {name} pictures") == 1
        assert "1 image in a format that cannot be read" in result.stderr and "limits" not in result.stderr


def test_a_huge_webp_is_refused_by_its_header():
    data = bytearray(photo("WEBP", lossless=True))
    data[21:25] = struct.pack("<I", (1 << 28) - 1)
    Path("a.webp").write_bytes(data)
    result = capped("trace", "a.webp", "-o", "a.svg")
    assert result.returncode == 1 and "16384 by 16384" in result.stderr


@pytest.mark.parametrize("form", ["PNG", "JPEG", "WEBP"])
@pytest.mark.parametrize("place", ["alone", "in a pattern"])
def test_a_picture_that_is_cut_short_is_named(place, form):
    Path("a.svg").write_text(svg(PLACES[place].format(f"{WHOLE} {link(photo(form)[:-40])}")))
    assert "1 image that is broken" in attempt("export", "a.svg", "-o", "a.png").stderr


def test_a_photo_in_a_pattern_is_upright_in_a_pdf():
    right = by_batten(PLACES["in a pattern"].format(link(photo("JPEG", 5))))
    run("export", "a.svg", "-o", "a.pdf")
    subprocess.run(["pdftocairo", "-png", "-r", "96", "-singlefile", "a.pdf", "pdf"], check=True)
    assert count_wrong(on_white("pdf.png")[:SIDE, :SIDE], right, reach=2) == 0
