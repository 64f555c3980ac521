"""What scripts rely on: output, exit status and messages."""

import os
import re
from pathlib import Path

import pytest
from program import attempt, curve, run, sample, write

COMMANDS = ["export", "sample", "fit", "warp", "blend"]


def test_help_and_version():
    assert re.fullmatch(r"batten \d+\.\d+\.\d+\n", run("--version"))
    for command in COMMANDS:
        assert f"batten {command} " in run("--help")
        assert "--scheme" in run(command, "--help")


@pytest.mark.parametrize("arguments", [
    "exprot a.batten", "--frobnicate", "export", "export a.batten", "export a.batten -o b.gif",
    "export a.batten a.batten -o b.svg", "export a.batten -o b.png --dpi 9 --width 9",
    "export a.batten -o b.png --width 1.5", "export a.batten -o b.svg --tolerance 0",
    "export a.batten -o b.svg --tolerance nan", "export a.batten -o b.svg --background plaid",
    "sample a.batten --per-interval 0", "sample a.batten --scheme spiro", "sample a.batten --tension -4",
    "sample a.batten --columns 1", "warp a.batten -o b.svg", "blend a.batten -o b.svg --at 0",
    "blend a.batten a.batten -o b.svg",
])
def test_bad_usage_is_status_2(arguments):
    write("a.batten", curve((0, 0), (9, 9)))
    result = attempt(*arguments.split())
    assert (result.returncode, result.stdout, os.listdir()) == (2, "", ["a.batten"])
    assert "--help" in result.stderr


def test_a_bad_file_is_status_1():
    Path("größe.batten").write_text('{"batten": 1,\n"page": {"width": "wide"}}')
    for name, message in ("größe.batten", "größe.batten:2: “width”"), ("none.svg", "none.svg: "), (".", ".: "):
        result = attempt("export", name, "-o", "b.svg", env={"LC_ALL": "C"})
        assert result.returncode == 1 and message in result.stderr
    assert os.listdir() == ["größe.batten"]


def test_the_editor_says_that_it_needs_a_display():
    result = attempt()
    assert result.returncode == 1 and "needs a display" in result.stderr


def test_sample_rows():
    write("a.batten", curve((0, 0), (1, 0.1), scheme="linear"), curve((5, 5), (7, 5), scheme="linear", closed=True))
    assert run("sample", "a.batten", "--per-interval", 2).splitlines() == [
        "curve,u,x,y", "0,0,0,0", "0,0.5,0.5,0.05", "0,1,1,0.1",
        "1,0,5,5", "1,0.5,6,5", "1,1,7,5", "1,1.5,6,5", "1,2,5,5"]
    assert len(run("sample", "a.batten").splitlines()) == 1 + 17 + 33


def test_curve_options_apply_to_every_curve():
    write("a.batten", curve((-100, 0), (0, 0), (100, 0), (110, 100)))
    assert min(y for _, y in sample("a.batten")) < -1
    assert min(y for _, y in sample("a.batten", 16, "--tension", "auto")) > -1e-6
    assert sample("a.batten", 2, "--tension", "straight")[5] == pytest.approx((105, 50))
    assert sample("a.batten", 2, "--scheme", "linear")[5] == (105, 50)


@pytest.mark.parametrize("suffix", ["svg", "dxf", "csv", "batten", "png"])
def test_files_do_not_depend_on_the_locale(german, suffix):
    Path("a.csv").write_text("0.5,1.25\n30.125,40.5\n70.75,2.5\n")
    options = ["--tension", "1.5", "--tolerance", "0.025"]
    run("export", "a.csv", "-o", "c." + suffix, *options)
    run("export", "a.csv", "-o", "de." + suffix, *options, env=german)
    assert Path("de." + suffix).read_bytes() == Path("c." + suffix).read_bytes()
    if suffix in ("svg", "batten"):
        assert run("sample", "de." + suffix, env=german) == run("sample", "c." + suffix)


def test_messages_in_german(german):
    assert "Aufruf:" in run("--help", env=german)
