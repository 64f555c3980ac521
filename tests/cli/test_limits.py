"""Past a limit, the refusal names it, stays under a memory cap and leaves no file."""

import gzip
import os
from pathlib import Path

import pytest
from program import attempt, capped, curve, run, svg, write


def assert_refused(name, cause, *options, output="out.svg"):
    result = capped("export", name, "-o", output, *options)
    assert result.returncode == 1 and cause in result.stderr
    assert name in result.stderr or output in result.stderr
    assert os.listdir() == [name]


def use_bomb(leaf):
    levels = "".join(f'<g id="a{i}">' + f'<use href="#a{i - 1}"/>' * 10 + "</g>" for i in range(1, 12))
    return svg(f'<defs><g id="a0">{leaf}</g>{levels}</defs><use href="#a11"/>')


def entity_bomb(leaf, body):
    levels = "".join(f'<!ENTITY e{i} "{f"&e{i - 1};" * 10}">' for i in range(1, 12))
    return svg(body, f'<!DOCTYPE svg [<!ENTITY e0 "{leaf}">{levels}]>')


FILES = {
    "use.svg": (lambda: use_bomb('<path d="M0 0' + "l1 1" * 50 + '"/>'), "2,000,000"),
    "empty-use.svg": (lambda: use_bomb(""), "limit"),
    "entity-text.svg": (lambda: entity_bomb("ha", "<title>&e11;</title>"), "limit"),
    "entity-path.svg": (lambda: entity_bomb("l1 1", '<path d="M0 0&e11;"/>'), "limit"),
    "entity-elements.svg": (lambda: entity_bomb("<path d='M0 0l1 1'/>", "&e11;"), "limit"),
    "cycle.svg": (lambda: svg('<g id="a"><use href="#b"/></g><g id="b"><use href="#a"/></g>'), "cycle"),
    "deep.svg": (lambda: svg("<g>" * 300 + "</g>" * 300), "256"),
    "deep.batten": (lambda: '{"batten": 1, "x": ' + "[" * 100_000, "256"),
    "long.svg": (lambda: svg('<path d="M0 0' + "h1" * 2_000_001 + '"/>'), "2,000,000"),
    "long.csv": (lambda: "1,2\n" * 2_000_001, "2,000,000"),
    "far.svg": (lambda: svg('<path transform="scale(1e6)" d="M0 0h1e6"/>'), "1e9"),
    "infinite.batten": (lambda: '{"batten": 1, "page": {"width": 1e309, "height": 1}}', "1e9"),
}


@pytest.mark.parametrize("name", FILES)
def test_files_past_a_limit(name):
    text, cause = FILES[name]
    Path(name).write_text(text())
    assert_refused(name, cause)


def test_file_size():
    with open("big.svg", "wb") as file:
        file.truncate((128 << 20) + 1)
    assert_refused("big.svg", "128 MB")


def test_inflated_size():
    with gzip.open("big.svgz", "wb", compresslevel=1) as file:
        file.write(b"<svg>" + b" " * (129 << 20) + b"</svg>")
    assert_refused("big.svgz", "128 MB")


@pytest.mark.parametrize("scheme, most", [("sinc", 4096), ("bezier", 128)])
def test_run_lengths(scheme, most):
    points = [(i, i % 2) for i in range(most + 1)]
    assert run("sample", write("a.batten", curve(*points[:most], scheme=scheme)), "--per-interval", 1)
    assert_refused(write("a.batten", curve(*points, scheme=scheme)), f"limit of {most}")


def test_png_side():
    assert_refused(write("a.batten", curve((0, 0), (9, 9))), "32,767", "--width", 32768, output="out.png")


@pytest.mark.parametrize("suffix", ["png", "pdf", "svg"])
def test_a_tiny_dash_on_a_huge_path(suffix):
    write("a.batten", curve((-1e8, 0), (50, 50), (1e8, -1e7)), **{"stroke-dasharray": [1e-6, 1e-6]})
    result = capped("export", "a.batten", "-o", "out." + suffix, "--area", "drawing", "--width", 500)
    assert (result.returncode, Path("out." + suffix).exists()) in ((0, True), (1, False))
    assert result.returncode == 0 or "limit" in result.stderr


def test_external_entities_are_not_followed():
    Path("other.txt").write_text("private words")
    Path("other.dtd").write_text('<!ENTITY far "private words">')
    for doctype in '[<!ENTITY far SYSTEM "other.txt">]', 'SYSTEM "other.dtd"', '[<!ENTITY % p SYSTEM "other.dtd">%p;]':
        Path("a.svg").write_text(svg('<path d="M0 0h9"><title>&far;</title></path>', f"<!DOCTYPE svg {doctype}>"))
        result = attempt("export", "a.svg", "-o", "out.batten")
        written = Path("out.batten").read_text() if result.returncode == 0 else ""
        assert result.stderr and "private" not in result.stderr + written
