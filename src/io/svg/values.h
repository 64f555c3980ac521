/* SVG's small grammars: lengths, transforms and viewports. */
#pragma once

#include "doc/colour.h"
#include "geom/affine.h"

/* What relative lengths refer to, in user units. */
typedef struct {
    BtVec viewport, root_viewport;
    double font_size, root_font_size;
} BtSvgMetrics;

typedef enum {
    BT_ALONG_X,
    BT_ALONG_Y,
    BT_ALONG_DIAGONAL
} BtSvgDirection;

/* Passes over blanks and at most one comma. */
const char *bt_svg_skip_separator(const char *text);
/* Reads up to `most` separated numbers, moves *text past them, and gives their count. */
int bt_svg_scan_numbers(const char **text, double *values, int most);
/* A number with any unit, or calc(), min(), max() or clamp() of such. */
bool bt_svg_scan_length(const char **text, const BtSvgMetrics *metrics, BtSvgDirection direction,
                        double *length);
/* Leaves *length alone unless `text`, which may be NULL, is one length. */
bool bt_svg_parse_length(const char *text, const BtSvgMetrics *metrics, BtSvgDirection direction,
                         double *length);
/* Takes the attribute's syntax and CSS's. Leaves *map alone if the text is not valid. */
bool bt_svg_parse_transform(const char *text, const BtSvgMetrics *metrics, BtAffine *map);
/* Leaves *opacity alone unless `text`, which may be NULL, is a number or a percentage. */
bool bt_svg_parse_opacity(const char *text, double *opacity);
/* A number or an angle in degrees, or a percentage of `whole`. */
bool bt_svg_parse_share(const char *text, double whole, double *value);
/* What follows the url() that the text starts with. */
const char *bt_svg_skip_url(const char *text);
/* A CSS colour. An ICC or CMYK colour after it is passed over. */
bool bt_svg_parse_colour(const char *text, BtColour *colour);
bool bt_svg_parse_view_box(const char *text, BtBox *box);
