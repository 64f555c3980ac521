"""Each folder of src includes only what its layer may."""

import re

import pytest
from program import SOURCE

ANYWHERE = r"glib\.h|glib/gi18n\.h|config\.h|(errno|fcntl|locale|math|std\w+|string|unistd|sys/\w+)\.h"
# The layers just below, whose allowance is inherited, and the libraries that a layer adds.
LAYERS = {
    "geom": ([], []),
    "curve": (["geom"], ["gsl/"]),
    "ops": (["curve"], ["pthread"]),
    "doc": (["ops"], []),
    "render": (["doc"], ["cairo", "fontconfig/", "pango/", "gdk-pixbuf/", "librsvg/", "png"]),
    "io": (["render"], ["gio/", "glib/gstdio", "jansson", "libxml/", "linux/limits", "gmodule", "poppler", "signal",
                        "ft2build"]),
    "tools": (["render"], []),
    "cli": (["io"], []),
    "app": (["io", "tools"], ["gtk/", "adwaita"]),
}


def allowed(layer):
    below, libraries = LAYERS[layer]
    return [layer + "/", *libraries, *(prefix for other in below for prefix in allowed(other))]


def includes(folder):
    for path in (SOURCE / "src" / folder).rglob("*.[ch]"):
        for name in re.findall(r'^#\s*include\s*["<](.+)[">]', path.read_text(), re.M):
            yield path, name


def test_every_folder_is_a_layer():
    assert {path.name for path in (SOURCE / "src").iterdir() if path.is_dir()} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_includes(layer):
    found = list(includes(layer))
    strays = [(path.name, name) for path, name in found
              if ".." in name or not (re.fullmatch(ANYWHERE, name) or name.startswith(tuple(allowed(layer))))]
    assert found and not strays


def test_only_the_registry_knows_the_schemes():
    users = {path.name for path, name in includes("") if "schemes/" in name and path.parent.name != "schemes"}
    assert users == set()
