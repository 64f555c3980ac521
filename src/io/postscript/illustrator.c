#include "io/postscript/illustrator.h"

/* The operators are those of Adobe's “Illustrator File Format Specification”. One in lower case
 * closes the path or sets the fill, and its capital does not or sets the stroke. Between *u and *U
 * the paths add up to one, which is painted at the end. A clip takes effect after its painting. */
const char bt_illustrator_prologue[] =
    "100 dict begin\n"
    "/Fill {0 setgray} def /Stroke {0 setgray} def /Paint {} def\n"
    "/Compound 0 def /EvenOdd false def /Clips false def\n"
    "/Lose {(" BT_ILLUSTRATOR_LOSS ") print = clear} def\n"
    /* Gives a procedure that sets a colour of so many components again. */
    "/Ink {exch 1 add array astore cvx} def\n"
    "/Tint {exch pop 1 exch sub /Share exch def} def\n"
    "/Cmyk {4 /setcmykcolor load Ink} def /Rgb {3 /setrgbcolor load Ink} def\n"
    "/Spot {Tint 4 {Share mul 4 1 roll} repeat Cmyk} def\n"
    "/RgbSpot {Tint 3 {1 exch sub Share mul 1 exch sub 3 1 roll} repeat Rgb} def\n"
    "/SetFill {/Fill exch def} def /SetStroke {/Stroke exch def} def\n"
    "/g {1 /setgray load Ink SetFill} def /G {1 /setgray load Ink SetStroke} def\n"
    "/k {Cmyk SetFill} def /K {Cmyk SetStroke} def /x {Spot SetFill} def /X {Spot SetStroke} def\n"
    "/Xa {Rgb SetFill} def /XA {Rgb SetStroke} def\n"
    "/Xx {0 eq {Spot} {RgbSpot} ifelse SetFill} def\n"
    "/XX {0 eq {Spot} {RgbSpot} ifelse SetStroke} def\n"
    "/w {setlinewidth} def /j {setlinejoin} def /J {setlinecap} def /M {1 max setmiterlimit} def\n"
    "/d {setdash} def /XR {0 ne /EvenOdd exch def} def\n"
    "/m {moveto} def /l {lineto} def /L {lineto} def /c {curveto} def /C {curveto} def\n"
    "/v {currentpoint 6 2 roll curveto} def /V {v} def /y {2 copy curveto} def /Y {y} def\n"
    "/DoFill {gsave Fill EvenOdd {eofill} {fill} ifelse grestore} def\n"
    "/DoStroke {gsave Stroke stroke grestore} def\n"
    "/Finish {Compound 0 eq {Paint Clips {EvenOdd {eoclip} {clip} ifelse} if\n"
    "  /Clips false def /Paint {} def newpath} if clear} def\n"
    "/End {/Paint exch def Finish} def\n"
    "/N {{} End} def /F {{DoFill} End} def /S {{DoStroke} End} def /B {{DoFill DoStroke} End} def\n"
    "/n {N} def /f {closepath F} def /s {closepath S} def /b {closepath B} def\n"
    "/h {closepath} def /H {} def /W {/Clips true def} def /* {N} def\n"
    "/q {gsave} def /Q {grestore} def\n"
    "/*u {/Compound Compound 1 add def} def /*U {/Compound Compound 1 sub def Finish} def\n"
    /* A layer's first operand says whether it is visible. */
    "/Lb {gsave count 0 gt {count 1 sub index 0 eq {nulldevice} if} if clear} def\n"
    "/LB {grestore} def\n"
    "/To {(text) Lose} def /TP {newpath clear} def\n"
    "/Bg {(paint) Lose {0.5 setgray} SetFill} def /p {Bg} def /P {(paint) Lose} def\n"
    "/XI {(image) Lose} def /XF {XI} def /` {XI} def\n"
    "errordict /undefined {clear} put\n";
