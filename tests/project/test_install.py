"""What gets installed is valid, and documents the whole command line."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from program import BATTEN, BUILD, SOURCE, run

APP_ID = "app.batten.Batten"


def output(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout + result.stderr


@pytest.fixture(scope="module")
def share(tmp_path_factory):
    if "BATTEN_PREFIX" in os.environ:
        return Path(os.environ["BATTEN_PREFIX"]) / "share"
    folder = tmp_path_factory.mktemp("installed")
    output("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", folder)
    return next(folder.rglob("applications")).parent


def options_of(command):
    return set(re.findall(r"--[a-z-]+", run(command, "--help"))) - {"--help"}


def test_desktop_file(share):
    path = share / "applications" / f"{APP_ID}.desktop"
    assert output("desktop-file-validate", path) == ""
    assert "[de]=" in path.read_text()


def test_appstream_data(share):
    assert "success" in output("appstreamcli", "validate", "--no-net", share / "metainfo" / f"{APP_ID}.metainfo.xml")


def test_icons(share):
    icons = list((share / "icons").rglob(f"{APP_ID}*.svg"))
    assert len(icons) == 2
    for icon in icons:
        assert output("rsvg-convert", "-o", "icon.png", icon) == ""


def test_settings_schema(share):
    assert output("glib-compile-schemas", "--strict", "--dry-run", share / "glib-2.0" / "schemas") == ""


def test_mime_type(share):
    os.makedirs("mime/packages")
    os.symlink(share / "mime" / "packages" / f"{APP_ID}.xml", "mime/packages/batten.xml")
    output("update-mime-database", "mime")
    (kind,) = re.findall(r":(.*):\*\.batten", Path("mime/globs2").read_text())
    # Any other type would make Batten its default wherever none is set.
    assert f"MimeType={kind};" in (share / "applications" / f"{APP_ID}.desktop").read_text().splitlines()


def test_examples(share):
    examples = list((share / "batten" / "examples").iterdir())
    assert len(examples) == len(list((SOURCE / "data" / "examples").iterdir()))
    for example in examples:
        assert len(run("sample", example).splitlines()) > 30


@pytest.mark.parametrize("command", ["export", "sample", "fit", "warp", "blend"])
def test_manual_and_completion_know_every_option(share, command):
    (page,) = (share / "man" / "man1").iterdir()
    manual = output("man", "--warnings", "--nh", "-l", page, env={**os.environ, "MANWIDTH": "200", "LC_ALL": "C"})
    offered = output("bash", "-c", f""". /usr/share/bash-completion/bash_completion
        . {share}/bash-completion/completions/batten
        COMP_LINE='{BATTEN} {command} --'; COMP_WORDS=($COMP_LINE) COMP_CWORD=2 COMP_POINT=${{#COMP_LINE}}
        _batten {BATTEN} -- {command}; echo "${{COMPREPLY[@]}}" """)
    assert "warning:" not in manual
    assert options_of(command) <= set(re.findall(r"--[a-z-]+", manual))
    assert options_of(command) == set(re.findall(r"--[a-z-]+", offered)) - {"--help"}


def test_translation(share):
    assert (share / "locale" / "de" / "LC_MESSAGES" / "batten.mo").exists()
