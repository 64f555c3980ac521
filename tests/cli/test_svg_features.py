"""What is newer than SVG 1.1 is drawn like its longhand, and what is not drawn is named."""

import base64
import json
from pathlib import Path

import numpy as np
import pytest
from pictures import by_batten, by_librsvg, count_wrong, on_white
from program import attempt, run, svg

HTML = 'xmlns="http://www.w3.org/1999/xhtml"'
GRADIENT = '<linearGradient id="{}" {}><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>'


def rect(more="", x=20, y=20, width=50, height=40, fill="orange"):
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}" {more}/>'


def styled(style):
    return rect(f'style="{style}"')


def filtered(primitives, more=""):
    return f'<filter id="f" x="-1" y="-1" width="3" height="3" {more}>{primitives}</filter>' + rect('filter="url(#f)"')


def in_pattern(body):
    return f'<pattern id="all" width="1" height="1">{body}</pattern><rect width="99" height="99" fill="url(#all)"/>'


def in_image(body, root='width="99" height="99"', frame='width="99" height="99"'):
    inner = f'<svg xmlns="http://www.w3.org/2000/svg" {root}>{body}</svg>'
    return f'<image {frame} href="data:image/svg+xml;base64,{base64.b64encode(inner.encode()).decode()}"/>'


def html(style, words=""):
    return (f'<foreignObject x="10" y="10" width="80" height="80"><div {HTML} style="{style};height:100%;width:100%">'
            f"{words}</div></foreignObject>")


def clipped(shape):
    return f'<clipPath id="c">{shape}</clipPath>' + rect('clip-path="url(#c)"')


def sheet(css):
    return f"<style>{css}</style><g/>" + rect('class="a" data-x="one two"')


def root(attributes, body):
    return svg(body).replace('height="99"', f'height="99" {attributes}', 1)


