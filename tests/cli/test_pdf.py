"""Reading PDF, against Poppler's pictures and the values in the files; and pictures in exported PDF."""

import base64
import io
import subprocess
from pathlib import Path

import numpy as np
import pytest
from pdfs import assemble, assert_looks_as_in_poppler, leaves, photo, read, write_pdf
from PIL import Image
from program import attempt, run

MODES = ("Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight SoftLight Difference Exclusion Hue "
         "Saturation Color Luminosity").split()
RAMP = "/Function<</FunctionType 2/Domain[0 1]/C0[1 0 0]/C1[0 0 1]/N 1>>/ColorSpace/DeviceRGB"
BACKDROP = "1 .8 0 rg 0 0 240 40 re f .2 .3 .7 rg 0 40 200 40 re f "
BITS = bytes([0b11110000, 0b11000000, 0b10010110, 0b00000001])
FLAT_COLOURS = bytes([255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 0])


def svg(body):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100">{body}</svg>'


def corners(shape):
    places = np.array([(point["x"], point["y"]) for point in shape["curves"][0]["points"]])
    return [*places.min(0), *places.max(0)]


def data_of(node):
    return base64.b64decode(node["image"]["data"])


@pytest.mark.parametrize("compress", [False, True])
def test_each_page_has_its_own_user_unit(compress):
    page = "<</Type/Page/Parent %d 0 R/MediaBox[0 0 240 120]/Contents 7 0 R%s>>"
    Path("a.pdf").write_bytes(assemble([
        "<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[6 0 R 3 0 R]/Count 3>>",
        "<</Type/Pages/Parent 2 0 R/Kids[5 0 R 4 0 R]/Count 2>>",
        page % (3, "/UserUnit 8 0 R/Rotate 90/CropBox[10 20 210 120]"), page % (3, "/UserUnit 10"), page % (2, ""),
        ("", "2 w 20 30 100 50 re S"), "2.5"], compress))
    for number, unit, size, box in ((1, 1, [240, 120], [20, 40, 120, 90]), (2, 10, [240, 120], [20, 40, 120, 90]),
                                    (3, 2.5, [100, 200], [10, 10, 60, 110])):
        drawing = read("a.pdf", "--page", number)
        (shape,) = drawing["shapes"]
        assert [drawing["page"]["width"], drawing["page"]["height"]] == pytest.approx(np.multiply(size, unit))
        assert corners(shape) == pytest.approx(np.multiply(box, unit))
        assert shape["stroke-width"] == pytest.approx(2 * unit)


def test_a_later_update_replaces_the_user_unit():
    write_pdf("0 0 9 9 re f", page="/UserUnit 10")
    old = Path("a.pdf").read_bytes()
    page = b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 240 120]/UserUnit 2/Contents 4 0 R>>endobj\n"
    table = b"xref\n3 1\n%010d 00000 n \ntrailer<</Size 6/Root 1 0 R/Prev %s>>\n" % (len(old), old.split()[-2])
    Path("a.pdf").write_bytes(old + page + table + b"startxref\n%d\n%%%%EOF\n" % (len(old) + len(page)))
    assert read("a.pdf")["page"]["width"] == 480


