"""The template is up to date, and German is complete."""

import re
import subprocess

from program import SOURCE

PO = SOURCE / "po"


def test_every_file_with_strings_is_listed():
    marked = {str(path.relative_to(SOURCE)) for folder in ("src", "ui") for path in (SOURCE / folder).rglob("*.*")
              if re.search(r'\b(N?_|ngettext)\(\s*"|translatable=', path.read_text())}
    assert marked and marked <= set((PO / "POTFILES").read_text().split())


def test_template_and_german_have_every_string():
    subprocess.run(["xgettext", "--from-code=UTF-8", "-k_", "-kN_", "-kC_:1c,2", "-D", SOURCE, "-f", PO / "POTFILES",
                    "-o", "now.pot"], check=True)
    for known, options in (PO / "batten.pot", ["--use-untranslated"]), (PO / "de.po", []):
        assert subprocess.run(["msgcmp", *options, known, "now.pot"]).returncode == 0
    assert subprocess.run(["msgfmt", "--check-format", "-o", "de.mo", PO / "de.po"]).returncode == 0
