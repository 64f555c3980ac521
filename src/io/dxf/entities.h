/* The curves that DXF's entities stand for, seen from above. */
#pragma once

#include "io/dxf/records.h"
#include "ops/edit/builder.h"

/* From the plane in which an entity's coordinates count to the world's. */
BtAffine bt_dxf_plane_of(const BtDxfRecord *entity);
/* Adds one, whose vertices may follow it before `end`. False for a kind that has no curve, or a
 * spline that makes no sense. */
bool bt_dxf_add_entity(BtBuilder *builder, const BtDxfRecord *entity, const BtDxfRecord *end);

/* spline.c */
bool bt_dxf_add_spline(BtBuilder *builder, const BtDxfRecord *entity);

/* read.c */
BtDrawing *bt_dxf_read(const BtInput *input, GError **error);
