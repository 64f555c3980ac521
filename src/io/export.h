/* What the writers of pictures share: the area, the background and the tolerance. */
#pragma once

#include "io/format.h"
#include "render/contours.h"

/* The part of the page that is written. It is never empty. */
BtBox bt_export_area(const BtDrawing *drawing, const BtWriteOptions *options);
BtPaint bt_export_background(const BtDrawing *drawing, const BtWriteOptions *options);
/* In page units. */
double bt_export_tolerance(const BtDrawing *drawing, const BtWriteOptions *options);
void bt_export_warn(const BtWriteOptions *options, const char *message);
/* For a format that holds only curves: the visible shapes' ids in painting order. It warns of all
 * else. */
GArray *bt_export_list_shapes(const BtDrawing *drawing, const BtWriteOptions *options);
