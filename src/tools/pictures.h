/* The bitmaps in a document, to trace and to snap to. */
#pragma once

#include "ops/trace/trace.h"
#include "tools/editor.h"

/* It borrows the image. */
typedef struct {
    BtImage *image;
    BtAffine map; /* from its pixels to the page */
    BtBox shown;  /* in pixels */
    int id;       /* its node, or BT_NO_NODE for the reference image */
} BtPlacedImage;

/* The selected image; else the reference image; else the topmost. */
bool bt_editor_find_image(const BtEditor *editor, BtPlacedImage *found);
/* Traces the whole pixels of a box. Any thread may. *map gets the layers' map to the page. */
GArray *bt_placed_image_trace(const BtPlacedImage *self, BtBox pixels,
                              const BtTraceOptions *options, BtAffine *map, BtProgress *progress,
                              GError **error);
/* Adds BtTraceLayers just above their image and selects them. It needs an open step. */
void bt_editor_add_traced(BtEditor *editor, const BtPlacedImage *image, const GArray *layers,
                          BtAffine map);

/* Makes a scan the reference image at its true size, which is given in inches, in the middle of the
 * page. If `as_page`, the page first takes that size, in millimetres. It is one undo step. */
void bt_editor_place_scan(BtEditor *editor, BtImage *image, BtVec inches, bool as_page);

/* Solved curves on the page, true to the picture under a place for `*radius` round it, which may be
 * lowered; or NULL. They last until the next call. */
const GPtrArray *bt_editor_picture_edges(BtEditor *editor, BtVec place, double *radius);
void bt_editor_forget_picture_edges(BtEditor *editor);