BLUE = rect(fill="blue")
SMALL_DISC = in_image('<circle cx="2" cy="2" r="2"/>', 'viewBox="0 0 4 4"', 'x="9" width="80"')
SHARP = 'stdDeviation="0"'
# Each is a drawing, and the same in terms that librsvg knows.
ANYWHERE = {
    "shadow": (filtered('<feDropShadow dx="12" dy="-9" stdDeviation="3 1" flood-color="blue" flood-opacity=".5"/>'),
               '<filter id="b" x="-1" y="-1" width="3" height="3"><feGaussianBlur stdDeviation="3 1"/></filter>'
               + rect('opacity=".5" filter="url(#b)"', 32, 11, fill="blue") + rect()),
    "shadow by default": (filtered(f"<feDropShadow {SHARP}/>"), rect("", 22, 22, fill="black") + rect()),
    "shadow of a shadow": (filtered(f'<feDropShadow dx="8" dy="0" {SHARP} flood-color="red"/><feDropShadow dx="0" '
                                    f'dy="8" {SHARP} color="blue" style="flood-color:currentColor"/>'),
                           rect("", 20, 28, 58, fill="blue") + rect("", 28, fill="red") + rect()),
    "shadow by name": (filtered(f'<feOffset result="o"/><feFlood/><feDropShadow in="o" dx="9" dy="9" {SHARP} '
                                'result="s"/><feFlood/><feOffset in="s"/>'), rect("", 29, 29, fill="black") + rect()),
    "shadow in shares": (filtered(f'<feDropShadow dx=".2" dy=".5" {SHARP}/>', 'primitiveUnits="objectBoundingBox"'),
                         rect("", 30, 40, fill="black") + rect()),
    "shadow in a subregion": (filtered(f'<feDropShadow x="60" width="15" dx="9" dy="0" {SHARP}/>'),
                              rect("", 70, width=5, fill="black") + rect("", 60, width=10)),
    "shadow function": (styled("filter:drop-shadow(light-dark(blue, red) 1em 0)"),
                        rect("", 36, fill="blue") + rect()),
    "unknown input": (filtered('<feOffset in="nothing" dx="10"/>'), rect(x=30)),
    "addition": (filtered('<feFlood x="20" y="20" width="50" height="40" flood-color="blue"/>'
                          '<feComposite in2="SourceGraphic" operator="lighter"/>'), rect(fill="#ffa5ff")),
    "single transforms": (styled("translate:10px 5%;rotate:.125turn;scale:80% .5;transform-origin:40px center"),
                          rect('transform="translate(50 54.45) rotate(45) scale(.8 .5) translate(-40 -49.5)"')),
    "flat transforms": (styled("transform:translate3d(90px,9px,0) rotateY(180deg) skew(20deg)"),
                        rect('transform="translate(90 9) scale(-1 1) skewX(20)"')),
    "calc": (styled("x:calc((2px + 3px) * 2);width:min(100% - 19px, 6rem);height:clamp(9px, 1in / 2, 30px)"),
             rect(x=10, width=80, height=30)),
    "path in a style": ("<path style=\"d:path('M0 0H90V90z')\"/>", '<path d="M0 0H90V90z"/>'),
    "odd ids": (GRADIENT.format("a (1)", "") + rect(fill="url('#a%20(1)')"),
                GRADIENT.format("g", "") + rect(fill="url(#g)")),
    "context paint": ('<defs>' + rect('id="r"', fill="context-stroke") + '</defs><use href="#r" stroke="blue" '
                      'stroke-width="0"/>', BLUE),
    "a small SVG, enlarged": (f'<g fill="red" stroke="red">{SMALL_DISC}</g>',
                              '<circle cx="49" cy="40" r="40"/>'),
    **{css: (sheet(css + "{fill:blue}" + "}" * css.count("{")), BLUE) for css in (
        "@media screen and (prefers-color-scheme: light), print{.a", "@media not print{.a",
        "@supports (color: light-dark(#000, #fff)){.a", "rect:nth-child(2n + 1)", "rect:first-of-type",
        ":is(.b, .a):not(g, #b)", "[data-x^='one'][data-x~=two]", r".\61 ")},
    **{css: (sheet(css + "{fill:blue}" + "}" * css.count("{")), rect()) for css in (
        "@media (prefers-color-scheme: dark){.a", "@media print{.a", "rect:nth-child(even)", ".a::before",
        "rect:not(.a)")},
}
ONLY_OUTSIDE_MARKUP = {
    "variable of a clone": ('<defs>' + rect('id="r"', fill="var(--c, red)") + '</defs><use href="#r" x="-9"/>'
                            '<use href="#r" style="--c:blue"/>', rect(x=11, fill="red") + BLUE),
    "circle": (styled("clip-path:circle(at 10px 50%)"), clipped('<circle cx="30" cy="40" r="10"/>')),
    "ellipse": (styled("clip-path:ellipse(20px 25%) view-box"),
                clipped('<ellipse cx="49.5" cy="49.5" rx="20" ry="24.75"/>')),
    "inset": (styled("clip-path:inset(5px 20% round 9px)"), clipped(rect('rx="9"', 30, 25, 30, 30))),
    "xywh": (styled("clip-path:xywh(5px 10px 20px 50%)"), clipped(rect("", 25, 30, 20, 20))),
    "polygon": (styled("clip-path:polygon(evenodd, 0 0, 100% 0, 0 100%)"), clipped('<path d="M20 20H70L20 60z"/>')),
    "path": (styled("clip-path:path('M0 0H50L0 40z')"), clipped('<path d="M20 20H70L20 60z"/>')),
    "fill box": (styled("stroke:blue;stroke-width:90;clip-path:fill-box"), BLUE),
    "page colour": (root('style="background-color:lime"', rect()), rect("", 0, 0, 99, 99, "lime") + rect()),
    "mirrored page": (root('transform="scale(-1 1)"', rect()), rect(x=29)),
}
DRAWN = {**ANYWHERE, **ONLY_OUTSIDE_MARKUP,
         **{f"{name}, in a pattern": (in_pattern(body), right) for name, (body, right) in ANYWHERE.items()
            if "{" not in body},
         "shadow, in an image": (in_image(ANYWHERE["shadow"][0]), ANYWHERE["shadow"][1])}


