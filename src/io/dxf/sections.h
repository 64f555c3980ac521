/* The sections around the entities, with the entries that AutoCAD expects in every file. */
#pragma once

#include "io/dxf/tags.h"

typedef struct {
    char *name;
    int colour;
} BtDxfLayer;

typedef struct {
    const char *version;
    int unit;
    BtVec size;
    const GPtrArray *layers; /* BtDxfLayers */
} BtDxfHead;

/* Writes all that comes before the entities. It must come after their handles have been taken. */
void bt_dxf_write_head(BtDxf *self, const BtDxfHead *head);
void bt_dxf_write_tail(BtDxf *self);
