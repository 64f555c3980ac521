/* Paints a set of rectangles on all cores, from a snapshot of the drawing. */
#pragma once

#include "render/stage.h"

typedef struct {
    /* In: the pixel of the view at which it starts, its size, and the part to paint. The rest is
     * copied from `base`, on which the job takes a reference, or is left transparent. */
    gint64 x, y;
    int width, height;
    BtBox part;
    cairo_surface_t *base;
    /* Out. */
    cairo_surface_t *surface;
    int depth;
} BtPaintJob;

typedef struct BtBatch BtBatch;

/* Without a stage, only the shapes are painted, over `background`. */
BtBatch *bt_batch_new(const BtDrawing *drawing, BtView view, const BtStage *stage,
                      BtPaint background);
void bt_batch_add(BtBatch *self, BtPaintJob job);
/* `done`, if given, runs in a worker once all is painted, and never after bt_batch_free(). */
void bt_batch_start(BtBatch *self, void (*done)(void *data), void *data);
/* Whether it finished within that many microseconds. A negative time waits for good. */
bool bt_batch_wait(BtBatch *self, gint64 microseconds);
int bt_batch_count(const BtBatch *self);
const BtPaintJob *bt_batch_job(const BtBatch *self, int index);
/* Abandons what has not been started, and does not wait for the rest. */
void bt_batch_free(BtBatch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtBatch, bt_batch_free)