def assert_saves_unchanged():
    run("export", "a.svg", "-o", "a.batten")
    run("export", "a.batten", "-o", "b.svg")
    assert Path("b.svg").read_text() == Path("a.svg").read_text()


@pytest.mark.parametrize("name", DRAWN)
def test_it_is_drawn_like_its_longhand(name):
    body, longhand = DRAWN[name]
    Path("right.svg").write_text(svg(longhand))
    assert count_wrong(by_batten(body), by_librsvg("right.svg")) == 0
    assert_saves_unchanged()


# The right values are what Chromium 156 shows.
COLOURS = {"hwb(200 10% 20%)": (26, 145, 204), "lab(50 40 -30)": (165, 91, 171), "lch(50 40 200)": (0, 136, 141),
           "oklab(.6 .1 -.1)": (159, 99, 186), "oklch(60% .15 250deg)": (39, 132, 213),
           "color(display-p3 .2 .6 .3)": (0, 156, 65), "color(srgb 0 0 1 / 50%)": (127, 127, 255),
           "color-mix(in srgb, red 25%, blue)": (64, 0, 191), "color-mix(in oklab, red, blue)": (140, 83, 162),
           "hsl(.5turn 50% 50%)": (64, 191, 191), "rgb(none 100 200)": (0, 100, 200)}


@pytest.mark.parametrize("wrap", [str, in_pattern])
def test_colours(wrap):
    picture = by_batten(wrap("".join(rect(f'style="fill:{colour}"', 9 * i, 0, 9) for i, colour in enumerate(COLOURS))))
    assert np.abs(picture[20, 4::9] - list(COLOURS.values())).max() <= 1


@pytest.mark.parametrize("zoom", [1, 3, 9])
def test_a_spread_keeps_its_size_at_any_zoom(zoom):
    got = by_batten(filtered('<feMorphology operator="dilate" radius="12 3" in="SourceAlpha" result="s"/><feFlood/>'
                             '<feOffset in="s"/>'), "--width", 99 * zoom)
    assert count_wrong(got, by_batten(rect("", 8, 17, 74, 46, "black"), "--width", 99 * zoom)) == 0


@pytest.mark.parametrize("wrap", [str, in_pattern, in_image])
@pytest.mark.parametrize("last_alpha", [1, 0.2])
def test_an_angular_gradient(wrap, last_alpha):
    picture = by_batten(wrap(html("background:conic-gradient(from 90deg at 25% 50%,red 10%,lime,blue 180deg 200deg,"
                                  f"rgba(255, 0, 0, {last_alpha}) 400deg);opacity:.8")))
    y, x = np.mgrid[10:90, 10:90] + 0.5
    angle = np.degrees(np.arctan2(y - 50, x - 30)) % 360
    stops = np.array([(1, 0, 0, 1), (0, 1, 0, 1), (0, 0, 1, 1), (0, 0, 1, 1), (last_alpha, 0, 0, last_alpha)])
    mixed = 0.8 * np.stack([np.interp(angle, [36, 108, 180, 200, 400], channel) for channel in stops.T], -1)
    errors = np.abs(picture[10:90, 10:90] - 255 * (mixed[..., :3] + 1 - mixed[..., 3:])).max(2)
    assert errors[(np.hypot(y - 50, x - 30) > 12) & (np.abs(y - 50) > 1)].max() <= 8
    assert (picture[:9] == 255).all()
    assert_saves_unchanged()


@pytest.mark.parametrize("body", [html("background:conic-gradient(red,blue)"), in_image(rect()),
                                  ANYWHERE["shadow"][0], ONLY_OUTSIDE_MARKUP["inset"][0]],
                         ids=["angular gradient", "SVG image", "shadow", "clip"])
