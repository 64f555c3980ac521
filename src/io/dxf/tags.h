/* DXF is a list of tags: a group code on one line, and its value on the next. */
#pragma once

#include "geom/vec.h"

/* The fixed handles. Other records are numbered from BT_DXF_FIRST_FREE. */
enum {
    BT_DXF_MODEL_SPACE = 0x20,
    BT_DXF_PAPER_SPACE,
    BT_DXF_ROOT_DICTIONARY,
    BT_DXF_GROUP_DICTIONARY,
    BT_DXF_PLOT_STYLES,
    BT_DXF_PLOT_STYLE,
    BT_DXF_FIRST_FREE = 0x100
};

typedef struct {
    GString *text;
    unsigned next_handle;
} BtDxf;

void bt_dxf_tag(BtDxf *self, int code, const char *value);
void bt_dxf_number(BtDxf *self, int code, double value);
void bt_dxf_handle(BtDxf *self, int code, unsigned value);
/* x under `code`, and y and z under the codes 10 and 20 above it. */
void bt_dxf_place(BtDxf *self, int code, BtVec p, bool with_z);
/* Starts a record. With `own` 0 it takes the next free handle. `subclass` may be NULL. */
void bt_dxf_record(BtDxf *self, const char *type, unsigned own, unsigned owner,
                   const char *subclass);
void bt_dxf_begin_section(BtDxf *self, const char *name);
