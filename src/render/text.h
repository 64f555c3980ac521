/* Lays text out, over Pango, and gives its outlines and its carets. Places are in the text's user
 * space, and any thread may call. */
#pragma once

#include "doc/text.h"
#include "geom/affine.h"
#include "render/text/fonts.h"

#include <cairo.h>

/* The size must be above 0, and the words must keep the limits. */
BtText *bt_text_set(const BtTextSpec *spec);

/* What shows of a text comes in parts, each of which is painted as one span is. They are in
 * painting order. */
#define BT_ALL_PARTS (-1)
int bt_text_n_parts(const BtText *self);
int bt_text_part_span(const BtText *self, int part);

/* Adds the outlines of a part's glyphs that touch a box to the path, through a map. */
void bt_text_add_path(const BtText *self, int part, cairo_t *cr, BtAffine map, BtBox box);
/* Fills a part as text, so that a PDF's words can be copied and searched. */
void bt_text_show(const BtText *self, int part, cairo_t *cr);
/* Paints just the glyphs that are pictures and have no outlines, as colour emoji are. */
void bt_text_show_pictures(const BtText *self, int part, cairo_t *cr);
bool bt_text_has_pictures(const BtText *self);
/* The outlines through a map, as BtCurves to fill by the nonzero rule. */
GPtrArray *bt_text_part_outlines(const BtText *self, int part, BtAffine map);
GPtrArray *bt_text_outlines(const BtText *self, BtAffine map);
/* A part's outlines as SVG path data, exact to a ten-thousandth of each letter's size. */
char *bt_text_path_data(const BtText *self, int part);

typedef void (*BtTextPictureFunc)(const char *characters, int span, BtAffine map, void *data);
/* Visits the letters that are pictures. `map` places a letter that is set at the origin. */
void bt_text_foreach_picture(const BtText *self, BtTextPictureFunc func, void *data);

/* Positions are byte offsets into the words. */

/* The top and the bottom of the caret, which leans as the letters do. */
void bt_text_caret_ends(const BtText *self, int position, BtVec ends[2]);
/* The box around those. */
BtBox bt_text_caret(const BtText *self, int position);
int bt_text_position_at(const BtText *self, BtVec place);
/* The same within the line that starts at a position. */
int bt_text_position_in_line(const BtText *self, int start, BtVec place);
/* The next place for the caret, or with -1 the one before. */
int bt_text_step(const BtText *self, int position, int direction);
/* BtBoxes around the letters between two positions; one serves for letters in a straight row. */
GArray *bt_text_boxes(const BtText *self, int from, int to);
/* Whether a place is on the text. Between the lines counts, but inside a ring of letters does not.
 */
bool bt_text_contains(const BtText *self, BtVec place);

/* Where the line after a \n is anchored, or NANs if a span gives its first letter an x. Line 0 is
 * at the origin. */
BtVec bt_text_line_origin(const BtText *self, int line);
/* How far the whole text's choice of baseline moves its letters down. */
double bt_text_baseline_drop(const BtText *self);
/* The first character that no installed font has, or 0. */
gunichar bt_text_missing_character(const BtText *self);
/* Whether any letter is of a script that runs from right to left. */
bool bt_text_has_leftward(const char *words);
/* The length of solved curves, of which BT_TEXT_START is a share. */
double bt_text_path_length(const GPtrArray *curves);

/* The names of the installed font families, sorted. */
char **bt_font_families(void);
/* The family in which a list of families is drawn. */
char *bt_font_drawn_family(const char *list);