def test_it_survives_without_its_source(body):
    picture = by_batten(body)
    run("export", "a.svg", "-o", "a.batten")
    drawing = json.loads(Path("a.batten").read_text())
    del drawing["source"]
    Path("b.batten").write_text(json.dumps(drawing))
    run("export", "b.batten", "-o", "b.svg")
    assert count_wrong(by_librsvg("b.svg"), picture) == 0
    run("export", "b.svg", "-o", "b.png")
    assert count_wrong(on_white("b.png"), picture) == 0


@pytest.mark.parametrize("colour, shown", [("blue", (0, 0, 255)), ("none", (255, 255, 255))])
def test_a_page_colour_from_a_style_can_be_changed(colour, shown):
    by_batten(root('style="background:none;background-color:lime"', rect()))
    run("export", "a.svg", "-o", "b.svg", "--background", colour)
    assert tuple(by_batten(Path("b.svg").read_text())[0, 0]) == shown
    assert "lime" in Path("b.svg").read_text()


def saved_in_version_2(source, *shapes):
    page = {"width": 99, "height": 99}
    Path("a.batten").write_text(json.dumps({"batten": 2, "page": page, "root": {"element": 1}, "shapes": shapes,
                                            "source": source}))
    return attempt("export", "a.batten", "-o", "b.svg")


def test_version_2_keeps_the_page_colour_of_its_source():
    source = root('style="background:lime"', "")
    assert saved_in_version_2(source).stderr == "" and Path("b.svg").read_text() == source


ANGULAR = html("background:conic-gradient(red,blue)")


def test_version_2_gets_the_angular_gradient_of_its_source():
    source = svg(f"<g><g/>{ANGULAR}<g/></g>")

    def group(**keys):
        return {**keys, "element": 2, "shapes": [{**keys, "element": number, "shapes": []} for number in (3, 6)]}

    assert saved_in_version_2(source, group()).stderr == "" and Path("b.svg").read_text() == source
    assert saved_in_version_2(source, group(matrix=[1, 0, 0, 1, 5, 0])).stderr == ""
    assert Path("b.svg").read_text() == source.replace("<g>", '<g transform="translate(5 0)">')


def test_version_2_says_that_it_lacks_an_angular_gradient_whose_group_is_gone():
    assert "angular gradients" in saved_in_version_2(svg(f"<g>{ANGULAR}</g>")).stderr


def test_version_2_gets_a_css_clip_unless_the_shape_was_edited():
    Path("a.svg").write_text(svg(rect('transform="rotate(9)"')))
    run("export", "a.svg", "-o", "a.batten")
    shape, = json.loads(Path("a.batten").read_text())["shapes"]
    source = svg(rect('transform="rotate(9)" style="clip-path:circle()"'))
    assert saved_in_version_2(source, shape).stderr == "" and Path("b.svg").read_text() == source
    shape["curves"][0]["points"][0]["x"] = 0
    assert saved_in_version_2(source, shape).stderr == "" and "circle()" not in Path("b.svg").read_text()


@pytest.mark.parametrize("size", ["12px/2", "12px / 2", "12px/ 2"])
def test_the_font_shorthand_gives_all_its_parts(size):
    style = f"white-space:pre;font:italic small-caps bold condensed {size} serif"
    Path("a.svg").write_text(svg(f'<text style="{style}">a\nb</text>'))
    run("export", "a.svg", "-o", "a.batten")
    assert json.loads(Path("a.batten").read_text())["shapes"][0]["text"] == {
        "words": "a\nb", "origin": [0, 0], "font-family": "serif", "font-size": 12, "font-weight": 700, "italic": True,
        "line-spacing": 2, "font-stretch": 75, "small-caps": True}


def label(words, fallback):
    return f"<switch>{html('', f'<div>{words}</div>')}<text y='20'>{fallback}</text></switch>"