@pytest.mark.parametrize("mode", MODES)
def test_blend_modes(mode):
    """On a shape, in a clip, with opacity, on a group, on an image and inside a group.

    In the last four modes, Debian 12's pdftocairo gets green and blue wrong under partial coverage. So all edges lie
    on whole pixels, and the faded group is red."""
    write_pdf("1 .8 0 rg 0 0 240 39 re f .2 .3 .7 rg 0 39 201 42 re f q /M gs 0 .8 1 rg 6 9 30 99 re f "
              "q 42 0 m 78 0 l 78 60 l 60 60 l 60 120 l 42 120 l W n 39 9 42 102 re f Q "
              "q /H gs 84 9 30 99 re f /G Do Q q 30 0 0 102 171 9 cm /I Do Q Q /K Do",
              f"/ExtGState<</M<</BM/{mode}>>/H<</ca .5>>>>/XObject<</G 5 0 R/I 6 0 R/K 7 0 R>>",
              ("/Subtype/Form/BBox[0 0 240 120]/Group<</S/Transparency/I true>>",
               "1 0 0 rg 120 9 30 99 re f .5 0 0 rg 135 21 30 81 re f"),
              ("/Subtype/Image/Width 2/Height 2/ColorSpace/DeviceRGB/BitsPerComponent 8", FLAT_COLOURS),
              ("/Subtype/Form/BBox[0 0 240 120]/Group<</S/Transparency/I true>>",
               ".9 .2 .4 rg 204 9 21 99 re f /M gs .1 .6 .3 rg 216 21 21 81 re f"))
    drawing = read("a.pdf")
    assert sum("image" in leaf for leaf in leaves(drawing)) == 1
    assert_looks_as_in_poppler()


STENCIL = "/Subtype/Image/Width 8/Height 4/ImageMask true"
COLOURS = "/Subtype/Image/Width 2/Height 2/ColorSpace/DeviceRGB/BitsPerComponent 8"
GREYS = "/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceGray/BitsPerComponent %d"
PHOTO = "/Subtype/Image/Width 96/Height 64/BitsPerComponent 8/ColorSpace/Device%s/Filter/%sDecode"
IMAGES = {
    "stencil": [(STENCIL, BITS)],
    "inverted stencil": [(STENCIL + "/Decode[1 0]", BITS)],
    "one bit": [(GREYS % (8, 4, 1), BITS)],
    "explicit mask": [(COLOURS + "/Mask 6 0 R", FLAT_COLOURS), (STENCIL, BITS)],
    "colour key": [(COLOURS + "/Mask[0 0 255 255 0 0]", FLAT_COLOURS)],
    "soft mask": [(COLOURS + "/SMask 6 0 R", FLAT_COLOURS), (GREYS % (2, 2, 8), bytes([255, 170, 85, 0]))],
    "finer soft mask": [(COLOURS + "/SMask 6 0 R", FLAT_COLOURS), (GREYS % (8, 8, 8), bytes(range(0, 256, 4)))],
    "masked JPEG": [(PHOTO % ("RGB", "DCT") + "/SMask 6 0 R", photo()), (GREYS % (96, 64, 8), bytes(range(96)) * 64)],
    "inverted JPEG": [(PHOTO % ("Gray", "DCT") + "/Decode[1 0]", photo("L"))],
    "CMYK JPEG": [(PHOTO % ("CMYK", "DCT") + "/Decode[1 0 1 0 1 0 1 0]", photo("CMYK"))],
    "negative CMYK JPEG": [(PHOTO % ("CMYK", "DCT"), photo("CMYK"))],
    "JPEG 2000": [(PHOTO % ("RGB", "JPX"), photo(kind="JPEG2000"))]}


def write_image(*objects):
    write_pdf(BACKDROP + ".8 .1 .1 rg q 96 0 0 64 12 24 cm /I Do Q 0 .5 0 rg 0 96 -48 0 216 12 cm /I Do",
              "/XObject<</I 5 0 R>>", *objects)


@pytest.mark.parametrize("kind", IMAGES)
def test_an_image_is_one_picture(kind):
    write_image(*IMAGES[kind])
    drawing = read("a.pdf")
    assert ["image" in leaf for leaf in leaves(drawing)] == [False, False, True, True] and "defs" not in drawing
    assert_looks_as_in_poppler()


@pytest.mark.parametrize("entries", ["/ImageMask true", "/ImageMask true/Decode[1 0]",
                                     "/ColorSpace/DeviceGray/BitsPerComponent 1"])
