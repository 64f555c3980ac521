/* The pixels of a PNG export. */
#pragma once

#include "io/format.h"
#include "render/viewport.h"

typedef struct {
    int width, height;
    double dpi;
    BtView view;
} BtRaster;

/* Fails past the limit on a side. */
bool bt_raster_for_area(BtBox area, const BtUnit *unit, const BtWriteOptions *options,
                        BtRaster *raster, GError **error);
