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
    BtFocus *focus; /* or NULL; the job takes a reference */
    /* Out. */
    cairo_surface_t *surface;
    int depth;
    gint64 microseconds;
} BtPaintJob;

typedef struct BtBatch BtBatch;

/* Without a stage, only the shapes are painted, over `background`. */
BtBatch *bt_batch_new(const BtDrawing *drawing, BtView view, const BtStage *stage,
                      BtPaint background);
void bt_batch_add(BtBatch *self, BtPaintJob job);
/* Jobs are begun in order. `done`, if given, runs in a worker after each, and never after
 * bt_batch_free(). */
void bt_batch_start(BtBatch *self, void (*done)(void *data), void *data);
/* Whether the first `count` jobs were painted or abandoned within that many microseconds. A
 * negative time waits for good. */
bool bt_batch_wait(BtBatch *self, int count, gint64 microseconds);
/* Abandons the jobs that have not been begun, and gives the index of the first of them. */
int bt_batch_stop(BtBatch *self);
/* Whether a job's results may be read. */
bool bt_batch_has_painted(BtBatch *self, int index);
int bt_batch_count(const BtBatch *self);
const BtPaintJob *bt_batch_job(const BtBatch *self, int index);
/* Abandons what has not been started, and does not wait for the rest. */
void bt_batch_free(BtBatch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtBatch, bt_batch_free)