def test_a_fax(entries):
    scan = Image.open(io.BytesIO(photo("L"))).point(lambda level: level // 40 % 2 * 255).convert("1")
    file = io.BytesIO()
    scan.save(file, "TIFF", compression="group4")
    tags = Image.open(file).tag_v2
    data = file.getvalue()[tags[273][0]:][:tags[279][0]]
    write_image((f"/Subtype/Image/Width 96/Height 64{entries}/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 96>>",
                 data))
    read("a.pdf")
    assert_looks_as_in_poppler(most_wrong=600)


def test_a_stencil_in_a_gradient():
    write_pdf("/Pattern cs /P scn 192 0 0 96 12 12 cm /I Do",
              f"/XObject<</I 5 0 R>>/Pattern<</P<</PatternType 2/Shading<</ShadingType 2/Coords[0 0 240 0]{RAMP}>>>>>>",
              (STENCIL, BITS))
    read("a.pdf")
    assert_looks_as_in_poppler()


@pytest.mark.parametrize("mode, space, orientation", [("RGB", "RGB", 1), ("L", "Gray", 1), ("RGB", "RGB", 3),
                                                      ("RGB", "RGB", 6)])
def test_a_jpeg_is_kept_and_only_the_page_turns_it(mode, space, orientation):
    jpeg = photo(mode, orientation=orientation)
    write_image((PHOTO % (space, "DCT"), jpeg))
    kept = data_of(leaves(read("a.pdf"))[-1])
    assert len(kept) == len(jpeg) and kept[-500:] == jpeg[-500:]
    assert_looks_as_in_poppler()


STOPS = ('<stop stop-color="#f00"/><stop offset=".5" stop-color="#0f0" stop-opacity="{}"/>'
         '<stop offset="1" stop-color="#00f" stop-opacity="{}"/>')


@pytest.mark.parametrize("opacities", [(1, 1), (0.8, 0.2), (0.5, 0.5), (1, 0)])
@pytest.mark.parametrize("element, attributes", [("linearGradient", ""), ("linearGradient", 'x2="1" y2="1"'),
                                                 ("radialGradient", 'fx=".4"')])
def test_a_gradient_comes_back_from_pdf(element, attributes, opacities):
    Path("a.svg").write_text(svg(f'<{element} id="g" {attributes}>{STOPS.format(*opacities)}</{element}>'
                                 '<path d="M10 10H190V90Q100 60 10 90Z" fill="url(#g)"/>'))
    run("export", "a.svg", "-o", "a.pdf")
    (shape,) = read("a.pdf")["shapes"]
    stops = [[*stop, 1][:3] for stop in shape["fill"]["stops"]]
    assert len(shape["curves"][0]["points"]) == 4 and "clip" not in shape and len(stops) <= 5
    middle = min(stops, key=lambda stop: abs(stop[0] - 0.5))
    assert [stops[0][2], middle[2], stops[-1][2]] == pytest.approx([1, *opacities], abs=0.021)
    assert_looks_as_in_poppler()


@pytest.mark.parametrize("paint", ['fill="url(#g)"', 'fill="none" stroke="url(#g)" stroke-width="9"'])
@pytest.mark.parametrize("element, attributes", [
    ("linearGradient", 'x1=".9" x2=".2" y2=".7"'), ("linearGradient", 'x2=".5" spreadMethod="reflect"'),
    ("radialGradient", 'cx=".3" gradientTransform="rotate(20)"')])
def test_a_fade_of_one_colour_comes_back(element, attributes, paint):
    Path("a.svg").write_text(svg(f'<{element} id="g" {attributes}><stop stop-color="#036"/>'
                                 f'<stop offset="1" stop-color="#036" stop-opacity="0"/></{element}>'
                                 f'<path d="M10 10H190V90Q100 60 10 90Z" {paint}/>'))
    run("export", "a.svg", "-o", "a.pdf")
    (shape,) = leaves(read("a.pdf"))
    gradient = shape.get("fill") or shape["stroke"]
    assert gradient.get("radial", False) == (element == "radialGradient") and len(gradient["stops"]) <= 6
    assert {stop[1] for stop in gradient["stops"]} == {"#003366"}
    assert_looks_as_in_poppler(most_wrong=100)


@pytest.mark.parametrize("shading", ["2/Coords[60 0 180 40]", "2/Coords[60 0 180 0]/Extend[true false]",
                                     "3/Coords[120 60 20 130 60 50]", "3/Coords[120 60 50 120 60 10]/Extend[true true]",
                                     "3/Coords[40 60 10 180 60 40]/Extend[true true]"])
@pytest.mark.parametrize("opacity", [1, 0.5])
def test_shadings(shading, opacity):
    write_pdf(BACKDROP + "/H gs 10 10 m 230 10 l 230 110 l 30 100 l W n /S sh",
              f"/ExtGState<</H<</ca {opacity}>>>>/Shading<</S<</ShadingType {shading}{RAMP}>>>>")
    assert "stops" in leaves(read("a.pdf"))[-1]["fill"]
    assert_looks_as_in_poppler(most_wrong=150)


@pytest.mark.parametrize("content, warning", [("/S sh", "1 mesh or cone gradient became a bitmap"),
                                              ("/C sh", "1 mesh or cone gradient became a bitmap"),
                                              ("/M gs 0 0 1 rg 10 10 220 100 re f", "1 opacity mask became a bitmap"),
                                              ("/K Do", "part of the page became a bitmap")])
def test_what_becomes_a_bitmap_is_named(content, warning):
    write_pdf(BACKDROP + content,
              f"/Shading<</S 5 0 R/C<</ShadingType 3/Coords[40 60 10 180 60 40]{RAMP}>>>>"
              "/ExtGState<</M<</SMask<</S/Luminosity/G 6 0 R>>>>/H<</ca .5>>>>/XObject<</K 7 0 R>>",
              ("/ShadingType 4/ColorSpace/DeviceRGB/BitsPerCoordinate 8/BitsPerComponent 8/BitsPerFlag 8"
               "/Decode[0 255 0 255 0 1 0 1 0 1]",
               bytes([0, 9, 9, 255, 0, 0, 0, 200, 9, 0, 255, 0, 0, 99, 110, 0, 0, 255])),
              ("/Subtype/Form/BBox[0 0 240 120]/Group<</S/Transparency/CS/DeviceGray>>",
               "1 g 20 20 60 60 re f .5 g 100 30 60 60 re f"),
              ("/Subtype/Form/BBox[0 0 240 120]/Group<</S/Transparency/K true>>",
               "/H gs 1 0 0 rg 20 20 90 60 re f 0 1 0 rg 60 40 90 60 re f"))
    result = attempt("export", "a.pdf", "-o", "read.batten")
    assert result.returncode == 0 and warning in result.stderr and result.stderr.count("\n") == 1
    assert_looks_as_in_poppler(most_wrong=700)


def test_text_patterns_and_pens():
    write_pdf("BT /A 20 Tf 10 95 Td (Fj\\344ll \\200\\(1\\)) Tj /B 20 Tf [(A) 90 (V\\344\\223)] TJ /S 20 Tf (abg) Tj "
              "1 0 0 rg /T 20 Tf (ab) Tj ET /Pattern cs /P scn 10 10 70 60 re f "
              "q 2 0 0 1 0 0 cm [6 4] 1 d 1 J 4 w 50 10 m 60 90 80 90 100 10 c S Q 0 1 0 rg 3 w 150 10 30 30 re B",
              "/Font<</A<</Subtype/Type1/BaseFont/Times-Roman/Encoding/WinAnsiEncoding>>"
              "/B<</Subtype/TrueType/BaseFont/DejaVuSans/Encoding/WinAnsiEncoding>>/S<</Subtype/Type1/BaseFont/Symbol>>"
              "/T<</Subtype/Type3/FontBBox[0 0 9 9]/FontMatrix[.1 0 0 .1 0 0]/FirstChar 97/LastChar 98/Widths[10 10]"
              "/Encoding<</Differences[97/a/b]>>/CharProcs<</a 6 0 R/b 7 0 R>>>>>>/Pattern<</P 5 0 R>>",
              ("/PatternType 1/PaintType 1/TilingType 1/BBox[3 3 15 15]/XStep 12/YStep 12/Resources<<>>",
               "0 0 1 rg 6 6 6 3 re f"),
              ("", "10 0 0 0 8 8 d1 0 0 m 8 0 l 4 8 l f"),
              ("", b"10 0 0 0 8 8 d1 8 0 0 8 0 0 cm BI/IM true/W 8/H 2 ID \xc0\x0f EI"))
    both = read("a.pdf")["shapes"][-1]
    assert (both["fill"], both["stroke-width"]) == ("#00ff00", 3)
    assert_looks_as_in_poppler(most_wrong=300)


def test_letters_of_any_script():
    Path("a.svg").write_text(svg('<text x="5" y="40" font-size="24" font-family="DejaVu Sans">Aπж→ﬁ€ שלום</text>'))
    subprocess.run(["rsvg-convert", "-f", "pdf", "-o", "a.pdf", "a.svg"], check=True)
    assert len(leaves(read("a.pdf"))) == 10
    assert_looks_as_in_poppler(most_wrong=150)


def test_a_line_of_no_width_stays_visible():
    write_pdf("0 w 10 10 m 99 99 l S")
    assert read("a.pdf")["shapes"][0]["stroke-width"] == pytest.approx(0.12)


def image_element(jpeg, place='width="96" height="64"'):
    return f'<image {place} href="data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}"/>'


PLACES = {"plain": "{}", "faded": '<g opacity=".5" transform="rotate(10)">{}</g>',
          "clipped": '<clipPath id="c"><circle cx="50" cy="40" r="24"/></clipPath><g clip-path="url(#c)">{}</g>',
          "repeated": '<g id="i">{}</g><use href="#i" x="100" y="20"/>'}


@pytest.mark.parametrize("place, mode, orientation", [*((place, "RGB", 1) for place in PLACES), ("plain", "L", 1),
                                                      *(("repeated", "RGB", turn) for turn in range(2, 9))])
def test_a_jpeg_goes_out_as_it_is(place, mode, orientation):
    jpeg = photo(mode, orientation=orientation)
    Path("a.svg").write_text(svg(PLACES[place].format(image_element(jpeg))))
    run("export", "a.svg", "-o", "a.pdf")
    assert Path("a.pdf").read_bytes().count(jpeg[-500:]) == 1
    assert_looks_as_in_poppler(drawing="a.svg", most_wrong=150)


def test_a_cmyk_jpeg_goes_out_in_its_own_colours():
    Path("a.svg").write_text(svg(image_element(photo("CMYK"))))
    run("export", "a.svg", "-o", "a.pdf")
    assert_looks_as_in_poppler(drawing="a.svg", most_wrong=150)


def test_blend_modes_go_out_under_different_clips():
    bars = "".join(f'<rect x="{x}" width="60" height="100" fill="cyan" style="mix-blend-mode:multiply" {clip}/>'
                   for x, clip in ((0, ""), (70, 'clip-path="url(#c)"'), (140, "")))
    Path("a.svg").write_text(svg('<clipPath id="c"><circle cx="100" cy="50" r="28"/></clipPath>'
                                 f'<rect y="30" width="200" height="40" fill="gold"/>{bars}'))
    run("export", "a.svg", "-o", "a.pdf")
    assert_looks_as_in_poppler(drawing="a.svg")
    assert "defs" not in read("a.pdf")
    assert_looks_as_in_poppler()
