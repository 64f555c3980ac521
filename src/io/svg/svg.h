/* SVG, in and out. */
#pragma once

#include "io/format.h"
#include "render/svg/writer.h"
#define BT_INKSCAPE_NAMESPACE "http://www.inkscape.org/namespaces/inkscape"
/* Of the attributes that carry editing data. */
#define BT_DATA_NAMESPACE "urn:x-batten:1"

BtDrawing *bt_svg_read(const BtInput *input, GError **error);
bool bt_svg_write(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                  GError **error);

/* The rectangle that stands for the page's background. */
void bt_svg_append_background(GString *text, BtBox area, BtPaint paint, bool plain);
