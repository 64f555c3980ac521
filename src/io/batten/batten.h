/* The native format. docs/formats.md describes it. */
#pragma once

#include "io/format.h"

#define BT_FORMAT_VERSION 1

/* Names of BtAxis values; the first is never written. NULL-terminated. */
extern const char *const bt_axis_names[];

BtDrawing *bt_batten_read(const BtInput *input, GError **error);
bool bt_batten_write(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                     GError **error);

/* One shape alone, on one line, as an exported SVG carries it. */
BtShape *bt_batten_parse_shape(const char *text, GError **error);
char *bt_batten_print_shape(const BtShape *shape);
