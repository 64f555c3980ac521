/* The words of a text without their control codes, and the font that a file means by a name. */
#pragma once

#include "doc/colour.h"

typedef struct {
    char family[80];
    bool bold, italic;
    bool plotted; /* it is one of the SHX fonts, which are made of single lines */
} BtDxfFont;

/* What the codes in a text can change. */
typedef struct {
    BtDxfFont font;
    double height, width_factor;
    double oblique; /* in degrees */
    BtColour colour;
    int alignment; /* of the paragraphs: 0 left, 1 centre, 2 right, or -1 as the text is attached */
} BtDxfFormat;

BtDxfFont bt_dxf_font_of_family(const char *name);
/* The font in a file of that name, such as "arialbd.ttf", "DejaVuSans.ttf" or "romans.shx". */
BtDxfFont bt_dxf_font_in_file(const char *file);

/* Both take UTF-8, and set *lost if the text has formatting that they cannot give. */

/* The words of a TEXT. */
char *bt_dxf_line_words(const char *text, bool *lost);
/* The words of an MTEXT, with \n between paragraphs. *format is what the text starts with, and
 * becomes that of its first letter. */
char *bt_dxf_paragraph_words(const char *text, BtDxfFormat *format, bool *lost);
