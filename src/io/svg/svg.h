/* SVG, in and out. */
#pragma once

#include "io/format.h"

#define BT_SVG_NAMESPACE "http://www.w3.org/2000/svg"
/* Of the attributes that carry editing data. */
#define BT_DATA_NAMESPACE "urn:x-batten:1"

BtDrawing *bt_svg_read(const BtInput *input, GError **error);
bool bt_svg_write(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                  GError **error);

/* A short digest of path data, by which the reader knows that it is as it was written. */
char *bt_svg_digest(const char *data);
