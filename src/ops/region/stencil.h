/* A stencil trims areas and lines to the inside of an outline, as a clip does.
 *
 * An area is trimmed by a boolean. A line is cut wherever its polyline meets the outline's, and
 * each part is kept or dropped by a test of its middle. Whatever lies wholly inside comes through
 * as the very same curves, and a line that runs along the outline counts as inside. */
#pragma once

#include "ops/region/region.h"

typedef struct BtStencil BtStencil;

/* The outline must be as bt_region_combine() gives it: closed, solved and free of crossings. */
BtStencil *bt_stencil_new(GPtrArray *outline, double tolerance);
void bt_stencil_free(BtStencil *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtStencil, bt_stencil_free)

/* A NULL stencil lets everything through. Both give a new list of solved curves. */

/* The result is to be filled by the area's own rule. It is NULL after the job's error. */
GPtrArray *bt_stencil_trim_area(const BtStencil *self, const BtOperand *area,
                                const BtRegionJob *job);
/* A closed curve that is partly outside becomes open ones. */
GPtrArray *bt_stencil_trim_lines(const BtStencil *self, const GPtrArray *curves);
