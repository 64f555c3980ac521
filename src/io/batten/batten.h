/* The native format. docs/formats.md describes it. */
#pragma once

#include "io/format.h"

/* The newest. A drawing is written as the oldest version that holds it. */
#define BT_FORMAT_VERSION 3
/* For a count of decimals. */
#define BT_EXACT (-1)

/* Names of BtAxis values; the first is never written. NULL-terminated. */
extern const char *const bt_axis_names[];

/* The key that holds a node's content, by BtKind; NULL-terminated. */
extern const char *const bt_content_keys[];

BtDrawing *bt_batten_read(const BtInput *input, GError **error);
bool bt_batten_write(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                     GError **error);

/* One shape or boolean alone, on one line, as an exported SVG carries it. It has this id in a
 * drawing of its own. */
#define BT_LONE_SHAPE 0
BtDrawing *bt_batten_parse_shape(const char *text, GError **error);
char *bt_batten_print_shape(const BtDrawing *drawing, int decimals);
/* The same for a page's grid, guides and reference image. Printing gives NULL if it has none. */
void bt_batten_parse_aids(const char *text, BtPage *page);
char *bt_batten_print_aids(const BtPage *page);
