"""A write that leaves out something of the input's file says so."""

from pathlib import Path

from program import attempt, curve, run, write


def test_an_svg_that_is_written_afresh_names_what_it_lacks():
    Path("a.svg").write_text("""<!DOCTYPE svg [<!ENTITY box "&#60;rect id='r' width='50' height='50'/>">]>
        <svg xmlns='http://www.w3.org/2000/svg' width='99' height='99'><!-- a --><!-- b --><metadata/>&box;</svg>""")
    result = attempt("export", "a.svg", "-o", "b.svg", "--background", "red")
    assert result.returncode == 0
    assert "written afresh, without: 2 comments; metadata" in result.stderr and "of 1 element" in result.stderr


def test_replacing_an_input_that_was_partly_read_warns():
    run("export", write("a.batten", curve((1, 1), (9, 9))), "-o", "a.dxf")
    run("export", "a.batten", "-o", "a.batten")
    result = attempt("export", "a.dxf", "-o", "./a.dxf")
    assert result.returncode == 0 and "it has replaced the input" in result.stderr