NAMED = [
    ("1 mesh gradient", '<meshgradient id="p"/>' + rect(fill="url(#p)")),
    ("1 hatch fill", '<hatch id="p"/>' + rect('stroke="url(#p)"')),
    ("1 solid colour swatch", '<solidcolor id="p"/>' + rect(fill="url(#p)")),
    ("1 link to something missing", '<g id="p"/>' + rect(fill="url(#p)")),
    ("1 link to something missing", rect('filter="url(other.svg#f)"')),
    ("1 link to something missing", '<image width="9" height="9" href="blob:1"/>'),
    ("1 angular gradient", html("background:repeating-conic-gradient(red,blue 9deg)")),
    ("1 background blur", html("backdrop-filter:blur(9px)")),
    ("1 background blur", filtered('<feGaussianBlur in="BackgroundImage" stdDeviation="2"/>')),
    ("what lies behind it", filtered('<feBlend in2="BackgroundImage"/>')),
    ("1 text box in HTML", html("", "Hello")),
    ("full wording of 1 label", label("A long label", "A lo...")),
    ("full wording of 1 label", label("<b>Bold</b>", "Bold")),
    ("1 video", f'<video {HTML} width="9" height="9"/>'),
    ("exact colours of 1 CSS filter", styled("filter:invert(1)")),
    ("plus lighter", styled("mix-blend-mode:plus-lighter")),
    ("1 mask with CSS settings", styled("mask-image:linear-gradient(black,transparent)")),
    ("1 clip given as a CSS shape", styled("clip-path:inset(1px round 2px 9px)")),
    ("motion path", styled("offset-path:path('M9 9H20')")),
    ("CSS transform", styled("rotate:x 40deg")),
    ("linear RGB", GRADIENT.format("g", 'color-interpolation="linearRGB"') + rect(fill="url(#g)")),
    ("dash pattern", rect('stroke="red" pathLength="9" stroke-dasharray="1"')),
    ("1 animation", styled("animation:spin 1s")),
    ("1 image in a format that cannot be read",
     '<image width="9" height="9" href="data:image/x-emf,abcdefghijklmnopq"/>'),
    ("not understood", styled("fill:color(rec2020 0 0 1)")),
]


def warning_of(body):
    Path("a.svg").write_text(body if body.startswith("<svg xmlns") else svg(body))
    result = attempt("export", "a.svg", "-o", "a.png")
    assert result.returncode == 0
    return result.stderr


@pytest.mark.parametrize("words, body", NAMED, ids=[words for words, body in NAMED])
def test_what_is_not_drawn_is_named(words, body):
    for wrap in (str, in_pattern, in_image):
        assert words in warning_of(wrap(body))


@pytest.mark.parametrize("words, body", [
    ("fixed width of 1 stroke", in_pattern(rect('stroke="red" vector-effect="non-scaling-stroke"'))),
    ("CSS transform", in_pattern(styled("transform:rotate(9deg);transform-box:fill-box"))),
    ("1 page background", root('style="background:linear-gradient(red,blue)"', rect())),
    ("not understood", sheet("@media (min-width:9px){.a{fill:blue}}")),
    ("not understood", sheet("svg{.a{fill:blue}}"))], ids=range(5))
def test_what_is_not_drawn_in_some_places_is_named(words, body):
    assert words in warning_of(body)


def test_what_does_not_show_is_not_named():
    hidden = "".join(body for words, body in NAMED if "understood" not in words)
    harmless = (html(""), label("Two words", "Two words"), "<flowRoot><flowPara/></flowRoot>", "<unknown/><view/>",
                rect(fill="url(#none) red"), styled("outline:none;animation:none;cursor:pointer"),
                '<switch><foreignObject requiredExtensions="private">data</foreignObject><g/></switch>')
    assert warning_of(f'<g display="none">{hidden}</g><defs>{hidden}</defs>' + "".join(harmless)) == ""
