/* The `d` attribute. */
#pragma once

#include "render/contours.h"

/* How many decimals keep rounding within a hundredth of the tolerance. */
int bt_svg_decimals(double tolerance);
char *bt_svg_format_contours(const GArray *contours, const BtFitting *fitting);
/* Appends a number as a file would have had it: short if it is short but for rounding, and else cut
 * to `decimals`. */
void bt_append_brief(GString *text, double value, int decimals);
/* Interval by interval, in brief numbers, with `A` for arcs. NULL if an interval is not exactly a
 * line, a cubic or an elliptical arc. */
char *bt_svg_format_literally(const GPtrArray *curves, int decimals);
